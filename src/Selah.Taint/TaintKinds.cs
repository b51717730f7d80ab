using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Numbers the kinds of taint, so that a set of them is a mask. A project's own kinds get the bits that are left.
/// </summary>
/// <remarks>
/// Some kinds are families. <c>sql</c> is "may hold a quote" and "may hold a space": an escape removes only the first, and the second
/// brings it back if the text lands outside quotes. No sink looks for such a <see cref="Latent"/> member.
/// </remarks>
public sealed class TaintKinds
{
    public const ulong Tags = 1,
        Quotes = 1 << 1,
        SqlSyntax = 1 << 2,
        Shell = 1 << 3,
        Callable = 1 << 4,
        Include = 1 << 5,
        Eval = 1 << 6,
        Sleep = 1 << 7,
        Extract = 1 << 8,
        HeaderLine = 1 << 9,
        Cookie = 1 << 10,
        File = 1 << 11,
        Ssrf = 1 << 12,
        Ldap = 1 << 13,
        Unserialize = 1 << 15,
        UserSecret = 1 << 17,
        SystemSecret = 1 << 18;

    /// <summary>The text may start with a scheme, or with the two slashes of a URL that has none.</summary>
    public const ulong Scheme = 1 << 19,
        Slashes = 1 << 20;

    /// <summary>A quote of the text has ended the attribute that it landed in.</summary>
    public const ulong BrokenOut = 1 << 21;

    public const ulong BareSql = 1 << 22,
        BareHtml = 1 << 23,
        DoubleQuotes = 1 << 24,
        TagsAndQuotes = 1 << 25,
        Latent = BareSql | BareHtml | DoubleQuotes | TagsAndQuotes;

    public const ulong Html = Tags | BareHtml | TagsAndQuotes,
        HasQuotes = Quotes | DoubleQuotes | TagsAndQuotes | BrokenOut,
        Sql = SqlSyntax | BareSql,
        Redirect = Scheme | Slashes,
        Header = HeaderLine | Redirect,
        Path = File | Include,
        Host = Redirect | Ssrf;

    public const ulong Input = (UserSecret - 1) | Redirect | BrokenOut | Latent,
        Secret = UserSecret | SystemSecret,
        All = ulong.MaxValue;

    /// <summary>All that a number can still carry: it may be too large, or be a secret.</summary>
    public const ulong OfNumbers = Sleep | Secret;

    private static readonly (string Name, IssueKind Issue)[] BuiltIn =
    [
        ("html", IssueKind.TaintedHtml),
        ("has_quotes", IssueKind.TaintedTextWithQuotes),
        ("sql", IssueKind.TaintedSql),
        ("shell", IssueKind.TaintedShell),
        ("callable", IssueKind.TaintedCallable),
        ("include", IssueKind.TaintedInclude),
        ("eval", IssueKind.TaintedEval),
        ("sleep", IssueKind.TaintedSleep),
        ("extract", IssueKind.TaintedExtract),
        ("header", IssueKind.TaintedHeader),
        ("cookie", IssueKind.TaintedCookie),
        ("file", IssueKind.TaintedFile),
        ("ssrf", IssueKind.TaintedSSRF),
        ("ldap", IssueKind.TaintedLdap),
        ("xpath", IssueKind.TaintedXpath),
        ("unserialize", IssueKind.TaintedUnserialize),
        ("llm_prompt", IssueKind.TaintedLlmPrompt),
        ("user_secret", IssueKind.TaintedUserSecret),
        ("system_secret", IssueKind.TaintedSystemSecret),
    ];

    // These start with a colon, which no annotation's word does.
    private static readonly string[] Members =
        [":scheme", ":slashes", ":broken-out", ":bare-sql", ":bare-html", ":double-quotes", ":tags-and-quotes"];

    private readonly List<string> _names = [.. BuiltIn.Select(kind => kind.Name), .. Members];

    /// <summary>By bit. Not to be read while files are being checked.</summary>
    public IReadOnlyList<string> Names => _names;

    public static IssueKind IssueOf(int bit) => bit < BuiltIn.Length ? BuiltIn[bit].Issue : IssueKind.TaintedCustom;

    /// <summary>The kinds under whose names these are reported.</summary>
    internal static ulong Reported(ulong kinds) =>
        (kinds & ~(Latent | Redirect | BrokenOut)) | ((kinds & Redirect) == 0 ? 0 : HeaderLine) | ((kinds & BrokenOut) == 0 ? 0 : Quotes);

    /// <summary>The kinds that are reported under this one's name.</summary>
    internal static ulong ReportedAs(int bit) =>
        (1UL << bit) switch
        {
            HeaderLine => Header,
            Quotes => Quotes | BrokenOut,
            var other => other,
        };

    /// <summary>These kinds as text has them that has not landed anywhere yet.</summary>
    internal static ulong Unplaced(ulong kinds) => kinds & ~BrokenOut & ~((kinds & (Tags | Quotes)) == (Tags | Quotes) ? 0 : TagsAndQuotes);

    public ulong Parse(string name) =>
        name switch
        {
            "input" or "tainted" => Input,
            "input_except_sleep" => Input & ~Sleep,
            "html" => Html,
            "has_quotes" => HasQuotes,
            "sql" => Sql,
            "header" => Header,
            ":tags" => Tags | TagsAndQuotes,
            ":sql-quotes" => SqlSyntax,
            ":redirect" => Redirect,
            ":header-line" => HeaderLine,
            _ => Numbered(name),
        };

    public string NameOf(int bit)
    {
        lock (_names)
            return _names[bit];
    }

    private ulong Numbered(string name)
    {
        lock (_names)
        {
            if (!_names.Contains(name))
                _names.Add(name);
            return 1UL << Math.Min(_names.IndexOf(name), 63);
        }
    }
}
