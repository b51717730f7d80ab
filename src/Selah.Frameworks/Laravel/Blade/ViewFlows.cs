using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Carries data into Blade templates, and to where they print it unescaped.</summary>
internal sealed partial class ViewFlows(Codebase codebase, Views views)
{
    private static readonly Name Marker = Name.Of(BladeTranslator.Marker);

    private readonly Views _views = views;

    private IReadOnlyList<ClassSymbol> Components =>
        codebase.FindClass(Name.Of(@"Illuminate\View\Component")) is { } root ? codebase.Descendants(root) : [];

    public void Enter(BodyFlows body) => _views.Enter(body);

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
                    value, body.Calls.ToText(value, call.Values[0]), TaintKinds.Html | TaintKinds.Secret, RawConstruct(body.Graph.File, value),
                    ScriptData.IsPrinted(body, value) ? Doubt.NotHtml : Doubt.None
                );
                break;
            case "translate":
                for (int i = 0; i < call.Arguments.Length; i++)
                    body.Graph.Sink(call.Arguments[i].Value, call.Values[i], TaintKinds.Html, "@lang");
                break;
            case "inherit" or "inheritwhen" or "render" when written.At(first) is { } names:
                body.Graph.Sink(names, call.Values[first], TaintKinds.Include, "@include");
                Observe(body, call);
                _views.Inherit(body, written, written.At(first + 1));
                break;
            case "each" when call.Values is [var view, var items, .. var rest]:
                Observe(body, call with { Values = [view, items.Elements(), .. rest] });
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
        foreach (ViewData data in _views.DataOf(written, call.Class, body.Body, body.Locals))
        {
            FlowNode? value = call.Values.ElementAtOrDefault(data.Position);
            if (data.Variable is null)
                _views.Pass(body, data.Views, call.Arguments.ElementAtOrDefault(data.Position)?.Value, value);
            else
                Store(data, Name.Of(data.Variable), value);
            foreach (PropertySymbol property in data.IsRendering ? Views.ExposedBy(body.Body.Self) : [])
            {
                FlowNode? self = body.Values.WithAnyInstance(body.Read(written, Name.Of("this")), body.Body.Self!.ThisType);
                Store(data, property.Name, self.At(PathKeys.Property(property.Name)).Or(CallbackFlows.SetByClient(body, written, property)));
            }
        }
    }

    private static void Store(ViewData data, Name variable, FlowNode? value)
    {
        foreach (string view in data.Views)
            GraphBuilder.Store(TemplateSet.Cell(view, variable), value);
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

    private void RenderComponent(BodyFlows body, CallValues call, string tag, Expr attributes)
    {
        string ending = @"\Components\" + string.Join('\\', tag.Split('.').Select(Illuminate.Studly));
        if (Components.FirstOrDefault(each => each.Name.Text.EndsWith(ending, StringComparison.Ordinal)) is not { } component)
        {
            Observe(body, call);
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
