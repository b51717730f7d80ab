using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Who may use or override one function, method or property. An access counts unless PHP guarantees that it goes elsewhere.</summary>
internal sealed class Reach
{
    public const string Partial = "only a part of the project was read";

    private readonly ProjectIndex index;
    private readonly Symbol symbol;
    private readonly IMember member;

    // Every class that has the member.
    private readonly ClassSymbol[] family;

    public Reach(ProjectIndex index, Symbol symbol)
    {
        (this.index, this.symbol, member) = (index, symbol, (IMember)symbol);
        family = member.Owner is { } owner ? [owner, .. index.Codebase.Descendants(owner)] : [];
    }

    /// <summary>The accesses by its name that may mean it.</summary>
    public IEnumerable<Access> Named =>
        (symbol is PropertySymbol ? index.Fetches[symbol.Name] : index.Calls[Indexer.ShortName(symbol.Name)]).Where(access =>
            member.Owner is null ? access.Receiver is null : access.Receiver is not null && MayBeOn(access)
        );

    /// <summary>The accesses that may reach it without its name.</summary>
    public IEnumerable<Access> Blind =>
        (
            member.Owner is null ? []
            : symbol is PropertySymbol ? index.BlindFetches
            : index.BlindCalls
        ).Where(access => MaySee(access) && MayBeNamedBy(access) && MayBeOn(access));

    public bool IsPublicApi =>
        !IsPrivate && (symbol.Doc.Has("api") || Array.Exists(family, each => each.Doc.Has("api") && (!each.IsFinal || !IsProtected)));

    /// <summary>A test double or generated code may extend its class.</summary>
    public bool HasRunTimeHeirs =>
        Array.Exists(family, each => index.IsExtendedAtRunTime(each.Name)) || index.GeneratedMethods.Contains(symbol.Name.Folded);

    /// <summary>Another class that must agree with it: an heir that declares it again, or an ancestor of an heir that asks for it.</summary>
    public ClassSymbol? Rival =>
        family
            .SelectMany(each => each.Lineage.Ancestors.Prepend(each))
            .FirstOrDefault(other =>
                other != member.Owner
                && Declared(other) is { } twin
                && (
                    other.Form == ClassKind.Trait
                    || !(IsPrivate || twin.Modifiers.HasFlag(Modifiers.Private))
                    || twin.Modifiers.HasFlag(Modifiers.Abstract)
                )
            );

    public bool HasUnknownAncestor => !IsPrivate && Array.Exists(family, each => each.Lineage.Missing is not null);

    /// <summary>Why there may be uses that are neither <see cref="Named"/> nor <see cref="Blind"/>; null if there are none.</summary>
    public string? UnseenUse =>
        !index.IsWhole ? Partial
        : IsPublicApi ? "it is public API"
        : IsAnnotated(symbol) ? "it is annotated for a framework"
        : index.IsInString(Indexer.ShortName(symbol.Name).Text) ? "a string may name it"
        : index.TemplateWords.Mention(Indexer.ShortName(symbol.Name).Text) ? "a template or a configuration file may name it"
        : symbol.Name.Text.StartsWith("__", StringComparison.Ordinal) && symbol is FunctionSymbol { IsConstructor: false } ? "PHP calls it itself"
        : IsPrivate ? null
        : HasUnknownAncestor || family.SelectMany(each => each.Lineage.Ancestors).Any(IsLibraryCode)
            ? "a library's class that it inherits from may use it"
        : Array.Exists(family, each => index.NamedClasses.Contains(each.Name.Text)) ? "the name of its class is passed around"
        : null;

    private bool IsPrivate => member.Modifiers.HasFlag(Modifiers.Private);
    private bool IsProtected => member.Modifiers.HasFlag(Modifiers.Protected);

    /// <summary>It has an attribute that is not PHP's own, or a tag such as <c>@Route</c>.</summary>
    public static bool IsAnnotated(Symbol symbol) =>
        Array.Exists(symbol.Attributes, attribute => symbol.Codebase.FindClass(attribute.Name.Resolved) is not { IsBuiltin: true })
        || Array.Exists(symbol.Doc.Tags, tag => tag.Name is [>= 'A' and <= 'Z', ..] and not ("TODO" or "SuppressWarnings"));

    public static string Describe(Access access) =>
        $"{ByteString.FromText(Path.GetFileName(access.Scope.File.Source.Path))}:{access.Scope.File.Source.LineOf(access.Node.Start)}";

    private static bool IsLibraryCode(ClassSymbol ancestor) =>
        ancestor.Form != ClassKind.Interface && ancestor.File.Origin is SymbolOrigin.Library or SymbolOrigin.Stub;

    private IMember? Declared(ClassSymbol other) =>
        symbol is PropertySymbol
            ? other.Members.Properties.GetValueOrDefault(symbol.Name)
            : other.Members.Method(symbol.Name.Folded);

    private bool MaySee(Access access) =>
        access.IgnoresVisibility
        || !(IsPrivate || IsProtected)
        || (access.Scope.Self is { } self && Array.Exists(family, each => each == self || each.Lineage.Ancestors.Contains(self)));

    private bool MayBeNamedBy(Access access) =>
        access.ComputedName is not { } name
        || (
            symbol.Name.Text.StartsWith(Indexer.LiteralEdge(name, atEnd: false), StringComparison.OrdinalIgnoreCase)
            && symbol.Name.Text.EndsWith(Indexer.LiteralEdge(name, atEnd: true), StringComparison.OrdinalIgnoreCase)
            && access.Scope.TypeOf(name).Has(Kinds.AnyString | Kinds.Mixed | Kinds.Callable | Kinds.Instance | Kinds.Object)
        );

    private bool MayBeOn(Access access)
    {
        var type = access.Scope.ReceiverOf(access.Receiver!);

        // Serializers go on into whatever an array or an object holds.
        if (InspectorOf(access) is not (null or "get_object_vars" or "get_class_methods" or "array_walk"))
            return !RuntimeTypes.HoldsNoObject(type) || NamesClass(access, type);
        return type.Has(Kinds.Mixed | Kinds.Object | Kinds.Callable | Kinds.Iterable)
            || NamesClass(access, type)
            || type.Atoms.OfType<InstanceAtom>()
                .Any(instance => index.Codebase.FindClass(instance.Class) is not { } other || MayLeadHere(other, access));
    }

    private static string? InspectorOf(Access access) => ((access.Node as FunctionCall)?.Callee as NameRef)?.Global.Folded.Text;

    private static bool NamesClass(Access access, PhpType receiver) =>
        receiver.Has(Kinds.AnyString)
        && (
            access.Node is StaticCall or StaticPropertyFetch or NewExpr or ArrayLiteral
            || InspectorOf(access) is "get_class_vars" or "get_class_methods"
        );

    private bool MayLeadHere(ClassSymbol receiver, Access access)
    {
        if (Array.Exists(family, each => each == receiver || each.Lineage.Ancestors.Contains(receiver)))
            return true;

        // A proxy hands on what it does not have itself.
        string[] forwarders = symbol is PropertySymbol ? ["__get", "__set"] : ["__call", "__callstatic"];
        return access.Node is not NewExpr
            && !Array.Exists(receiver.Lineage.LookupOrder, each => Declared(each) is not null)
            && (receiver.Lineage.Missing is not null || Array.Exists(forwarders, name => receiver.HasMethod(Name.Of(name))));
    }
}
