using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The built-ins whose flows depend on the values of their arguments, and so do not fit in <c>php.models</c>.</summary>
internal static class BuiltinModels
{
    private const long DoubleQuotes = 2,
        BothQuotes = 3,
        UrlOption = 10002,
        ProxyOption = 10004,
        HexTag = 1,
        HexQuotes = 12,
        SkipExisting = 1;

    private static readonly TaintModel Input = new()
    {
        Source = TaintKinds.Input,
        EntryType = Superglobals.RequestInput,
        Flows = [],
    };

    public static TaintModel? Adjust(BodyFlows body, CallValues call, TaintModel? model)
    {
        PhpType? Type(int index) => ModelledCalls.ArgumentType(body, call, call.Target!, index);
        switch (call.Target!.Name.Text)
        {
            case "htmlspecialchars" or "htmlentities":
                long? flags =
                    call.Arguments is [_, { Name: null }, ..] || call.Arguments.Any(each => each.Name?.Name.Text == "flags") ? Type(1)?.IntValue
                    : body.Analysis.Codebase.Settings.PhpVersion.AtLeast(8, 1) ? BothQuotes
                    : DoubleQuotes;
                ulong left = (flags & BothQuotes) switch
                {
                    BothQuotes or null => 0,
                    DoubleQuotes => TaintKinds.Quotes,
                    _ => TaintKinds.Quotes | TaintKinds.DoubleQuotes,
                };
                return model! with { Escapes = model.Escapes & ~left };
            case "print_r" or "var_export" when Type(1) is { } returns && Truthiness.Of(returns) == true:
                return model! with { Sinks = [] };
            case "curl_setopt" when Type(1)?.IntValue is not (null or UrlOption or ProxyOption):
                return null;
            case "extract" when Type(1)?.IntValue == SkipExisting:
                return model! with { Sinks = [model.Sinks[0] with { Doubt = Doubt.Defused }] };
            case "preg_replace"
                when call.Arguments is [var regex, ..] && TextChecks.PatternOf(body, regex.Value) is { } pattern && IsPlain(Type(1)?.StringValue):
                return model! with { Escapes = ~pattern.KindsLeftByAbsence };

            case "str_replace"
            or "str_ireplace" when call.Arguments is [var pieces, var others, _, ..]:
                string?[] replacements =
                [
                    .. TextChecks.Pieces(body, others.Value).Select(each => each?.Contains(TextFlows.Hole) == false ? each : null),
                ];
                string? For(int piece) =>
                    Type(1)?.Single is ArrayAtom ? replacements.Concat([""]).ElementAt(Math.Min(piece, replacements.Length)) : replacements[0];
                return model! with
                {
                    Escapes = ~TextChecks.KindsAfterReplacing(TextChecks.Pieces(body, pieces.Value).Select((each, i) => (each, For(i)))),
                };
            case "strtr" when Type(1)?.Single is ArrayAtom { IsSealed: true } map:
                return new TaintModel
                {
                    Flows = [new ParameterRef(0), new ParameterRef(1)],
                    Escapes = ~TextChecks.KindsAfterReplacing(map.Fields.Select(field => ((string?)field.Key.ToString(), field.Type.StringValue))),
                };
            case "ltrim" or "trim" when Type(1)?.StringValue?.Contains('/', StringComparison.Ordinal) == true:
                return model! with { Escapes = TaintKinds.Slashes };
            case "pathinfo" when Type(1)?.IntValue is 2 or 4 or 8:
                return model! with { Escapes = TaintKinds.Path };
            case "parse_url" when Type(1)?.IntValue is 5 or 6:
                return model! with { Escapes = TaintKinds.Scheme | TaintKinds.Ssrf };
            case "fread" or "fgets" or "fgetcsv" or "stream_get_contents" or "stream_get_line" when Opens(body, call, "php://input"):
            case "file_get_contents" when Type(0)?.StringValue == "php://input":
                return Input;
            case "fwrite" or "fputs" when Opens(body, call, "php://output"):
            case "file_put_contents" when Type(0)?.StringValue == "php://output":
                return new TaintModel { Sinks = [new SinkRule(ValueFlows.OutputKinds, new ParameterRef(1))], Flows = [] };
            case "json_encode" when Type(1)?.IntValue is { } options:
                return model! with
                {
                    Escapes =
                        model.Escapes
                        | ((options & HexTag) == 0 ? 0 : TaintKinds.Html)
                        | ((options & HexQuotes) == HexQuotes ? TaintKinds.HasQuotes : 0),
                };
            case "array_reduce" when call.Arguments is [_, { Value: Closure }, ..]:
                return new TaintModel { Flows = [new ParameterRef(1), new ParameterRef(2)], Shape = FlowShape.Same };
            case "filter_var":
                return model! with { Escapes = Filters.RemovedBy(Type(1)?.IntValue) };
            case "filter_input" or "filter_input_array":
                return Input with { Source = TaintKinds.Input & ~Filters.RemovedBy(Type(2)?.IntValue) };

            // Pixels are not text, and neither are sizes.
            case ['i', 'm', 'a', 'g', 'e', ..]
            or "getimagesize" when model is null:
                return new TaintModel { Flows = [] };
            default:
                return model;
        }
    }

    /// <summary>True if the call is fully dealt with. Otherwise it may have adjusted the values of the arguments.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (Argument[] arguments, FlowNode?[] values, result) = (call.Arguments, call.Values, null);
        switch (call.Target!.Name.Text)
        {
            case "compact":
                foreach (string name in arguments.SelectMany(each => TextChecks.Pieces(body, each.Value)).OfType<string>())
                    result = result.Or(body.Read(call.Node, Name.Of(name)).Under(PathKeys.Element(name)));
                return true;
            case "func_get_args" or "func_get_arg" when body.Body.Function?.Syntax is { ReadsArguments: true } function:
                result = body.Graph.Body.Parameters[function.Parameters.Length];
                result = arguments is [var position] ? body.Keys.Read(result, position.Value) : result;
                return true;
            case "define" when arguments is [var defined, _, ..] && body.TypeOf(defined.Value)?.StringValue is { } constant:
                GraphBuilder.Store(Cells.Constant(Name.Of(constant)), values[1]);
                return true;
            case "preg_match"
                when arguments is [var regex, var subject, { Name: null } matches] && TextChecks.PatternOf(body, regex.Value) is { } pattern:
                body.Guards.Note(call.Node, TextChecks.Modelled(body, CheckForm.Matches, subject.Value, regex.Value, null));
                body.Writes.Assign(matches.Value, Captures(values[1].AsText(), pattern));
                return true;
            case "settype"
                when arguments
                    is [var variable, { Value: StringLiteral { Value: "int" or "integer" or "float" or "double" or "bool" or "boolean" } }]:
                body.Writes.Assign(variable.Value, values[0].Keep(TaintKinds.OfNumbers));
                return true;
            case "sprintf" or "printf" when FormatOf(body, call) is { } format:
                return Format(body, call, format, out result);
            case "strcmp" or "strcasecmp" or "strncmp" or "strncasecmp" or "substr_compare" when arguments is [var left, var right, ..]:
                Secrets.CheckComparison(body, call.Node, BinaryOperator.Identical, (left.Value, values[0]), (right.Value, values[1]));
                return true;
            case "extract" when arguments is [var array, ..]:
                return Extract(body, call, array.Value);
            default:
                return ArrayModels.TakeOver(body, call, out result) || CallbackModels.TakeOver(body, call, out result);
        }
    }

    private static bool IsPlain(string? text) => text?.All(each => char.IsAsciiLetterOrDigit(each) || each is '_' or '-' or ' ') == true;

    private static bool Format(BodyFlows body, CallValues call, string format, out FlowNode? result)
    {
        result = body.Texts.Format(call, format);
        if (call.Target!.Name.Text == "sprintf")
            return true;
        for (int i = 0; i < call.Values.Length; i++)
        {
            FlowNode? printed = body.Texts.Format(
                call with
                {
                    Values = [.. call.Values.Select((value, other) => other == i ? value : null)],
                },
                format
            );
            body.Graph.Sink(call.Arguments[i].Value, body.Texts.AsResponse(printed), ValueFlows.OutputKinds, SinkLabels.Of(call));
        }
        result = null;
        return true;
    }

    private static bool Extract(BodyFlows body, CallValues call, Expr array)
    {
        body.Classes.Extract(array);
        if (body.TypeOf(array)?.Single is not ArrayAtom { IsShape: true, IsSealed: true } shape)
        {
            body.Includes.Gain(call.Node, call.Values[0]);
            return false;
        }
        foreach (string key in shape.Fields.Select(field => field.Key.ToString()))
            body.Bind(Name.Of(key), call.Values[0].At(PathKeys.Element(key)));
        return true;
    }

    private static FlowNode? Captures(FlowNode? subject, Pattern pattern)
    {
        FlowNode? all = null;
        foreach ((int group, ulong kinds) in pattern.KindsOfGroups.Index())
        {
            all = all.Or(subject.Keep(kinds).Under(PathKeys.Element(group)));
            if (pattern.NameOfGroup(group) is { } name)
                all = all.Or(subject.Keep(kinds).Under(PathKeys.Element(name)));
        }
        return all;
    }

    private static bool Opens(BodyFlows body, CallValues call, string stream) =>
        call.Arguments is [var handle, ..]
        && body.Locals.Definition(handle.Value) is FunctionCall opening
        && body.Calls.ArgumentAt(opening, 0) is StringLiteral path
        && path.Value == stream;

    /// <summary>The shape of a format, if its placeholders can be matched with the arguments. A translation keeps those of its original.</summary>
    private static string? FormatOf(BodyFlows body, CallValues call)
    {
        if (call.Arguments is not [{ Value: var format }, ..] || Array.Exists(call.Arguments, each => each.Unpack || each.Name is not null))
            return null;
        if (format is FunctionCall { Callee: NameRef name } translation && body.Analysis.Models.ForFunction(name.Global) is { Translates: true })
            format = body.Calls.ArgumentAt(translation, 0) ?? format;
        return body.Texts.ShapeOf(format) is var shape && shape.Contains("%*", StringComparison.Ordinal) ? null : shape;
    }
}
