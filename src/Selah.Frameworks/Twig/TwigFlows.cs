using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Carries data into Twig templates and through them, to where it is printed unescaped.</summary>
internal sealed class TwigFlows(TwigTemplates templates, TwigExtensions extensions) : ITaintPack
{
    private const ulong Escaped = ~(TaintKinds.Html | TaintKinds.HasQuotes);

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("twig.models"));

    public void Enter(BodyFlows body) => templates.Enter(body);

    public void Return(BodyFlows body, Expr returned, FlowNode value)
    {
        if (body is { Closure: null, Body.Function: { Owner: not null } action })
            templates.Pass(body, templates.RenderedAfter(action), returned, value);
    }

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call.Node is not CallExpr written || call.Arguments.Length != written.Arguments.Length || IsImplied(call))
            return false;
        if (Array.Exists(call.Values, value => value is not null))
            Observe(body, call, written);
        if (TwigTemplates.ConstructOf(written) is not { } construct)
            return false;
        result = Run(body, call, written, construct);
        return true;
    }

    /// <summary>A getter or a filter is called at the place of the construct that runs it.</summary>
    private static bool IsImplied(CallValues call) =>
        call.Name?.Folded.Text != ((CallExpr)call.Node).CalledName()
        || (TwigTemplates.ConstructOf(call.Node) is not null && call.Class?.Name.Text != TwigTranslator.Marker);

    private void Observe(BodyFlows body, CallValues call, CallExpr written)
    {
        if (templates.Rendered(written, body.Body) is var (views, position))
        {
            if (TwigTemplates.ConstructOf(written) != "macro")
                templates.Pass(body, views, written.At(position), call.Values[position]);
            else
                foreach (string view in views)
                    foreach ((string key, _) in written.At(position).Entries())
                        GraphBuilder.Store(
                            TemplateSet.Cell(view, Name.Of(key)),
                            body.Values.ElementOf(written.At(position)!, call.Values[position], key)
                        );
        }
        else if (TwigTemplates.GlobalOf(written) is { } name)
            GraphBuilder.Store(TemplateSet.Cell(TemplateSet.Every, name), call.Values[1]);
    }

    private FlowNode? Run(BodyFlows body, CallValues call, CallExpr written, string construct)
    {
        switch (construct)
        {
            case "raw":
                Print(body, written.At(0)!, body.Calls.ToText(written.At(0)!, call.Values[0]), "raw");
                return null;
            case "inherit" or "render":
                body.Graph.Sink(written.At(0)!, call.Values[0], TaintKinds.Include, "include");
                templates.Inherit(body, written, written.At(1));
                return null;
            case "application":
                return call.Values[0];
            case "attribute":
                return Attribute(body, call, written.At(1).Text()!);
            case "parameter":
                string macro = $"{templates.NameOf(body.Body.File)}#{written.At(0).Text()}";
                return written.Arguments.Skip(1).Select(key => body.Graph.Load(TemplateSet.Cell(macro, Name.Of(key.Value.Text()!)))).Union();
            case "filter" or "printfilter" or "call" or "printcall":
                return Apply(body, call, construct is "filter" or "printfilter", isPrinted: construct[0] == 'p');
            default:
                return null;
        }
    }

    /// <summary>A template's name tells its format. Plain text has no markup to inject.</summary>
    private static void Print(BodyFlows body, Expr at, FlowNode? value, string label)
    {
        string format = Path.GetExtension(Path.GetFileNameWithoutExtension(body.Graph.File.Path));
        bool isMarkup = format is "" or ".html" or ".htm" or ".svg" or ".xhtml";
        if (format is not (".txt" or ".text"))
            body.Graph.Sink(at, value, TaintKinds.Html, label, isMarkup && !ScriptData.IsPrinted(body, at) ? Doubt.None : Doubt.NotHtml);
    }

    private static FlowNode? Attribute(BodyFlows body, CallValues call, string name)
    {
        PhpType? type = body.TypeOf(call.Arguments[0].Value);
        FlowNode? subject = call.Values[0],
            result = type?.IsOnly(Kinds.Instance | Kinds.Null) == true ? null : subject.At(PathKeys.Element(name));
        ClassSymbol[] classes = body.Values.ClassesOf(type);
        foreach ((ClassSymbol owner, Symbol member) in classes.SelectMany(each => TwigAttributes.Find(each, name, body.Analysis.Codebase)))
        {
            result = result.Or(
                member is FunctionSymbol method
                    ? body.Calls.Invoke(new CallValues(call.Node, method.Name, owner, method, null, subject, call.Arguments[2..], call.Values[2..]))
                    : subject.At(PathKeys.Property(member.Name)).Or(StoredFields.Read(body, call.Node, (PropertySymbol)member, name))
            );
        }

        if (ModelCatalog.Of(body) is not null)
            result = result.Or(OfModel(body, call.Node, type, name));
        if (name == "flashes" && TwigTemplates.ConstructOf(call.Arguments[0].Value) == "application")
        {
            FlowNode flashes = body.Graph.Load(KeyedStores.CellOf("flashes"));
            result = result.Or(call.Arguments is [_, _, var sort] ? body.Keys.Read(flashes, sort.Value) : flashes);
        }

        // An object of unknown class may be any entity that has such a field.
        if (classes is [] && type?.HasMixed != false)
        {
            var field = Name.Of(name is ['g', 'e', 't', >= 'A' and <= 'Z', ..] ? char.ToLowerInvariant(name[3]) + name[4..] : name);
            result = result.Or(subject.At(PathKeys.Property(field))).Or(StoredFields.ReadAny(body, call.Node, field));
        }
        return result is null ? null : body.Graph.Named(call.Arguments[1].Value, "." + name).From(result);
    }

    private static FlowNode? OfModel(BodyFlows body, Expr at, PhpType? type, string name)
    {
        // The node is made here so that a chain shows the template's words, and not their translation.
        body.Graph.Stored(at, null, "." + name);
        return AttributeFlows.MayBeAnyModel(type)
            ? AttributeFlows.ReadOfAny(body, at, Name.Of(name))
            : body
                .Values.ClassesOf(type)
                .Where(each => each.IsA(Illuminate.Model))
                .Select(model => AttributeFlows.Read(body, at, model, Name.Of(name)))
                .Union();
    }

    private FlowNode? Apply(BodyFlows body, CallValues call, bool isFilter, bool isPrinted)
    {
        Expr named = call.Arguments[0].Value;
        string name = named.Text()!;
        TwigCallable? own = extensions.Find(isFilter, name);
        FlowNode? result = own is null ? Builtin(body, call, name) : RunOwn(body, call, own);
        if (isPrinted && (own?.IsSafe ?? name is "markdown_to_html" or "markdown" or "inline_css" or "inky_to_html"))
            Print(body, named, result, name);
        return result;
    }

    private static FlowNode? RunOwn(BodyFlows body, CallValues call, TwigCallable callable)
    {
        FlowNode?[] values = [.. call.Values.Skip(1).Select((value, i) => i == 0 && callable.EscapesInput ? value.Keep(Escaped) : value)];
        if (callable.Target(body.Analysis.Codebase) is not { } target)
            return values.Union().Converted().Doubted(Doubt.Unseen);
        Argument[] arguments = [.. Enumerable.Repeat(call.Arguments[0], callable.Injected), .. call.Arguments[1..]];
        values = [.. new FlowNode?[callable.Injected], .. values];
        return body.Calls.Invoke(new CallValues(call.Node, target.Name, target.Owner, target, null, null, arguments, values));
    }

    /// <summary>Twig's own, and those of its official extensions and of Symfony's bridge.</summary>
    private static FlowNode? Builtin(BodyFlows body, CallValues call, string name)
    {
        FlowNode? input = call.Values.ElementAtOrDefault(1),
            all = call.Values.Union();
        Closure? arrow = call.Arguments.Select(each => each.Value).OfType<Closure>().FirstOrDefault();
        for (int i = 0; i < arrow?.Function.Parameters.Length; i++)
            body.Closures.Parameter(arrow, i).From(input.Elements());
        if (name is "template_from_string" or "source" && call.Arguments is [_, { Value: var first }, ..])
            body.Graph.Sink(first, input, name == "source" ? TaintKinds.Include : TaintKinds.Eval, name + "()");
        return name switch
        {
            "e" or "escape" or "nl2br" or "url_encode" or "sanitize_html" or "slug" or "html_classes" or "html_attr" => input.AsText().Keep(Escaped),
            "first" or "last" or "find" or "random" or "cycle" or "attribute" => input.Elements(),
            "filter" or "sort" or "slice" or "reverse" or "shuffle" => input.Elements().AsElement(),
            "merge" => all.Or(all.Only(PathKeys.AnyIndex)),
            "keys" => input.At(PathKeys.Keys).AsElement(),
            "map" when arrow is not null => body.Closures.Result(arrow).AsElement(),
            "reduce" when arrow is not null => body.Closures.Result(arrow),
            "upper" or "lower" or "title" or "capitalize" or "trim" or "spaceless" or "split" or "u" or "humanize" or "convert_encoding" =>
                input.AsText(),
            "markdown_to_html" or "markdown" or "inline_css" or "inky_to_html" or "html_to_markdown" => input.AsText(),
            "join" or "format" or "replace" or "trans" => all.AsText(),
            "length" or "abs" or "round" or "number_format" or "date" or "date_modify" or "range" or "min" or "max" => null,
            "path" or "url" or "asset" or "absolute_url" or "csrf_token" or "is_granted" or "block" or "parent" or "render" or "controller" => null,
            "source" or "template_from_string" or "dump" => null,
            _ when name.StartsWith("form", StringComparison.Ordinal) => null,
            _ => all.Converted().Doubted(Doubt.Unseen),
        };
    }
}
