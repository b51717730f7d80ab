using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types of a Twig template's variables, attributes, filters and functions, and the members that templates use.</summary>
internal sealed class TwigTypes(Codebase codebase, TwigTemplates templates, TwigExtensions extensions) : IAnalysisPack
{
    private static readonly Name Application = Name.Of(@"Symfony\Bridge\Twig\AppVariable"),
        Extension = Name.Of(@"Twig\Extension\ExtensionInterface").Folded,
        ArrayAccess = Name.Of("arrayaccess");

    private readonly TemplateTypes _given = new(codebase, templates);

    public IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file, AnalysisSettings settings) =>
        templates.IsTemplate(file.Source.Path) ? _given.Of(file, templates.NameOf(file), settings) : null;

    public bool IsUsed(Symbol symbol) =>
        symbol is IMember member
            ? member.IsPublic()
                && (TwigAttributes.NamesOf(symbol).Any(templates.Names) || (symbol is FunctionSymbol method && extensions.Runs(method)))
            : symbol is ClassSymbol found && found.IsA(Extension);

    public PhpType? ResultOf(CheckedCall call)
    {
        if (call.Node is not StaticCall written)
            return null;
        PhpType Argument(int position) => (written.At(position) is { } value ? call.Model.TypeOf(value) : null) ?? PhpType.Mixed;
        return TwigTemplates.ConstructOf(written) switch
        {
            "attribute" => Attribute(call, Argument(0).Erased(), (StringLiteral)written.At(1)!),
            "application" => Argument(0).IsMixed && codebase.FindClass(Application) is not null ? PhpType.Of(Application) : Argument(0),
            "parameter" => Parameter(call.Scope, written),
            "call" => Declared(extensions.Find(isFilter: false, written.At(0).Text())),
            "filter" =>
                extensions.Find(isFilter: true, written.At(0).Text()) is { } own ? Declared(own) : Filtered(written.At(0).Text(), Argument(1)),
            _ => null,
        };
    }

    /// <summary>Twig carries on where PHP would stop, so no value is impossible.</summary>
    private static PhpType Inhabited(PhpType? type) =>
        type is null || type.IsNever || type.IsOnly(Kinds.Void | Kinds.Null) ? PhpType.Mixed : type.Erased();

    private PhpType Declared(TwigCallable? callable) => Inhabited(callable?.Target(codebase)?.Signature.Return);

    private PhpType? Filtered(string? filter, PhpType input)
    {
        PhpType Element() => Inhabited(PhpType.Union(input.Atoms.Select(atom => Generics.Iterated(atom, codebase)?.Value ?? PhpType.Mixed)));
        if (!input.Has(Kinds.Array | Kinds.Iterable | Kinds.Instance))
            return null;
        input = input.Without(Kinds.Null);
        return filter switch
        {
            "first" or "last" or "find" => Element(),
            "filter" or "sort" or "slice" or "reverse" or "shuffle" => ArrayAtom.Of(PhpType.ArrayKey, Element()),
            _ => null,
        };
    }

    private PhpType Parameter(CallScope scope, StaticCall parameter)
    {
        Dictionary<Name, PhpType> given = _given.Of(scope.File, $"{templates.NameOf(scope.File)}#{parameter.At(0).Text()}", scope.Settings);
        IEnumerable<PhpType?> types = parameter.Arguments.Skip(1).Select(key => given.GetValueOrDefault(Name.Of(key.Value.Text()!)));

        // The calls in its own file are not among these.
        return PhpType.Union([.. types.OfType<PhpType>(), PhpType.Mixed]);
    }

    private PhpType Attribute(CheckedCall call, PhpType subject, StringLiteral name)
    {
        List<PhpType> types = [];
        foreach (Atom atom in subject.Without(Kinds.Null).Atoms)
        {
            if (atom is ArrayAtom array)
                types.Add(array.Find(ArrayKey.Of(name.Value))?.Type ?? array.RestValue);
            else if (atom is InstanceAtom instance && codebase.FindClass(instance.Class) is { } symbol)
                types.AddRange(Members(instance, symbol, name.Value));
            else
                types.Add(PhpType.Mixed);
        }
        if (types is [] && subject.Has(Kinds.Instance))
        {
            string message = $"{subject.Without(Kinds.Null)} has no public property, method or getter for {name.Value}";
            call.Scope.Report(new PackFinding(IssueKind.UndefinedPropertyFetch, new Span(name.Start + 1, name.End - 1), message));
        }
        return Inhabited(PhpType.Union(types));
    }

    private IEnumerable<PhpType> Members(InstanceAtom instance, ClassSymbol symbol, string name)
    {
        IEnumerable<PhpType> found = TwigAttributes
            .Find(symbol, name, codebase)
            .Select(each =>
                (each.Member is FunctionSymbol method ? method.Signature.Return : ((PropertySymbol)each.Member).Type) is not { } type ? PhpType.Mixed
                : each.Owner == symbol ? instance.SubstitutionFor(((IMember)each.Member).Owner!, codebase).Apply(type)
                : type
            );
        bool isOpen =
            symbol is not { Form: ClassKind.Class, File.Origin: SymbolOrigin.Project, Lineage.Missing: null }
            || symbol.IsA(ArrayAccess)
            || symbol.HasMethod(Name.Of("__call"))
            || symbol.HasMethod(Name.Of("__get"))
            || symbol.FindConstant(Name.Of(name)) is not null;
        return isOpen ? found.DefaultIfEmpty(PhpType.Mixed) : found;
    }
}
