using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>A class, interface, trait or enum. Each of its parts is worked out on first use, from syntax and other parts.</summary>
public sealed partial class ClassSymbol : Symbol, IClassFacts
{
    private Lineage? _lineage;
    private ClassGenerics? _generics;
    private MemberTable? _members;
    private MagicMembers? _magic;
    private TypeAliases? _aliases;
    private InstanceAtom? _thisType;
    private Purity? _purity;

    internal ClassSymbol(Codebase codebase, Declared<ClassDeclaration> declared, Declared<ClassDeclaration>? stub)
        : base(codebase, declared.File, NameOf(declared.File, declared.Syntax), declared.Syntax.Name?.Span ?? declared.Syntax.Span) =>
        (Syntax, Stub) = (declared.Syntax, stub?.Syntax == declared.Syntax ? null : stub);

    public ClassDeclaration Syntax { get; }
    public ClassKind Form => Syntax.Form;
    public bool IsAnonymous => Syntax.Name is null;
    public bool IsAbstract => Syntax.Modifiers.HasFlag(Modifiers.Abstract);
    public bool IsFinal => Syntax.Modifiers.HasFlag(Modifiers.Final) || Form == ClassKind.Enum || IsAnonymous || Doc.Has("final");
    public override AttributeSyntax[] Attributes => Syntax.Attributes;

    /// <summary>The most that its instance methods may do.</summary>
    public Purity Purity =>
        _purity ??=
            Codebase.Settings.HasPureClasses && Promises("pure") ? Purity.Pure
            : Promises("immutable") || Promises("mutation-free") || HasAttribute("immutable") ? Purity.ReadsSelf
            : Promises("external-mutation-free") ? Purity.MutatesSelf
            : Purity.Impure;

    public Lineage Lineage => _lineage ?? Once.Publish(ref _lineage, new Lineage(this));
    public ClassGenerics Generics => _generics ?? Once.Publish(ref _generics, new ClassGenerics(this));
    public MemberTable Members => _members ?? Once.Publish(ref _members, new MemberTable(this));
    public MagicMembers Magic => _magic ?? Once.Publish(ref _magic, new MagicMembers(this));
    public TypeAliases Aliases => _aliases ?? Once.Publish(ref _aliases, new TypeAliases(this));
    public ClassSymbol? Parent => Lineage.Parent;
    public IReadOnlyList<TemplateParameter> Templates => Generics.Templates;
    public IReadOnlyList<Name> CaseNames => Members.CaseNames;
    public PhpType? Inheritors => Generics.Ancestry.Inheritors;

    /// <summary>The type of <c>$this</c> inside the class.</summary>
    public InstanceAtom ThisType =>
        _thisType ??= new InstanceAtom(Name, Templates.Select(template => (PhpType)template.Atom).ToArray()) { IsStatic = !IsFinal };

    internal Declared<ClassDeclaration>? Stub { get; }

    /// <summary>Selah's stub of a built-in, for what the project's <see cref="Stub"/> of it leaves out.</summary>
    internal Declared<ClassDeclaration>? UnderStub { get; init; }

    public bool IsA(Name folded) => Name.Folded == folded || Lineage.Includes(folded);

    public bool IsA(ClassSymbol other) => IsA(other.Name.Folded);

    public Seq<PhpType> ArgumentsFor(Name folded) => Generics.Ancestry.ArgumentsFor(folded);

    public bool HasMethod(Name folded) => FindMethod(folded) is not null;

    public PhpType? ValueOfCase(Name caseName) => Members.Constants.GetValueOrDefault(caseName)?.CaseValue;

    /// <summary>Whether the class or an ancestor carries the tag.</summary>
    public bool Inherits(string tag) => Doc.Has(tag) || Array.Exists(Lineage.Ancestors, ancestor => ancestor.Doc.Has(tag));

    public FunctionSymbol? FindMethod(Name name)
    {
        Codebase.NoteMethod(this, name.Folded);
        foreach (ClassSymbol each in Lineage.LookupOrder)
            if (each.Members.Unnoted.GetValueOrDefault(name.Folded) is { } found)
                return found;
        return null;
    }

    public PropertySymbol? FindProperty(Name name) => Find(name, static members => members.Properties);

    public ConstantSymbol? FindConstant(Name name) => Find(name, static members => members.Constants);

    /// <summary>Own and inherited, each name once.</summary>
    public IEnumerable<PropertySymbol> AllProperties =>
        Lineage.LookupOrder.SelectMany(each => each.Members.Properties.Values).DistinctBy(property => property.Name);
    public IEnumerable<ConstantSymbol> AllConstants =>
        Lineage.LookupOrder.SelectMany(each => each.Members.Constants.Values).DistinctBy(constant => constant.Name);

    public IEnumerable<Field> PropertyFields(Modifiers visibilities) =>
        AllProperties
            .Where(property => !property.IsStatic && (property.Modifiers & visibilities) != 0)
            .Select(property => new Field(
                new ArrayKey(0, property.Name.Text),
                this.SubstitutionFor(property.Owner).Apply(property.Type ?? PhpType.Mixed)
            ));

    /// <summary>A text as people should read it: of an anonymous class's name only the file, as the rest differs between checkouts.</summary>
    public static string Readable(string text) => AnonymousName().Replace(text, "$1)");

    /// <summary>An anonymous class is named after its place.</summary>
    internal static Name NameOf(FileDeclarations file, ClassDeclaration syntax) =>
        syntax.Name?.Name
        ?? Name.Of(
            ByteString.FromText(
                $"class@anonymous({Path.GetFileName(file.Source.Path)}:{syntax.Start}:{(uint)Name.Of(ByteString.FromText(file.Source.Path)).GetHashCode():x})"
            )
        );

    [GeneratedRegex(@"(class@anonymous\([^:]*):\d+:[0-9a-f]+\)")]
    private static partial Regex AnonymousName();

    protected override DocBlock ReadDoc() =>
        UnderStub is { Syntax.Doc: { } under } ? UnderStub.File.Read(under)
        : Stub is { Syntax.Doc: { } stubbed } ? Stub.File.Read(stubbed)
        : File.Read(Syntax.Doc);

    private T? Find<T>(Name name, Func<MemberTable, NameMap<T>> table)
        where T : class
    {
        foreach (ClassSymbol each in Lineage.LookupOrder)
            if (table(each.Members).TryGetValue(name, out T? found))
                return found;
        return null;
    }
}
