using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Strings. Each has a shape: its constant parts, with a <see cref="Hole"/> for each of the others. That one fact says where in a URL,
/// a query or a page a value lands, which keys a computed one can be, and which methods and files a computed name can mean.
/// </summary>
public sealed partial class TextFlows(BodyFlows body)
{
    public const char Hole = '\0';

    private const int MostIndirections = 3,
        LongestShape = 2000;

    private static readonly Key NotHtml = Key.Of("the response is not HTML");

    // What the body has printed so far, in the order of its text.
    private Markup _page;

    public string ShapeOf(Expr expr) => ShapeOf(expr, MostIndirections);

    /// <summary>Evaluates what is printed, and reports the input in it.</summary>
    public void Print(Expr value, string construct)
    {
        bool isAlone = _page.Landing == Landing.Anywhere && Guards.NameOf(body.Writes.Origin(value)) == "json_encode",
            isCommand = body.Graph.File.Bytes is [(byte)'#', (byte)'!', ..];
        FlowNode? text = Concatenate(PartsOf(value), ref _page).Doubted(isAlone || isCommand ? Doubt.NotHtml : Doubt.None);
        body.Graph.Sink(value, AsResponse(text), ValueFlows.OutputKinds, construct);
    }

    /// <summary>A value as the body of the response, which may have been declared to be something other than HTML.</summary>
    public FlowNode? AsResponse(FlowNode? value) =>
        value is not null && (body.Holds(NotHtml) || (body.Statement is { } statement && DeclaresOtherType(statement)))
            ? value.Doubted(Doubt.NotHtml)
            : value;

    /// <summary>An argument of a method of the object on which a content type was set.</summary>
    internal FlowNode? AfterContentType(FlowNode? value) => value is not null && body.Holds(NotHtml) ? value.Doubted(Doubt.NotHtml) : value;

    internal void NoteContentType(ExpressionStatement statement)
    {
        if (
            statement.Expression is CallExpr call
            && Array.Exists(call.Arguments, each => each.Value is StringLiteral or Binary && IsOtherType(ShapeOf(each.Value)))
        )
            body.Assume(NotHtml);
    }

    internal void PrintMarkup(InlineHtml html) => _page.Read(body.Graph.File.Text(html.Span));

    internal FlowNode? Concatenate(params ReadOnlySpan<Expr> operands)
    {
        List<Expr> parts = [];
        foreach (Expr operand in operands)
            AddParts(operand, parts);
        Markup markup = default;
        return Concatenate(parts, ref markup);
    }

    /// <summary>What <c>sprintf</c> makes of its arguments. Those that the format prints as numbers are left out.</summary>
    internal FlowNode? Format(CallValues call, string format)
    {
        // A part that is not known may hold placeholders of its own, unless the others account for every argument.
        bool isCounted = !format.Contains(Hole) || Placeholder().Matches(format).Count(each => each.Groups[2].Value != "%") == call.Values.Length - 1;
        (FlowNode? text, int next, int known) = (call.Values[0].Landed(Landing.Anywhere), 1, isCounted ? format.Length : format.IndexOf(Hole));
        foreach (var placeholder in Placeholder().Matches(format[..known]).Where(each => each.Groups[2].Value != "%"))
        {
            int position = int.TryParse(placeholder.Groups[1].Value, out int numbered) ? numbered : next++;
            if (placeholder.Groups[2].Value != "s" || position >= call.Values.Length || call.Values[position] is null)
                continue;
            string before = Placeholder().Replace(format[..placeholder.Index], $"{Hole}");
            Markup markup = default;
            markup.Read(before);
            StoredColumns.Store(before, call.Values[position]);
            text = text.Or(TextOf(call, position).Landed(After(before, markup)));
        }
        for (; known < format.Length && next < call.Values.Length; next++)
            text = text.Or(TextOf(call, next).Landed(Landing.Anywhere));
        return text;
    }

    private static Landing After(ReadOnlySpan<char> before, in Markup markup) =>
        Urls.After(before) | (markup.Landing == Landing.Anywhere ? SqlText.After(before) : markup.Landing);

    private static List<Expr> PartsOf(Expr text)
    {
        List<Expr> parts = [];
        AddParts(text, parts);
        return parts;
    }

    private static void AddParts(Expr text, List<Expr> parts)
    {
        Recursion.Guard();
        if (text is not (Binary { Operator: BinaryOperator.Concat } or Interpolation))
            parts.Add(text);
        foreach (
            Expr part in text is Binary { Operator: BinaryOperator.Concat } joined
                ? [joined.Left, joined.Right]
                : (text as Interpolation)?.Parts ?? []
        )
            AddParts(part, parts);
    }

    private static bool NamesOtherType(Node code) => new[] { code }.Find<StringLiteral>().Exists(text => IsOtherType(text.Value));

    private static bool IsOtherType(string text) => text.Length > 7 && OtherContentType().IsMatch(text);

    [GeneratedRegex(
        @"^(?:(?:content-type:\s*)?(?:application/(?:json|javascript|pdf|octet-stream|zip|\w+\+json)"
            + @"|text/(?:plain|csv|css|javascript|calendar)|image/(?:png|gif|jpeg))\b|content-disposition:\s*attachment)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherContentType();

    [GeneratedRegex(@"%(?:(\d+)\$)?(?:'.|[^A-Za-z%])*([A-Za-z%])")]
    private static partial Regex Placeholder();

    /// <summary>The statement or a helper beside it names such a type, or it makes a response object on which a later call does.</summary>
    private bool DeclaresOtherType(Statement statement) =>
        NamesOtherType(statement)
        || new[] { statement }.Find<ArrayItem>().Exists(IsComputedType)
        || new[] { statement }
            .Find<Argument>()
            .Exists(argument =>
                body.Body.Model.TargetsOf(argument.Value) is [FunctionSymbol { Syntax: { } helper } target]
                && target.File == body.Body.File
                && body.TypeOf(argument.Value)?.IsOnly(Kinds.Array) == true
                && NamesOtherType(helper)
            )
        || (
            statement is ExpressionStatement { Expression: Assignment { Target: Variable response } }
            && body.Body.Statements.Find<MethodCall>()
                .Exists(call =>
                    (call.Object is PropertyFetch headers ? headers.Object : call.Object) is Variable same
                    && same.Name == response.Name
                    && NamesOtherType(call)
                )
        );

    /// <summary>A page's type is a constant or left unsaid, so one that is worked out is that of a download or a feed.</summary>
    private bool IsComputedType(ArrayItem header) =>
        header.Key is StringLiteral { Value: var name }
        && name.Equals("Content-Type", StringComparison.OrdinalIgnoreCase)
        && ShapeOf(header.Value) is [Hole, ..];

    private FlowNode? TextOf(CallValues call, int position) => body.Calls.ToText(call.Arguments[position].Value, call.Values[position]);

    private FlowNode? Concatenate(List<Expr> parts, ref Markup markup)
    {
        (FlowNode? text, string before) = (null, "");
        for (int i = 0; i < parts.Count; i++)
        {
            FlowNode? value = body.Values.TextOf(parts[i]);
            if (value is not null)
                text = text.Or(value.Landed(After(before, markup)));
            StoredColumns.Store(before, value);
            string shape = ShapeOf(parts[i]);
            markup.Read(shape);

            // Of a very long text only the markup is followed. The stand-in is past any host and inside quotes.
            before =
                i == parts.Count - 1 ? ""
                : before.Length > LongestShape ? "?'"
                : before + shape;
        }
        return text;
    }

    private string ShapeOf(Expr expr, int indirections)
    {
        Recursion.Guard();
        switch (expr)
        {
            case StringLiteral literal:
                return literal.Value;
            case MagicConstant { Which: MagicKind.File or MagicKind.Dir } or FunctionCall when IsOwnPath(expr) is { } path:
                return path;
            case ConstantFetch { Name.Global.Text: "DIRECTORY_SEPARATOR" }:
                return "/";
            case Binary { Operator: BinaryOperator.Concat } or Interpolation:
                return string.Concat(PartsOf(expr).Select(part => ShapeOf(part, indirections)));
            case Variable
                when indirections > 0
                    && body.TypeOf(expr) is { Kinds: Kinds.String, StringValue: null }
                    && body.Locals.Definition(expr) is var defined
                    && defined != expr:
                return ShapeOf(defined, indirections - 1);
            case FunctionCall call when Guards.NameOf(call) == "sprintf" && call.Arguments is [var format, ..]:
                return Placeholder().Replace(ShapeOf(format.Value, indirections), $"{Hole}");
            default:
                return body.TypeOf(expr)?.StringValue ?? "\0";
        }
    }

    /// <summary><c>__FILE__</c>, <c>__DIR__</c> and <c>dirname</c> of them.</summary>
    private string? IsOwnPath(Expr expr) =>
        (expr is MagicConstant || Guards.NameOf(expr) == "dirname") && IncludePaths.Resolve(expr, body.Graph.File.Path, _ => null) is { } path
            ? ByteString.FromText(path.Replace('\\', '/'))
            : null;
}
