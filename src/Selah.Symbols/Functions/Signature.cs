using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

public sealed record Parameter(Name Name, Span Span)
{
    public PhpType? NativeType { get; init; }

    /// <summary>From this declaration's own docblock.</summary>
    public PhpType? DocumentedType { get; init; }
    public Span DocumentedSpan { get; init; }

    /// <summary>The native and docblock types combined, inherited ones included; of one value if the parameter is variadic.</summary>
    public PhpType? DeclaredType { get; init; }
    public PhpType Type => DeclaredType ?? PhpType.Mixed;

    /// <summary>What a by-reference parameter holds after the call, if <c>@param-out</c> says.</summary>
    public PhpType? OutType { get; init; }
    /// <summary>What the function binds this closure to, if <c>@param-closure-this</c> says.</summary>
    public PhpType? ClosureThis { get; init; }
    public Expr? Default { get; init; }
    public bool IsOptional { get; init; }
    public bool IsVariadic { get; init; }
    public bool ByReference { get; init; }
}

public enum AssertionTime : byte
{
    Always,
    IfTrue,
    IfFalse,
}

/// <summary>
/// A <c>@psalm-assert</c>. The subject is a parameter, <c>this</c>, or for a static property its class; each step of the
/// path is a property, or a method if it ends in <c>()</c>.
/// </summary>
public sealed record DeclaredAssertion(AssertionTime When, Name Subject, string[] Path, Assertion Assertion, bool IsStatic = false);

/// <summary>What a function takes, returns and promises.</summary>
public sealed record Signature
{
    public Parameter[] Parameters { get; init; } = [];
    public TemplateParameter[] Templates { get; init; } = [];
    public PhpType? NativeReturn { get; init; }

    /// <summary>From this declaration's own docblock.</summary>
    public PhpType? DocumentedReturn { get; init; }

    /// <summary>Null if neither the function nor one that it overrides declares one.</summary>
    public PhpType? Return { get; init; }
    public Span ReturnSpan { get; init; }

    /// <summary>Owns the function's templates, and those that stand for its parameters in a conditional type.</summary>
    public Name? TemplateOwner { get; init; }
    public DeclaredAssertion[] Assertions { get; init; } = [];
    public PhpType Throws { get; init; } = PhpType.Never;
    public PhpType? ThisOut { get; init; }
    public PhpType? IfThisIs { get; init; }
    public DocNotes Notes { get; init; } = new();

    public Parameter? Find(Name name) => Array.Find(Parameters, parameter => parameter.Name == name);

    public Parameter? At(int index) =>
        index < Parameters.Length ? Parameters[index]
        : Parameters is [.., { IsVariadic: true } last] ? last
        : null;
}
