using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>
/// Carries data into templates. Each variable of each view has a cell, which whatever renders the view stores in and the template loads.
/// </summary>
internal sealed partial class ViewFlows(Codebase codebase)
{
    private const string EveryView = "*";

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

    private readonly Views _views = new(codebase);

    private IReadOnlyList<ClassSymbol> Components =>
        codebase.FindClass(Name.Of(@"Illuminate\View\Component")) is { } root ? codebase.Descendants(root) : [];

    public void Enter(BodyFlows body)
    {
        if (body.Body is not { Function: null, Statements: [var first, ..], File: var file } || !BladeTranslator.IsTemplate(file.Source.Path))
            return;
        string view = Views.NameOf(file);
        ILookup<Name, Variable> uses = body.Body.Statements.Find<Variable>().ToLookup(each => each.Name);
        foreach (Name name in _views.VariablesOf(view))
        {
            FlowNode value =
                uses[name].FirstOrDefault() is { } use
                    ? body.Graph.Named(use, purpose: Purpose.Template)
                    : body.Graph.Gather(first, Purpose.Template, name.Key);
            body.Bind(name, value.From(body.Graph.Load(Cell(view, name))).From(body.Graph.Load(Cell(EveryView, name))));
        }
    }

    /// <summary>True if the call is one that a template was translated to.</summary>
    public bool RunsDirective(BodyFlows body, CallValues call)
    {
        if (call.Class?.Name != Marker || call.Node is not CallExpr written)
            return false;
        int first = written.CalledName() == "inheritwhen" ? 1 : 0;
        switch (written.CalledName())
        {
            case "raw" when call.Arguments is [{ Value: var value }]:
                body.Graph.Sink(
                    value, body.Calls.ToText(value, call.Values[0]), TaintKinds.Html | TaintKinds.Secret, RawConstruct(body.Graph.File, value)
                );
                break;
            case "translate":
                for (int i = 0; i < call.Arguments.Length; i++)
                    body.Graph.Sink(call.Arguments[i].Value, call.Values[i], TaintKinds.Html, "@lang");
                break;
            case "inherit" or "inheritwhen" or "render" when written.At(first) is { } names:
                body.Graph.Sink(names, call.Values[first], TaintKinds.Include, "@include");
                Pass(body, call, Views.Named(names), first + 1);
                if (written.CalledName() != "render")
                    Inherit(body, written, Views.Named(names), written.At(first + 1));
                break;
            case "each" when written.At(2).Text() is { } item:
                foreach (string view in Views.Named(written.At(0)))
                    GraphBuilder.Store(Cell(view, Name.Of(item)), call.Values[1].At(PathKeys.AnyElement));
                break;
            case "component" when written.At(0).Text() is { } tag && written.At(1) is { } attributes:
                RenderComponent(body, call, Views.Normalise(tag), attributes);
                break;
        }
        return true;
    }

    /// <summary>Notes the data that a call gives to a view.</summary>
    public void Observe(BodyFlows body, CallValues call)
    {
        if (call.Node is not CallExpr written)
            return;
        string name = written.CalledName();
        if (written is NewExpr && call.Class?.IsA(Content) == true)
        {
            string[] views =
            [
                .. call
                    .Arguments.Where((each, i) => each.Name?.Name.Text is "view" or "html" or "markdown" || (each.Name is null && i == 0))
                    .SelectMany(each => Views.Named(each.Value)),
            ];
            Pass(body, call, views, Array.FindIndex(call.Arguments, each => each.Name?.Name.Text == "with"));
            PassProperties(body, written, views);
        }
        else if (Renders(written, call.Class))
        {
            Pass(body, call, Views.Named(written.At(0)), 1);
            Pass(body, call, Views.Named(written.At(0)), 2);
            PassProperties(body, written, Views.Named(written.At(0)));
        }
        else if (name == "share" && IsRenderer(call.Class))
        {
            PassPairs(body, call, written, [EveryView]);
        }
        else if (name.StartsWith("with", StringComparison.Ordinal) && call.Receiver is { } receiver && RenderedBy(body, receiver) is [_, ..] views)
        {
            if (name == "with")
                PassPairs(body, call, written, views);
            else
                foreach (string view in views)
                    GraphBuilder.Store(Cell(view, Name.Of(Illuminate.Camel(call.Name!.Text[4..]))), call.Values.FirstOrDefault());
        }
    }

    /// <summary>Some directives print their arguments as they are, like a raw echo. The nearest opening before the code tells which it is.</summary>
    private static string RawConstruct(SourceFile file, Expr value)
    {
        Translation translation = file.Translation!;
        string before = translation.Template.Text(new Span(0, translation.InTemplate(value.Span).Start));
        return before.LastIndexOf("{!!", StringComparison.Ordinal) is int echo
            && LastDirective().Match(before) is { Success: true } directive
            && directive.Index > echo
            ? directive.Groups[1].Value
            : "{!! !!}";
    }

    [GeneratedRegex(@"(@\w+)\s*\(", RegexOptions.RightToLeft)]
    private static partial Regex LastDirective();

    private static Key Cell(string view, Name variable) => Key.Of("view " + view).And(variable);

    private static bool IsRenderer(ClassSymbol? symbol) => symbol is not null && Array.Exists(Renderers, symbol.IsA);

    private static bool Renders(CallExpr call, ClassSymbol? on) =>
        call is FunctionCall
            ? call.CalledName() == "view"
            : call.CalledName() is "view" or "make" or "first" or "markdown" or "send" && IsRenderer(on);

    private static string[] RenderedBy(BodyFlows body, Expr receiver) =>
        [
            .. body
                .Locals.Definition(receiver)
                .Chain()
                .Where(each =>
                    each.CalledName() is "view" or "markdown"
                    || (each.CalledName() == "make" && body.Body.Model.TargetsOf(each) is [FunctionSymbol made] && IsRenderer(made.Owner))
                )
                .SelectMany(each => Views.Named(each.At(0))),
        ];

    private void PassPairs(BodyFlows body, CallValues call, CallExpr written, string[] views)
    {
        if (written.At(0).Text() is not { } key)
            Pass(body, call, views, 0);
        else
            foreach (string view in views)
                GraphBuilder.Store(Cell(view, Name.Of(key)), call.Values.ElementAtOrDefault(1));
    }

    private void Pass(BodyFlows body, CallValues call, IEnumerable<string> views, int position)
    {
        if (call.Values.ElementAtOrDefault(position) is null)
            return;
        Expr data = call.Arguments[position].Value;
        foreach (string view in views)
        {
            foreach (Name name in view == EveryView ? data.Entries().Select(entry => Name.Of(entry.Key)) : _views.VariablesOf(view))
            {
                GraphBuilder.Store(Cell(view, name), body.Values.ElementOf(data, call.Values[position], name.Text));
            }
        }
    }

    private void Inherit(BodyFlows body, CallExpr include, IEnumerable<string> views, Expr? overrides)
    {
        foreach (string view in views)
        {
            foreach (Name name in _views.VariablesOf(view))
                if (overrides.Entry(name.Text) is null)
                    GraphBuilder.Store(Cell(view, name), body.Read(include, name));
        }
    }

    /// <summary>The view of a component or a mailable sees its public properties.</summary>
    private void PassProperties(BodyFlows body, CallExpr at, IEnumerable<string> views)
    {
        if (body.Body.Self is not { } self || !(self.IsA(Illuminate.Component) || self.IsA(Illuminate.Mailable)))
            return;
        foreach (string view in views)
        {
            foreach (Name name in _views.VariablesOf(view))
            {
                if (self.FindProperty(name)?.Modifiers.HasFlag(Modifiers.Public) == true)
                    GraphBuilder.Store(Cell(view, name), body.Read(at, Name.Of("this")).At(PathKeys.Property(name)));
            }
        }
    }

    private void RenderComponent(BodyFlows body, CallValues call, string tag, Expr attributes)
    {
        string ending = @"\Components\" + string.Join('\\', tag.Split('.').Select(Illuminate.Studly));
        if (Components.FirstOrDefault(each => each.Name.Text.EndsWith(ending, StringComparison.Ordinal)) is not { } component)
        {
            Pass(body, call, [$"components.{tag}", $"components.{tag}.index", $"components.{tag}.{tag.Split('.')[^1]}"], 1);
        }
        else if (component.FindMethod(Name.Of("__construct")) is { } constructor)
        {
            string[] names = [.. constructor.Signature.Parameters.Select(each => each.Name.Text)];
            body.Calls.Default(
                new CallValues(
                    call.Node,
                    constructor.Name,
                    component,
                    constructor,
                    null,
                    null,
                    [.. names.Select(name => Argument.Implied(attributes.Entry(name) ?? attributes))],
                    [.. names.Select(name => body.Values.ElementOf(attributes, call.Values[1], name))]
                )
            );
        }
    }
}
