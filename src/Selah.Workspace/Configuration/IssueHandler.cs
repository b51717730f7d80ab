using System.IO.Enumeration;

namespace Selah.Workspace;

public enum Severity : byte
{
    Suppressed,
    Info,
    Error,
}

/// <summary>What the configuration says about one issue: a severity for everywhere, and exceptions to it.</summary>
public sealed record IssueHandler(Severity? Severity, IReadOnlyList<HandlerRule> Rules);

/// <param name="Symbols">Names of classes, members, functions or variables, in which <c>*</c> stands for anything.</param>
/// <param name="Line">Its line in the configuration.</param>
public sealed record HandlerRule(Severity Severity, FileSet Files, IReadOnlyList<string> Symbols, int Line)
{
    public bool Names(string? symbol) => symbol is not null && Symbols.Any(pattern => Matches(pattern, symbol.TrimStart('$')));

    // A member is named with its class or without.
    private static bool Matches(string pattern, string symbol)
    {
        if (pattern.Contains('*'))
            return FileSystemName.MatchesSimpleExpression(pattern.Replace('\\', '/'), symbol.Replace('\\', '/'));
        return symbol.Equals(pattern, StringComparison.OrdinalIgnoreCase) || symbol.EndsWith("::" + pattern, StringComparison.OrdinalIgnoreCase);
    }
}
