using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Selah.Workspace;

public enum Severity : byte
{
    Suppressed,
    Info,
    Error,
}

/// <summary>What the configuration says about one issue: a severity for everywhere, and exceptions to it.</summary>
public sealed record IssueHandler(Severity? Severity, IReadOnlyList<HandlerRule> Rules);

/// <param name="Symbols">Names of classes, members, functions or variables, in which <c>*</c> stands for anything, or regular expressions.</param>
/// <param name="Line">Its line in the configuration.</param>
public sealed record HandlerRule(Severity Severity, FileSet Files, IReadOnlyList<string> Symbols, int Line)
{
    public bool Names(string? symbol) => symbol is not null && Symbols.Any(pattern => Matches(pattern, symbol.TrimStart('$')));

    /// <summary>Null unless it stands between the delimiters of a regular expression.</summary>
    internal static string? ExpressionIn(string pattern) =>
        pattern is ['/' or '#' or '~', ..] && pattern.LastIndexOf(pattern[0]) is > 0 and var end ? pattern[1..end] : null;

    // A member is named with its class or without.
    private static bool Matches(string pattern, string symbol)
    {
        if (ExpressionIn(pattern) is { } expression)
            return Regex.IsMatch(symbol, expression, RegexOptions.IgnoreCase);
        if (pattern.Contains('*'))
            return FileSystemName.MatchesSimpleExpression(pattern.Replace('\\', '/'), symbol.Replace('\\', '/'));
        return symbol.Equals(pattern, StringComparison.OrdinalIgnoreCase) || symbol.EndsWith("::" + pattern, StringComparison.OrdinalIgnoreCase);
    }
}
