using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The built-ins whose flows depend on the values of their arguments, and so do not fit in <c>php.models</c>.</summary>
internal static partial class BuiltinModels
{
    public static TaintModel? Adjust(BodyFlows body, CallValues call, TaintModel? model)
    {
        PhpType? Type(int index) => ModelledCalls.ArgumentType(body, call, call.Target!, index);
        const long quotesBoth = 3,
            urlOption = 10002,
            proxyOption = 10004,
            hexTag = 1,
            hexQuotes = 12;
        switch (call.Target!.Name.Text)
        {
            case "htmlspecialchars" or "htmlentities":
                long? flags =
                    call.Arguments.Length > 1 ? Type(1)?.IntValue
                    : body.Analysis.Codebase.Settings.PhpVersion.AtLeast(8, 1) ? quotesBoth
                    : 0;
                return (flags & quotesBoth) is quotesBoth or null ? model : model! with { Escapes = TaintKinds.Html };
            case "print_r" or "var_export" when Type(1)?.Kinds == Kinds.True:
                return model! with { Sinks = [] };
            case "curl_setopt" when Type(1)?.IntValue is not (null or urlOption or proxyOption):
                return null;
            case "preg_replace"
                when Pattern.Parse(Type(0)?.StringValue) is { } pattern
                    && Type(1)?.StringValue is { } put
                    && put.All(each => char.IsAsciiLetterOrDigit(each) || each is '_' or '-' or ' '):
                return model! with { Escapes = ~pattern.KindsLeftByAbsence };
            case "fread" or "fgets" or "fgetcsv" or "stream_get_contents" or "stream_get_line" when Opens(body, call, "php://input"):
                return new TaintModel
                {
                    Source = TaintKinds.Input,
                    EntryType = Superglobals.RequestInput,
                    Flows = [],
                };
            case "fwrite" or "fputs" when Opens(body, call, "php://output"):
            case "file_put_contents" when Type(0)?.StringValue == "php://output":
                return new TaintModel { Sinks = [new SinkRule(ValueFlows.OutputKinds, new ParameterRef(1))], Flows = [] };
            case "json_encode" when Type(1)?.IntValue is { } options:
                return model! with
                {
                    Escapes = ((options & hexTag) == 0 ? 0 : TaintKinds.Html) | ((options & hexQuotes) == hexQuotes ? TaintKinds.HasQuotes : 0),
                };
            case "array_reduce" when call.Arguments is [_, { Value: Closure }, ..]:
                return new TaintModel { Flows = [new ParameterRef(1), new ParameterRef(2)], Shape = FlowShape.Same };
            case "filter_var":
                return model! with { Escapes = Filters.RemovedBy(Type(1)?.IntValue) };
            case "filter_input" or "filter_input_array" when (TaintKinds.Input & ~Filters.RemovedBy(Type(2)?.IntValue)) is var left:
                return new TaintModel
                {
                    Source = left,
                    EntryType = Superglobals.RequestInput,
                    Flows = [],
                };
            case "file_get_contents" when Type(0)?.StringValue == "php://input":
                return new TaintModel { Source = TaintKinds.Input, EntryType = Superglobals.RequestInput };
            case "sprintf"
            or "printf" when (Type(0)?.StringValue ?? Translated(call.Arguments)) is { } format && !format.Contains('*', StringComparison.Ordinal):
                ParameterRef[] texts = [.. TextPositions(format)];
                return model is null
                    ? new TaintModel { Flows = texts }
                    : model with
                    {
                        Sinks = [.. texts.Select(each => model.Sinks[0] with { Parameter = each })],
                    };
            // Pixels are not text, and neither are sizes.
            case ['i', 'm', 'a', 'g', 'e', ..] or "getimagesize" when model is null:
                return new TaintModel { Flows = [] };
            default:
                return model;
        }
    }

    /// <summary>True if the call is fully dealt with. Otherwise it may have adjusted the values of the arguments.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (GraphBuilder graph, Argument[] arguments, result) = (body.Graph, call.Arguments, null);
        switch (call.Target!.Name.Text)
        {
            case "compact":
                foreach (Argument each in arguments)
                {
                    if (body.TypeOf(each.Value)?.StringValue is { } name)
                        result = graph.Apply(
                            call.Node,
                            FlowOp.Pass,
                            graph.Apply(each, FlowOp.Wrap, body.Read(each, Name.Of(name)), PathKeys.Element(name))
                        ) ?? result;
                }
                return true;
            case "func_get_args" or "func_get_arg" when body.Body.Function?.Syntax is { ReadsArguments: true } function:
                result = graph.Summary.Parameters[function.Parameters.Length];
                if (arguments is [var position])
                    result = graph.Apply(call.Node, FlowOp.Read, result, PathKeys.Element(body.TypeOf(position.Value)));
                return true;
            case "define" when arguments is [var defined, _, ..] && body.TypeOf(defined.Value)?.StringValue is { } constant:
                graph.Store(call.Node, Cells.Constant(Name.Of(constant)), call.Values[1]);
                return true;
            case "preg_match"
                when arguments is [var regex, _, { Name: null } matches] && Pattern.Parse(body.TypeOf(regex.Value)?.StringValue) is { } pattern:
                body.Writes.Assign(matches.Value, Captures(graph, call.Node, graph.Apply(call.Node, FlowOp.Mix, call.Values[1]), pattern));
                return true;
            case "settype"
                when arguments
                    is [var variable, { Value: StringLiteral { Value: "int" or "integer" or "float" or "double" or "bool" or "boolean" } }]:
                body.Writes.Assign(variable.Value, graph.Keep(call.Node, call.Values[0], TaintKinds.OfNumbers));
                return true;
            case "array_intersect" when arguments is [var first, var allowed] && Guards.Among(first.Value, allowed.Value, call.Values[1]) is not []:
                result = graph.Only(call.Node, call.Values[0], PathKeys.Keys);
                return true;
            case "array_shift" or "array_splice" or "sort" or "rsort" or "usort" or "shuffle" when arguments.Length > 0:
                call.Values[0] = Renumbered(graph, arguments[0], call.Values[0]);
                return false;
            case "array_merge":
                for (int i = 1; i < arguments.Length; i++)
                {
                    if (body.TypeOf(arguments[i].Value)?.Single is ArrayAtom { IsList: true })
                        call.Values[i] = Renumbered(graph, arguments[i], call.Values[i]);
                }
                return false;
            case "array_push" or "array_unshift" when arguments.Length > 0:
                if (call.Target.Name.Text == "array_unshift")
                    body.Writes.Add(arguments[0].Value, Renumbered(graph, arguments[0], call.Values[0]));
                for (int i = 1; i < arguments.Length; i++)
                    body.Writes.Add(arguments[0].Value, graph.Apply(arguments[i], FlowOp.Wrap, call.Values[i], PathKeys.AnyElement));
                return true;
            case "strcmp" or "strcasecmp" or "strncmp" or "strncasecmp" or "substr_compare" when arguments.Length > 1:
                (Expr, FlowNode?)[] compared =
                [
                    .. Enumerable
                        .Range(0, arguments.Length)
                        .Where(i => ProjectCalls.ParameterIndex(call.Target.Signature, arguments, i) < 2)
                        .Select(i => (arguments[i].Value, call.Values[i])),
                ];
                if (compared is [var left, var right])
                    Secrets.CheckComparison(body, call.Node, BinaryOperator.Identical, left, right);
                return true;
            case "extract" when arguments.Length > 0 && body.TypeOf(arguments[0].Value)?.Single is ArrayAtom { IsShape: true, IsSealed: true } shape:
                foreach (string key in shape.Fields.Select(field => field.Key.ToString()))
                    body.Bind(Name.Of(key), graph.Apply(call.Node, FlowOp.Read, call.Values[0], PathKeys.Element(key)));
                return true;
            default:
                return CallbackModels.TakeOver(body, call, out result);
        }
    }

    private static FlowNode? Captures(GraphBuilder graph, Expr at, FlowNode? subject, Pattern pattern)
    {
        FlowNode? all = null;
        foreach ((int group, ulong kinds) in pattern.KindsOfGroups.Index())
        {
            FlowNode? text = graph.Keep(at, subject, kinds, slot: 4);
            Key[] keys = pattern.NameOfGroup(group) is { } name ? [PathKeys.Element(group), PathKeys.Element(name)] : [PathKeys.Element(group)];
            foreach (Key key in keys)
                all = graph.Apply(at, FlowOp.Pass, graph.Apply(at, FlowOp.Wrap, text, key)) ?? all;
        }
        return all;
    }

    private static FlowNode? Renumbered(GraphBuilder graph, Argument at, FlowNode? array) =>
        graph.Only(at, array, PathKeys.AnyElement, slot: 3);

    private static bool Opens(BodyFlows body, CallValues call, string stream) =>
        call.Arguments is [var handle, ..]
        && body.Locals.Definition(handle.Value) is FunctionCall { Arguments: [{ Value: StringLiteral path }, ..] }
        && path.Value == stream;

    /// <summary>A translation keeps the placeholders of its original.</summary>
    private static string? Translated(Argument[] arguments) =>
        arguments is [{ Value: FunctionCall { Arguments: [{ Value: StringLiteral original }, ..] } call }, ..]
        && Guards.NameOf(call) is "_" or "__" or "_x" or "_n" or "_nx" or "gettext" or "ngettext" or "esc_html__" or "esc_attr__"
            ? original.Value
            : null;

    /// <summary>The arguments that a format prints as text; the others become numbers.</summary>
    private static IEnumerable<ParameterRef> TextPositions(string format)
    {
        int next = 1;
        foreach (GroupCollection parts in Placeholder().Matches(format).Select(match => match.Groups).Where(parts => parts[2].Value != "%"))
        {
            int position = int.TryParse(parts[1].Value, out int numbered) ? numbered : next++;
            if (parts[2].Value == "s")
                yield return new ParameterRef(position);
        }
    }

    [GeneratedRegex(@"%(?:(\d+)\$)?(?:'.|[^A-Za-z%])*([A-Za-z%])")]
    private static partial Regex Placeholder();
}
