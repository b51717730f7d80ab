using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The project's Twig templates, and the calls that render them. A macro is a view of its own, named <c>template#macro</c>.</summary>
internal sealed class TwigTemplates(Codebase codebase) : TemplateSet(codebase)
{
    private static readonly Name Marker = Name.Of(TwigTranslator.Marker);

    private readonly ConcurrentDictionary<string, string[]> _named = [];

    protected override string Extension => TwigTranslator.Extension;

    /// <summary>Which construct of a template a call stands for, in lower case; null for any other call.</summary>
    public static string? ConstructOf(Expr call) =>
        call is StaticCall { Class: NameRef owner } marked && owner.Resolved == Marker ? marked.CalledName() : null;

    public override bool IsTemplate(string path) => TwigTranslator.IsTemplate(path);

    /// <summary>Its path below the nearest folder named <c>templates</c> or <c>views</c>.</summary>
    public override string NameOf(FileDeclarations file)
    {
        string[] parts = ByteString.FromText(file.Source.Path).Split('/', '\\');
        return string.Join('/', parts[(Array.FindLastIndex(parts, part => part is "templates" or "views") + 1)..]);
    }

    protected override IEnumerable<string> MembersIn(FileDeclarations template) =>
        from call in template.Tree.Statements.Find<StaticCall>()
        where ConstructOf(call) == "attribute"
        select Name.Of(call.At(1).Text()!).Folded.Text;

    protected override IEnumerable<string> AddressedIn(FileDeclarations file) =>
        !file.Source.Mentions(".twig"u8) && !file.Source.Mentions("addGlobal"u8) ? Bridged(file)
        : file.Source.Mentions("addGlobal"u8) && !IsTemplate(file.Source.Path) ? [Every]
        : file
            .Tree.Statements.Find<StringLiteral>()
            .Select(each => each.Value)
            .Concat(file.Tree.DocComments.SelectMany(each => file.Source.Text(each.Span).Split('"')))
            .SelectMany(Named);

    public override IEnumerable<string> Heirs(CallExpr call) => ConstructOf(call) == "inherit" ? Written(call.At(0)) : [];

    public override IEnumerable<Handover> HandoversIn(CheckedBody body, IReadOnlyDictionary<Expr, Dictionary<Name, PhpType>> scopes)
    {
        List<Handover> found = [];
        foreach (CallExpr call in body.Statements.Calls())
        {
            if (Rendered(call, body) is var (views, position))
                found.AddRange(Handover.OfArray(views, body.Model.TypeOf(call.At(position)!)));
            else if (GlobalOf(call) is { } name && body.Model.TypeOf(call.At(1)!) is { } type)
                found.Add(new Handover(Every, name, type));
            found.AddRange(Handover.OfScope(Heirs(call), scopes.GetValueOrDefault(call), call.At(1)));
        }
        if (body.Function is { } action && RenderedAfter(action) is [_, ..] templates)
            found.AddRange(action.ReturnedValues().SelectMany(value => Handover.OfArray(templates, body.Model.TypeOf(value))));
        return found;
    }

    /// <summary>
    /// The views that a call gives variables to, and the position of their array. Any call renders that names a template and then has an
    /// array, be it Twig's, a framework's or a helper of the project's own.
    /// </summary>
    public (string[] Views, int Position)? Rendered(CallExpr call, CheckedBody body)
    {
        string[] Of(Expr? name) => name is null or CallExpr ? [] : [.. Written(name).Union(Typed(body.Model.TypeOf(name)))];
        if (ConstructOf(call) == "macro")
            return ([.. (call.At(0).Text() == "" ? [NameOf(body.File)] : Of(call.At(0))).Select(each => $"{each}#{call.At(1).Text()}")], 2);
        if (
            call is FunctionCall { Arguments: [{ Value: StringLiteral view }, _] }
            && call.CalledName() == "view"
            && Dotted(view.Value) is [_, ..] bridged
        )
            return (bridged, 1);
        if (call is MethodCall { Arguments: [_] } && call.CalledName() == "context")
            return ([.. call.Chain().SelectMany(each => Of(each.At(0)))], 0);
        for (int i = 0; i < call.Arguments.Length - 1; i++)
        {
            if (Of(call.At(i)) is not [_, ..] views)
                continue;
            int data = Array.FindIndex(call.Arguments, i + 1, each => body.Model.TypeOf(each.Value)?.Has(Kinds.Array | Kinds.Mixed) == true);
            return data < 0 ? null : (views, data);
        }
        return null;
    }

    /// <summary>The variable that a call gives to every template.</summary>
    public static Name? GlobalOf(CallExpr call) =>
        call is MethodCall { Arguments: [{ Value: StringLiteral name }, _] } && call.CalledName() == "addglobal" ? Name.Of(name.Value) : null;

    /// <summary>The templates that get the array which an action returns.</summary>
    public string[] RenderedAfter(FunctionSymbol action) =>
        [.. Annotation.On(action).Where(each => each.Class.ShortText == "Template").SelectMany(each => Named(each.First("template") ?? ""))];

    /// <summary>Laravel's <c>view()</c> names a template with dots, and without its ending.</summary>
    private string[] Dotted(string name) => name.Replace('.', '/') + TwigTranslator.Extension is var path && Files.Contains(path) ? [path] : [];

    private IEnumerable<string> Bridged(FileDeclarations file) =>
        file.Source.Mentions(" view("u8) ? file.Tree.Statements.Find<FunctionCall>().SelectMany(call => Dotted(call.At(0).Text() ?? "")) : [];

    private IEnumerable<string> Written(Expr? names) =>
        names is StringLiteral one ? Named(one.Value)
        : names is Ternary or ArrayLiteral { Items: [{ Key: null }, ..] }
            ? new Node[] { names }
                .Find<StringLiteral>()
                .SelectMany(each => Named(each.Value))
        : [];

    private IEnumerable<string> Typed(PhpType? type) =>
        type?.Has(Kinds.String) == true ? type.Atoms.OfType<StringAtom>().SelectMany(each => Named(each.Value ?? "")) : [];

    /// <summary>Where a namespace such as <c>@Admin</c> lies is not read, so a name without its own file means any that ends in it.</summary>
    private string[] Named(string written) => !IsTemplate(written) ? [] : _named.GetOrAdd(written, _ =>
            {
                string path = (written[0] == '@' ? written[(written.IndexOf('/') + 1)..] : written).TrimStart('/');
                string[] deeper = [.. Files.Select(each => each.Key).Where(each => each.EndsWith('/' + path, StringComparison.Ordinal))];
                return Files.Contains(path) && (written[0] != '@' || deeper is []) ? [path] : deeper;
            });
}
