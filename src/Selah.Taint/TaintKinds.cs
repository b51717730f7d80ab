using Selah.Analysis;

namespace Selah.Taint;

/// <summary>Numbers the kinds of taint, so that a set of them is a mask. A project's own kinds get the bits that are left.</summary>
public sealed class TaintKinds
{
    public const ulong Html = 1,
        HasQuotes = 1 << 1,
        Sql = 1 << 2,
        Shell = 1 << 3,
        Callable = 1 << 4,
        Include = 1 << 5,
        Eval = 1 << 6,
        Sleep = 1 << 7,
        Extract = 1 << 8,
        Header = 1 << 9,
        File = 1 << 11,
        Ssrf = 1 << 12,
        UserSecret = 1 << 17,
        SystemSecret = 1 << 18;

    public const ulong Input = UserSecret - 1,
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

    private readonly List<string> _names = [.. BuiltIn.Select(kind => kind.Name)];

    /// <summary>By bit. Not to be read while files are being checked.</summary>
    public IReadOnlyList<string> Names => _names;

    public static IssueKind IssueOf(int bit) => bit < BuiltIn.Length ? BuiltIn[bit].Issue : IssueKind.TaintedCustom;

    public ulong Parse(string name)
    {
        if (name is "input" or "tainted")
            return Input;
        if (name == "input_except_sleep")
            return Input & ~Sleep;
        lock (_names)
        {
            if (!_names.Contains(name))
                _names.Add(name);
            return 1UL << Math.Min(_names.IndexOf(name), 63);
        }
    }

    public string NameOf(int bit)
    {
        lock (_names)
            return _names[bit];
    }
}
