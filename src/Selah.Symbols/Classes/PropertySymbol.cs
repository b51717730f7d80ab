using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

public sealed class PropertySymbol : Symbol, IMember
{
    private sealed record Typing(PhpType? Native, PhpType? Documented, PhpType? Effective, DocNotes Notes);

    private readonly DocComment? _comment;
    private Typing? _typing;

    internal PropertySymbol(ClassSymbol owner, FileDeclarations file, PropertyGroup group, PropertyDeclaration syntax, Modifiers modifiers)
        : base(owner.Codebase, file, syntax.Name.Name, syntax.Name) =>
        (Owner, Declarer, Modifiers, Hint, Default, Hooks, Attributes, _comment) = (
            owner,
            owner,
            modifiers,
            group.Type,
            syntax.Default,
            syntax.Hooks,
            group.Attributes,
            group.Doc
        );

    internal PropertySymbol(ClassSymbol owner, FileDeclarations file, ParameterSyntax promoted, Modifiers modifiers)
        : base(owner.Codebase, file, promoted.Variable.Name, promoted.Variable) =>
        (Owner, Declarer, Modifiers, Hint, Hooks, Attributes, _comment, IsPromoted) = (
            owner,
            owner,
            modifiers,
            promoted.Type,
            promoted.Hooks,
            promoted.Attributes,
            promoted.Doc,
            true
        );

    private PropertySymbol(PropertySymbol other, ClassSymbol owner)
        : base(other.Codebase, other.File, other.Name, other.NameSpan) =>
        (Owner, Declarer, Modifiers, Hint, Default, Hooks, Attributes, _comment, IsPromoted) = (
            owner,
            other.Declarer,
            other.Modifiers,
            other.Hint,
            other.Default,
            other.Hooks,
            other.Attributes,
            other._comment,
            other.IsPromoted
        );

    public ClassSymbol Owner { get; }

    /// <summary>The class or trait in whose source it stands.</summary>
    public ClassSymbol Declarer { get; }
    public Modifiers Modifiers { get; }
    public TypeHint? Hint { get; }
    public Expr? Default { get; }
    public PropertyHook[] Hooks { get; }
    public override AttributeSyntax[] Attributes { get; }
    public bool IsPromoted { get; }
    public bool IsStatic => Modifiers.HasFlag(Modifiers.Static);
    public bool IsNativelyReadonly => ((Modifiers | Owner.Syntax.Modifiers) & Modifiers.Readonly) != 0;
    public bool AllowsPrivateMutation => Doc.Has("allow-private-mutation") || Doc.Has("readonly-allow-private-mutation");

    public bool IsReadonly =>
        IsNativelyReadonly
        || Doc.All("readonly").Any(tag => tag.Prefix != TagPrefix.Phpstan)
        || Doc.Has("readonly-allow-private-mutation")
        || HasAttribute("readonly")
        || (!IsStatic && Owner.Purity <= Purity.ReadsSelf);

    /// <summary>Null if nothing declares one.</summary>
    public PhpType? Type => Types.Effective;
    public PhpType? NativeType => Types.Native;
    public PhpType? DocumentedType => Types.Documented;
    public DocNotes Notes => Types.Notes;
    public PropertySymbol? Overridden =>
        Owner.Parent?.FindProperty(Name) is { } inherited && !inherited.Modifiers.HasFlag(Modifiers.Private) ? inherited : null;

    private Typing Types => _typing ?? Once.Publish(ref _typing, ReadTypes());

    public override string ToString() => $"{Owner}::${Name}";

    internal PropertySymbol ImportedInto(ClassSymbol user) => new(this, user);

    protected override DocBlock ReadDoc() => File.Read(_comment);

    private Typing ReadTypes()
    {
        Recursion.Guard();
        var notes = new DocNotes();
        var scope = new TypeScope(Codebase, File, Owner) { Declarer = Declarer, Templates = Declarer.Templates };
        PhpType? native = Hint is null ? null : NativeTypes.Resolve(Hint, scope),
            documented = null;
        if (
            (Codebase.Settings.UseDocblockTypes || Codebase.Settings.UseDocblockPropertyTypes || IsBuiltin)
            && Doc.Find("var") is { Body.Length: > 0 } tag
        )
        {
            documented = new TypeResolver(scope, Doc, notes).Read(Doc.Read(tag));
            if (documented is not null)
                documented = NativeTypes.HonourIgnores(documented, Doc);
        }
        if (IsPromoted && documented is null)
            documented = Declarer.Members.Method(Known.Construct)?.Signature.Find(Name) is { DocumentedType: not null } parameter
                ? parameter.Type
                : null;
        if (documented is not null && Declarer != Owner)
            documented = Owner.SubstitutionFor(Declarer).Apply(documented);

        PhpType? effective = documented is null
            ? Inherited(native) ?? native ?? FromConstructor()
            : NativeTypes.Refine(native, documented, acceptsNull: native?.IsNullable == true);
        return new Typing(native, documented, effective, notes);
    }

    private PhpType? Inherited(PhpType? native) =>
        Overridden is { Type: { } type } parent && Equals(native, parent.NativeType) ? Owner.SubstitutionFor(parent.Owner).Apply(type) : null;

    /// <summary>An untyped property takes the type of the parameter that a constructor of plain assignments stores in it.</summary>
    private PhpType? FromConstructor()
    {
        if (
            !Codebase.Settings.InferPropertyTypesFromConstructor || Declarer.Members.Method(Known.Construct) is not { } constructor
        )
            return null;
        return
            SimpleBodies.StoredParameters(constructor.Syntax)?.GetValueOrDefault(Name) is { } parameter
            && constructor.Signature.Find(parameter) is { DeclaredType: { } type } found
            ? found.IsVariadic
                ? ArrayAtom.Of(PhpType.ArrayKey, type)
                : type
            : null;
    }
}
