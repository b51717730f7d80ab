using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Tests of how a text starts, of what it does not contain, and of the host of a URL.</summary>
internal static class TextChecks
{
    private const long HostComponent = 1;

    /// <summary>What it shows that a text starts with another, and that it does not.</summary>
    public static Vetting[] Prefix(BodyFlows body, Expr subject, Expr prefix)
    {
        // A path that has been resolved has no dots left, so its start says which folder it is in.
        if (Resolved(body, subject) is { } written)
            return [new Vetting(subject, true, ~(TaintKinds.Path | TaintKinds.Scheme)), new Vetting(written, true, ~TaintKinds.Path)];
        string start = body.Texts.ShapeOf(prefix);
        if (
            start is [TextFlows.Hole, ..]
            && subject is Variable
            && body.Body.Statements.Find<FunctionCall>().Exists(call => Guards.NameOf(call) == "realpath")
        )
            return [new Vetting(subject, true, ~TaintKinds.Path)];
        return start == "//" ? [new Vetting(subject, false, ~TaintKinds.Slashes)] : [new Vetting(subject, true, KindsAfter(start))];
    }

    /// <summary>What is left in a text that starts like this. One that starts with a setting is taken to be on that setting's host.</summary>
    public static ulong KindsAfter(string start) => start is [TextFlows.Hole] ? ~TaintKinds.Host
        : start.StartsWith("data:", StringComparison.Ordinal) ? ~(TaintKinds.File | TaintKinds.Ssrf)
        : Urls.After(start).Change().Kept;

    /// <summary>What is left in a text without any of these pieces.</summary>
    public static ulong KindsWithout(IEnumerable<string?> pieces) =>
        pieces.Aggregate(TaintKinds.All, (kinds, piece) =>
            kinds & piece switch
            {
                ".." or "." => ~TaintKinds.Path,
                "/" => ~(TaintKinds.Path | TaintKinds.Redirect),
                "//" => ~TaintKinds.Redirect,
                "://" or ":" => ~TaintKinds.Scheme,
                "\n" => ~TaintKinds.HeaderLine,
                "(" or ")" => ~TaintKinds.Ldap,
                "<" => ~(TaintKinds.Tags | TaintKinds.TagsAndQuotes),
                "\"" => ~TaintKinds.DoubleQuotes,
                "'" => ~TaintKinds.SqlSyntax,
                _ => TaintKinds.All,
            }
        );

    public static Vetting[] Modelled(BodyFlows body, CheckForm form, Expr subject, Expr other, FlowNode? value) =>
        form switch
        {
            CheckForm.Among => [new Vetting(subject, true) { List = value.Elements() }],
            CheckForm.KeyOf => [new Vetting(subject, true) { List = value.At(PathKeys.Keys) }],
            CheckForm.StartsWith => Prefix(body, subject, other),
            CheckForm.Contains => [new Vetting(subject, false, KindsWithout(Pieces(body, other)))],
            _ => PatternOf(body, other) is { } pattern
                ? [new Vetting(subject, true, pattern.KindsLeftByMatch), new Vetting(subject, false, pattern.KindsLeftByAbsence)]
                : body.Texts.ShapeOf(other) is [TextFlows.Hole] ? [new Vetting(subject, true) { Doubt = Doubt.Matched }]
                : [],
        };

    /// <summary>What is put into a class of characters at run time is taken to be plain ones.</summary>
    public static Pattern? PatternOf(BodyFlows body, Expr regex)
    {
        string[] pieces = body.Texts.ShapeOf(regex).Split(TextFlows.Hole);
        bool isKnown = pieces[..^1].All(piece => piece.LastIndexOf('[') > piece.LastIndexOf(']'));
        return isKnown ? Pattern.Parse(string.Join('a', pieces)) : null;
    }

    /// <summary>The constant texts that an argument is or lists.</summary>
    public static IEnumerable<string?> Pieces(BodyFlows body, Expr argument) =>
        body.TypeOf(argument)?.Single is ArrayAtom list ? list.Fields.Select(field => field.Type.StringValue) : [body.Texts.ShapeOf(argument)];

    /// <summary>What is left of a text in which each of some constant pieces is replaced.</summary>
    /// <remarks>A piece must be one character, as the halves of a longer one may form it again. Two dots count, as they do for a test.</remarks>
    public static ulong KindsAfterReplacing(IEnumerable<(string? Piece, string? By)> pairs) =>
        pairs.Aggregate(TaintKinds.All, (kinds, pair) =>
            kinds & pair switch
            {
                ("'", "''") => ~TaintKinds.SqlSyntax,
                ("'", @"\'") => ~(TaintKinds.SqlSyntax | TaintKinds.BareHtml),
                (".." or [_], { } other) when !other.Contains(pair.Piece, StringComparison.Ordinal) => KindsWithout([pair.Piece]),
                _ => TaintKinds.All,
            }
        );

    /// <summary>What it shows that a position or a piece of a text equals something; null if the subject is neither.</summary>
    public static Vetting[]? Compared(BodyFlows body, Expr subject, Expr other, bool isStrict)
    {
        PhpType? value = body.TypeOf(other);
        if (subject is ArrayFetch { Index: IntLiteral { Value: 0 or 1 } index } letter && value?.StringValue == "/")
            return index.Value == 0 ? Prefix(body, letter.Array, other) : [new Vetting(letter.Array, false, ~TaintKinds.Slashes)];
        if (subject is not FunctionCall call || body.Calls.ArgumentAt(call, 0) is not { } text || body.Calls.ArgumentAt(call, 1) is not { } second)
            return null;
        bool isFalse = isStrict && value?.Kinds == Kinds.False;
        return Guards.NameOf(call) switch
        {
            "strpos" or "stripos" or "mb_strpos" or "strrpos" when isFalse => [new Vetting(text, true, KindsWithout(Pieces(body, second)))],
            "strpos" or "stripos" or "mb_strpos" when isStrict && value?.IntValue == 0 => Prefix(body, text, second),
            "strncmp" or "strncasecmp" when value?.IntValue == 0 => Prefix(body, text, second),
            "substr" or "mb_substr" when second is IntLiteral { Value: 0 } && call.Arguments.Length == 3 => Prefix(body, text, other),
            _ => null,
        };
    }

    /// <summary>The URL whose host an expression is, by <c>parse_url</c> or by an object in the manner of PSR-7.</summary>
    public static Expr? UrlOfHost(BodyFlows body, Expr host)
    {
        host = TextParts.Untidied(body.Writes.Origin(TextParts.Untidied(host)));
        return (host is Binary { Operator: BinaryOperator.Coalesce } fallback ? fallback.Left : host) switch
        {
            FunctionCall call when Guards.NameOf(call) == "parse_url"
            && body.Calls.ArgumentAt(call, 1) is { } part
            && body.TypeOf(part)?.IntValue == HostComponent =>
                body.Calls.ArgumentAt(call, 0),
            ArrayFetch { Index: StringLiteral { Value: "host" } } fetch when body.Writes.Origin(fetch.Array) is FunctionCall call
            && Guards.NameOf(call) == "parse_url" =>
                body.Calls.ArgumentAt(call, 0),
            MethodCall { Name: Identifier { Name.Text: "getHost" or "host" }, Arguments: [] } getter
                when body.Writes.Origin(getter.Object) is CallExpr { Arguments: [var url] } => url.Value,
            _ => null,
        };
    }

    private static Expr? Resolved(BodyFlows body, Expr path) =>
        TextParts.Untidied(body.Writes.Origin(TextParts.Untidied(path))) is FunctionCall { Arguments: [var written] } call
        && Guards.NameOf(call) == "realpath"
            ? written.Value
            : null;
}
