using System.IO.Enumeration;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>An argument of a call that goes to views: an array of variables, or with a name the value of one.</summary>
/// <param name="IsRendering">The call names the views, which so see the public properties of the component or mailable that makes it.</param>
internal sealed record ViewData(string[] Views, int Position, string? Variable = null, bool IsRendering = false);

/// <summary>The project's Blade templates by their dotted names, and the calls that give data to them.</summary>
internal sealed class Views(Codebase codebase, Lazy<Registrations> registrations) : TemplateSet(codebase)
{
    private static readonly Name Marker = Name.Of(BladeTranslator.Marker),
        Content = Illuminate.Of(@"Mail\Mailables\Content");

    private static readonly Name[] Renderers =
    [
        Illuminate.Of(@"Contracts\View\Factory"),
        Illuminate.Of(@"Support\Facades\View"),
        Illuminate.Of(@"Contracts\Routing\ResponseFactory"),
        Illuminate.Of(@"Support\Facades\Response"),
        Illuminate.Of(@"Notifications\Messages\MailMessage"),
        Illuminate.Of(@"Contracts\Mail\Mailer"),
        Illuminate.Of(@"Support\Facades\Mail"),
        Illuminate.Mailable,
        Illuminate.Component,
    ];

    protected override string Extension => BladeTranslator.Extension;

    /// <summary>The views that a name, or a list of names to try, may mean.</summary>
    public static string[] Named(Expr? names) =>
        [
            .. names
                .Items()
                .SelectMany(each => each is Ternary choice ? [choice.Then, choice.Else] : new Expr?[] { each })
                .Select(each => each.Text())
                .OfType<string>()
                .Select(Normalise),
        ];

    public static string Normalise(string name) => name[(name.LastIndexOf(':') + 1)..].Replace('/', '.');

    /// <summary>The templates that an anonymous component may be.</summary>
    public static string[] OfComponent(string tag) => [$"components.{tag}", $"components.{tag}.index", $"components.{tag}.{tag.Split('.')[^1]}"];

    /// <summary>Those that the views of a component or a mailable see.</summary>
    public static IEnumerable<PropertySymbol> ExposedBy(ClassSymbol? self) =>
        self is not null && (self.IsA(Illuminate.Component) || self.IsA(Illuminate.Mailable) || self.IsA(Illuminate.Livewire))
            ? self.Lineage.LookupOrder.SelectMany(each => each.Members.Properties.Values).Where(
                each => each.IsPublic() && each.File.Origin == SymbolOrigin.Project
            )
            : [];

    public override bool IsTemplate(string path) => BladeTranslator.IsTemplate(path);

    /// <summary>Its path below the nearest folder named <c>views</c>.</summary>
    public override string NameOf(FileDeclarations file)
    {
        string[] parts = ByteString.FromText(file.Source.Path[..^BladeTranslator.Extension.Length]).Split('/', '\\');
        return string.Join('.', parts[(Array.LastIndexOf(parts, "views", parts.Length - 2) + 1)..]);
    }

    public override IEnumerable<string> Heirs(CallExpr call) =>
        IsDirective(call) && call.CalledName() is "inherit" or "inheritwhen" ? Named(call.At(call.CalledName() == "inherit" ? 0 : 1)) : [];

    protected override IEnumerable<string> MembersIn(FileDeclarations template) =>
        template.Tree.Statements.Find<Identifier>().Select(each => each.Name).Concat(template.NamesIn()).Select(each => each.Text);

    protected override IEnumerable<string> AddressedIn(FileDeclarations file)
    {
        SourceFile text = file.Source;
        IEnumerable<string> composed = registrations
            .Value.Composers.Where(
                each => each.Class is null ? each.File == file : Array.Exists(file.Exports.Classes, own => own.Name.Folded == each.Class.Folded)
            )
            .SelectMany(each => each.Patterns)
            .Select(pattern => pattern.AsSpan().ContainsAny('*', '?') ? Every : Normalise(pattern));
        if (!IsTemplate(text.Path) && !text.Mentions("iew"u8) && !text.Mentions("markdown"u8) && !text.Mentions("Mail"u8))
            return composed;
        return file
            .Tree.Statements.Find<CallExpr>()
            .SelectMany(call =>
                IsDirective(call) ? OfDirective(call).SelectMany(each => each.Views)
                : call is NewExpr ? call.Arguments.SelectMany(each => Named(each.Value))
                : call.CalledName() == "share" && !IsTemplate(text.Path) ? [Every]
                : MayRender(call) ? Named(call.At(0))
                : []
            )
            .Concat(composed);
    }

    public override IEnumerable<Handover> HandoversIn(CheckedBody body, IReadOnlyDictionary<Expr, Dictionary<Name, PhpType>> scopes)
    {
        var locals = new Locals(body.Statements);
        List<Handover> found = [];
        foreach (CallExpr call in body.Statements.Calls())
        {
            foreach (ViewData data in DataOf(call, ClassOf(call, body), body, locals))
            {
                PhpType? type = call.Arguments.ElementAtOrDefault(data.Position) is { } given ? body.Model.TypeOf(given.Value) : null;
                if (IsDirective(call) && call.CalledName() == "each")
                    type = type?.Without(Kinds.Null).Single is { } items ? Generics.Iterated(items, body.Codebase)?.Value : null;
                found.AddRange(
                    data.Variable is null
                        ? Handover.OfArray(data.Views, type)
                        : data.Views.Select(view => new Handover(view, Name.Of(data.Variable), type ?? PhpType.Mixed))
                );
                foreach (PropertySymbol property in data.IsRendering ? ExposedBy(body.Self) : [])
                    found.AddRange(data.Views.Select(view => new Handover(view, property.Name, property.Type ?? PhpType.Mixed)));
            }
            found.AddRange(Handover.OfScope(Heirs(call), scopes.GetValueOrDefault(call), call.Arguments.LastOrDefault()?.Value));
        }
        return found;
    }

    /// <param name="on">The class that it is called on.</param>
    public ViewData[] DataOf(CallExpr call, ClassSymbol? on, CheckedBody body, Locals locals)
    {
        if (IsDirective(call))
            return OfDirective(call);
        string name = call.CalledName();
        if (call is NewExpr && on?.IsA(Content) == true)
        {
            IEnumerable<Argument> names =
                call.Arguments.Where((each, i) => each.Name is { } given ? given.Name.Text is "view" or "html" or "markdown" : i == 0);
            int with = Array.FindIndex(call.Arguments, each => each.Name?.Name.Text == "with");
            return [new([.. names.SelectMany(each => Named(each.Value))], with, IsRendering: true)];
        }
        if (MayRender(call) && (call is FunctionCall || IsRenderer(on)))
            return [new(Named(call.At(0)), 1, IsRendering: true), new(Named(call.At(0)), 2)];
        string[] views =
            name == "share" && IsRenderer(on) ? [Every]
            : call is MethodCall { Name: Identifier } chained && name.StartsWith("with", StringComparison.Ordinal) ? RenderedBy(chained, body, locals)
            : [];
        return views is [] ? []
            : name is not ("with" or "share") ? [new(views, 0, Illuminate.Camel(((Identifier)((MethodCall)call).Name).Name.Text[4..]))]
            : call.At(0).Text() is { } key ? [new(views, 1, key)]
            : [new(views, 0)];
    }

    private static bool IsDirective(CallExpr call) => call is StaticCall { Class: NameRef owner } && owner.Resolved == Marker;

    private static ViewData[] OfDirective(CallExpr call) =>
        call.CalledName() switch
        {
            "inherit" or "render" => [new(Named(call.At(0)), 1)],
            "inheritwhen" => [new(Named(call.At(1)), 2)],
            "each" when call.At(2).Text() is { } item => [new(Named(call.At(0)), 1, item)],
            "component" when call.At(0).Text() is { } tag => [new(OfComponent(Normalise(tag)), 1)],
            _ => [],
        };

    private static bool IsRenderer(ClassSymbol? symbol) => symbol is not null && Array.Exists(Renderers, symbol.IsA);

    private static bool MayRender(CallExpr call) =>
        call is FunctionCall ? call.CalledName() == "view" : call.CalledName() is "view" or "make" or "first" or "markdown" or "send";

    private static ClassSymbol? ClassOf(CallExpr call, CheckedBody body) =>
        (
            call is StaticCall { Class: NameRef named }
                ? named.Resolved
                : body.Model.TypeOf((call as MethodCall)?.Object ?? call)?.Find<InstanceAtom>()?.Class
        )
            is { } name
            ? body.Codebase.FindClass(name)
            : null;

    /// <summary>The views that the receiver of a <c>with</c> renders, or that the composer around it is registered for.</summary>
    private string[] RenderedBy(MethodCall with, CheckedBody body, Locals locals)
    {
        string[] rendered =
        [
            .. locals
                .Definition(with.Object)
                .Chain()
                .Where(each => each.CalledName() is "view" or "markdown" || (each.CalledName() == "make" && IsRenderer(ClassOf(each, body))))
                .SelectMany(each => Named(each.At(0))),
        ];
        if (rendered is not [] || with.Chain().Any(each => each.CalledName() != "with") || with.Chain().Last() is not MethodCall { Object: Variable })
            return rendered;
        return
        [
            .. registrations
                .Value.Composers.Where(
                    each => each.Class is null ? each.File == body.File && each.Closure.Contains(with.Start) : each.Class == body.Self?.Name
                )
                .SelectMany(Composed),
        ];
    }

    private IEnumerable<string> Composed(Composer composer) =>
        composer
            .Patterns.Select(Normalise)
            .SelectMany(pattern =>
                pattern == Every ? [Every] : AllNames.Where(view => FileSystemName.MatchesSimpleExpression(pattern, view, ignoreCase: false))
            );
}
