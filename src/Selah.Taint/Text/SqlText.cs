using System.Text.RegularExpressions;

namespace Selah.Taint;

/// <summary>What the constant parts of a text say about it as SQL.</summary>
internal static partial class SqlText
{
    /// <summary>Where a value lands that follows this text, which is taken to start outside quotes.</summary>
    public static Landing After(ReadOnlySpan<char> start)
    {
        char quote = '\0';
        for (ReadOnlySpan<char> rest = start; rest.IndexOfAny('\'', '"') is >= 0 and int next; rest = rest[(next + 1)..])
            quote = quote == '\0' ? rest[next] : quote == rest[next] ? '\0' : quote;
        if (quote != '\0')
            return Landing.Quoted;
        return start is [.., ' ' or '=' or '<' or '>' or '(' or ',' or '\n'] && WantsOperand().IsMatch(start) && Keyword().IsMatch(start)
            ? Landing.BareSql
            : Landing.Anywhere;
    }

    /// <summary>Splits a list at the commas that are outside quotes and parentheses.</summary>
    public static List<string> Items(string list)
    {
        List<string> items = [];
        (int start, int depth, bool isQuoted) = (0, 0, false);
        for (int i = 0; i < list.Length; i++)
        {
            isQuoted ^= list[i] == '\'';
            depth += isQuoted ? 0 : list[i] == '(' ? 1 : list[i] == ')' ? -1 : 0;
            if (list[i] != ',' || isQuoted || depth != 0)
                continue;
            items.Add(list[start..i]);
            start = i + 1;
        }
        return [.. items, list[start..]];
    }

    public static bool IsStatement(string text) => Statement().IsMatch(text);

    [GeneratedRegex(@"(?:[=<>(,]|\b(?:by|limit|offset|from|like|where|and|or))\s*\z", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex WantsOperand();

    // In capitals any keyword will do. In small letters, only those that prose does not use like this.
    [
        GeneratedRegex(
            @"\b(?:SELECT|UPDATE|WHERE|VALUES|LIMIT|AND|OR|SET|(?i:order by|group by|"
                + @"select .* from|where \S+ *(?:[=<>]|in\b|like\b)|insert into|update \S+ set))"
        )
    ]
    private static partial Regex Keyword();

    [
        GeneratedRegex(
            @"^\s*(?:SELECT\s.*\sFROM\s|INSERT\s+INTO\s|UPDATE\s+\S+\s+SET\s|DELETE\s+FROM\s|(?i:select\s.*\sfrom\s.*\swhere\s.*[=<>]))",
            RegexOptions.Singleline
        )
    ]
    private static partial Regex Statement();
}
