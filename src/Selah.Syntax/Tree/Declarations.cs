namespace Selah.Syntax;

/// <summary>As written: <c>var</c> is <see cref="Public"/>, and a member with no visibility has none of the three bits.</summary>
[Flags]
public enum Modifiers
{
    None = 0,
    Public = 1,
    Protected = 2,
    Private = 4,
    Static = 8,
    Abstract = 16,
    Final = 32,
    Readonly = 64,
    PublicSet = 128,
    ProtectedSet = 256,
    PrivateSet = 512,
}

public enum TypeHintKind : byte
{
    Keyword,
    Class,
    Nullable,
    Union,
    Intersection,
}

/// <summary>
/// A native type. A keyword (<c>int</c>, <c>self</c>, <c>never</c>, ... whatever the PHP version) has its lower-case
/// name, a class its resolved name; the other kinds have parts.
/// </summary>
public sealed class TypeHint(TypeHintKind form, Name? name, TypeHint[] parts) : Node(NodeKind.TypeHint)
{
    public TypeHintKind Form { get; } = form;
    public Name? Name { get; } = name;
    public TypeHint[] Parts { get; } = parts;
}

public sealed class AttributeSyntax(NameRef name, Argument[] arguments) : Node(NodeKind.Attribute)
{
    public NameRef Name { get; } = name;
    public Argument[] Arguments { get; } = arguments;
}

public sealed class ParameterSyntax() : Node(NodeKind.Parameter)
{
    public required Variable Variable { get; init; }
    public TypeHint? Type { get; init; }
    public Expr? Default { get; init; }
    public bool ByReference { get; init; }
    public bool IsVariadic { get; init; }

    /// <summary>Any modifier promotes the parameter to a property.</summary>
    public Modifiers Modifiers { get; init; }
    public PropertyHook[] Hooks { get; init; } = [];
    public AttributeSyntax[] Attributes { get; init; } = [];
    public DocComment? Doc { get; init; }
}

/// <summary>What functions, methods, closures and hooks share. Its span is that of the whole declaration.</summary>
public sealed class FunctionSyntax() : Node(NodeKind.Function)
{
    /// <summary>Null for a closure. A function's name is qualified with its namespace.</summary>
    public Identifier? Name { get; init; }
    public required ParameterSyntax[] Parameters { get; init; }
    public TypeHint? ReturnType { get; init; }
    public bool ReturnsReference { get; init; }

    /// <summary>Null when abstract; empty when bodies were skipped.</summary>
    public Statement[]? Body { get; init; }

    /// <summary>The body yields, nested functions aside. Set even when bodies were skipped.</summary>
    public bool IsGenerator { get; init; }

    /// <summary>The body calls <c>func_get_args</c>, <c>func_get_arg</c> or <c>func_num_args</c>. Set even when bodies were skipped.</summary>
    public bool ReadsArguments { get; init; }
    public AttributeSyntax[] Attributes { get; init; } = [];

    /// <summary>For a closure without one of its own, that of the statement, argument or array item which it is the value of.</summary>
    public DocComment? Doc { get; init; }
}

public enum ClassKind : byte
{
    Class,
    Interface,
    Trait,
    Enum,
}

public sealed class ClassDeclaration() : Node(NodeKind.ClassDeclaration)
{
    public required ClassKind Form { get; init; }

    /// <summary>Qualified with the namespace; null for an anonymous class.</summary>
    public Identifier? Name { get; init; }
    public Modifiers Modifiers { get; init; }
    public NameRef? Parent { get; init; }

    /// <summary>What a class or enum implements, or an interface extends.</summary>
    public NameRef[] Interfaces { get; init; } = [];
    public TypeHint? BackingType { get; init; }
    public required Node[] Members { get; init; }
    public AttributeSyntax[] Attributes { get; init; } = [];

    /// <summary>For an anonymous class, also one before <c>new</c> or above the statement that it is the value of.</summary>
    public DocComment? Doc { get; init; }
}
