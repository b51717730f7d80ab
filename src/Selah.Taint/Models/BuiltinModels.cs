using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The built-ins whose flows depend on the values of their arguments, and so do not fit in <c>php.models</c>.</summary>
internal static class BuiltinModels
{
    public static TaintModel? Adjust(BodyFlows body, CallValues call, TaintModel? model)
    {
        PhpType? Type(int index) => ModelledCalls.ArgumentType(body, call, call.Target!, index);
        const long quotesBoth = 3, urlOption = 10002, proxyOption = 10004;
        switch (call.Target!.Name.Text)
        {
            case "htmlspecialchars" or "htmlentities":
                long? flags = call.Arguments.Length > 1 ? Type(1)?.IntValue : body.Analysis.Codebase.Settings.PhpVersion.AtLeast(8, 1) ? quotesBoth : 0;
                return (flags & quotesBoth) is quotesBoth or null ? model : model! with { Escapes = TaintKinds.Html };
            case "print_r" or "var_export" when Type(1)?.Kinds == Kinds.True:
                return model! with { Sinks = [] };
            case "curl_setopt" when Type(1)?.IntValue is not (null or urlOption or proxyOption):
                return null;
            case "preg_replace" when Type(0)?.StringValue is { } pattern && Guards.RemovesUnsafe(pattern):
                return model! with { Escapes = TaintKinds.Input & ~(pattern.Contains('/', StringComparison.Ordinal) && pattern.Contains('.', StringComparison.Ordinal) ? body.Analysis.Kinds.Parse("file") | TaintKinds.Include : 0) };
            case "filter_var":
                return model! with { Escapes = RemovedByFilter(Type(1)?.IntValue) };
            case "filter_input" or "filter_input_array" when (TaintKinds.Input & ~RemovedByFilter(Type(2)?.IntValue)) is var left:
                return new TaintModel { Source = left, EntryType = Superglobals.RequestInput, Flows = [] };
            case "file_get_contents" when Type(0)?.StringValue == "php://input":
                return new TaintModel { Source = TaintKinds.Input, EntryType = Superglobals.RequestInput };
            case "sprintf" or "printf" when Type(0)?.StringValue is { } format && !format.Contains('$', StringComparison.Ordinal):
                ParameterRef[] texts = [.. TextPositions(format)];
                return model is null ? new TaintModel { Flows = texts } : model with { Sinks = [.. texts.Select(each => model.Sinks[0] with { Parameter = each })] };
            default:
                return model;
        }
    }

    /// <summary>True if the call is fully dealt with.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (GraphBuilder graph, Argument[] arguments, result) = (body.Graph, call.Arguments, null);
        switch (call.Target!.Name.Text)
        {
            case "compact":
                foreach (Argument each in arguments)
                {
                    if (body.TypeOf(each.Value)?.StringValue is { } name) result = graph.Apply(call.Node, FlowOp.Pass, graph.Apply(each, FlowOp.Wrap, body.Read(each, Name.Of(name)), PathKeys.Element(name))) ?? result;
                }
                return true;
            case "func_get_args" or "func_get_arg" when body.Body.Function?.Syntax is { ReadsArguments: true } function:
                result = graph.Summary.Parameters[function.Parameters.Length];
                if (arguments is [var position]) result = graph.Apply(call.Node, FlowOp.Read, result, PathKeys.Element(body.TypeOf(position.Value)));
                return true;
            case "array_map" when arguments.Length > 1:
                FlowNode?[] elements = [.. arguments.Skip(1).Select((each, i) => graph.Apply(each, FlowOp.Read, call.Values[i + 1], PathKeys.AnyElement))];
                result = graph.Apply(call.Node, FlowOp.Wrap, body.Calls.CallValue(arguments[0].Value is Closure ? call.Node : arguments[0].Value, arguments[0].Value, arguments[1..], elements), PathKeys.AnyElement);
                return true;
            case "call_user_func" when arguments.Length > 0:
                result = body.Calls.CallValue(call.Node, arguments[0].Value, arguments[1..], call.Values[1..]);
                return true;
            case "array_push" or "array_unshift" when arguments.Length > 0:
                for (int i = 1; i < arguments.Length; i++) body.Writes.Add(arguments[0].Value, graph.Apply(arguments[i], FlowOp.Wrap, call.Values[i], PathKeys.AnyElement));
                return true;
            case "strcmp" or "strcasecmp" or "strncmp" or "strncasecmp" or "substr_compare" when arguments.Length > 1:
                (Expr, FlowNode?)[] compared = [.. Enumerable.Range(0, arguments.Length).Where(i => ProjectCalls.ParameterIndex(call.Target.Signature, arguments, i) < 2).Select(i => (arguments[i].Value, call.Values[i]))];
                if (compared is [var left, var right]) Secrets.CheckComparison(body, call.Node, BinaryOperator.Identical, left, right);
                return true;
            case "extract" when arguments.Length > 0 && body.TypeOf(arguments[0].Value)?.Single is ArrayAtom { IsShape: true, IsSealed: true } shape:
                foreach (string key in shape.Fields.Select(field => field.Key.ToString())) body.Bind(Name.Of(key), graph.Apply(call.Node, FlowOp.Read, call.Values[0], PathKeys.Element(key)));
                return true;
            default:
                return false;
        }
    }

    private static ulong RemovedByFilter(long? filter) => filter switch
    {
        257 or 258 or 259 or 519 or 520 => ~TaintKinds.OfNumbers,
        275 or 276 => TaintKinds.All,
        513 or 514 or 515 or 522 => TaintKinds.Html | TaintKinds.HasQuotes,
        _ => 0,
    };

    /// <summary>The arguments that a format prints as text; the others become numbers.</summary>
    private static IEnumerable<ParameterRef> TextPositions(string format)
    {
        int position = 0;
        for (int i = format.IndexOf('%', StringComparison.Ordinal); i >= 0 && i < format.Length - 1; i = format.IndexOf('%', i + 1))
        {
            do i += format[i] == '\'' ? 2 : 1;
            while (i < format.Length - 1 && !char.IsAsciiLetter(format[i]) && format[i] != '%');
            if (i >= format.Length) yield break;
            if (format[i] != '%') position++;
            if (format[i] == 's') yield return new ParameterRef(position);
        }
    }
}
