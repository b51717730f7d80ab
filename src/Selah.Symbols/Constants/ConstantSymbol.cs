using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>A global constant, a class constant or an enum case.</summary>
public sealed class ConstantSymbol(
    Codebase codebase,
    FileDeclarations file,
    Name name,
    Span nameSpan,
    Expr? value,
    DocComment? comment,
    AttributeSyntax[]? attributes = null
) : Symbol(codebase, file, name, nameSpan), IMember
{
    private PhpType? _evaluated;

    public ClassSymbol? Owner { get; init; }
    public Modifiers Modifiers { get; init; } = Modifiers.Public;
    public TypeHint? Hint { get; init; }
    public override AttributeSyntax[] Attributes { get; } = attributes ?? [];
    public bool IsEnumCase { get; init; }

    /// <summary>Defined in several places, so that the value seen is only one of those it may have.</summary>
    public bool IsRedefined { get; init; }
    public Expr? Value { get; } = value;

    public PhpType ValueType => TypeIn(null);
    public PhpType? CaseValue => Value is null ? null : Evaluate(null);

    /// <summary>Its value depends on itself.</summary>
    public bool IsCircular
    {
        get
        {
            var evaluator = new ConstantEvaluator(new TypeScope(Codebase, File, Owner));
            Evaluate(evaluator);
            return evaluator.MetCycle;
        }
    }

    /// <summary>What the docblock or the native type promises, of this constant and of any that overrides it.</summary>
    public PhpType? DeclaredType(DocNotes? notes = null)
    {
        var scope = new TypeScope(Codebase, File, Owner);
        PhpType? documented = Doc.Find("var") is { } tag ? new TypeResolver(scope, Doc, notes ?? new DocNotes()).Read(Doc.Read(tag)) : null;
        return documented ?? (Hint is null ? null : NativeTypes.Resolve(Hint, scope));
    }

    public override string ToString() => Owner is null ? Name.Text : $"{Owner}::{Name}";

    internal ConstantSymbol ImportedInto(ClassSymbol user) =>
        new(Codebase, File, Name, NameSpan, Value, comment, Attributes)
        {
            Owner = user,
            Modifiers = Modifiers,
            Hint = Hint,
        };

    internal PhpType TypeIn(ConstantEvaluator? outer) => IsEnumCase ? new InstanceAtom(Owner!.Name) { EnumCase = Name } : Evaluate(outer);

    /// <summary>A result that met a cycle depends on where the evaluation began, and so is not kept.</summary>
    internal PhpType Evaluate(ConstantEvaluator? outer)
    {
        if (_evaluated is not null)
            return _evaluated;
        if (Value is null)
            return PhpType.Mixed;
        var evaluator = new ConstantEvaluator(new TypeScope(Codebase, File, Owner), this, outer);
        PhpType type = (File.Origin >= SymbolOrigin.Stub ? DeclaredType()?.WithMarks(TypeMarks.None).Where(_ => Doc.Has("var")) : null)
            is { IsNever: false } stubbed
            ? stubbed
            : evaluator.Start(Value);
        if (IsRedefined)
            type = type.IsOnly(Kinds.AnyBool) ? PhpType.Bool : Widening.Literals(type);
        return evaluator.MetCycle ? type : _evaluated = type;
    }

    protected override DocBlock ReadDoc() => File.Read(comment);
}
