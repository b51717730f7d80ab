using System.Text.RegularExpressions;

namespace Selah.Tests;

/// <summary>
/// A fenced PHP block under a heading. <c>// expect: A, B</c> names every issue of its line, <c>$x; // type: T</c> gives
/// a variable's type there, and <c>name=value</c> words after <c>```php</c> are attributes of psalm.xml.
/// </summary>
internal sealed partial class MarkdownCase(string title, int fenceLine, string[] attributes, string[] lines)
{
    public string Title { get; } = title;

    public string Config
    {
        get
        {
            Dictionary<string, string> values = new()
            {
                ["errorLevel"] = "1",
                ["findUnusedCode"] = "false",
                ["ensureOverrideAttribute"] = "false",
            };
            foreach (var pair in attributes.Select(attribute => attribute.Split('=')))
                values[pair[0]] = pair[1];
            return $"<psalm {string.Join(' ', values.Select(each => $"{each.Key}=\"{each.Value}\""))}><projectFiles><file name=\"case.php\"/></projectFiles></psalm>";
        }
    }

    /// <summary>Padded so that its line numbers are those of the Markdown file.</summary>
    public string Code
    {
        get
        {
            var body = string.Join('\n', lines.Select(line => TypeComment().Replace(line, "/** @psalm-trace ${variable} */;")));
            var padding = new string('\n', fenceLine);
            return body.StartsWith("<?php", StringComparison.Ordinal) ? body.Insert("<?php".Length, padding) : $"<?php{padding}{body}";
        }
    }

    public IEnumerable<string> Expectations =>
        lines.SelectMany(
            (line, index) =>
                (
                    TypeComment().Match(line) is { Success: true } type
                        ? [$"{type.Groups["variable"]}: {type.Groups["type"]}"]
                        : ExpectComment()
                            .Match(line)
                            .Groups[1]
                            .Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                ).Select(expectation => $"line {fenceLine + index + 1}: {expectation}")
        );

    public static IEnumerable<MarkdownCase> In(string path)
    {
        var lines = File.ReadAllLines(path);
        var heading = "";
        for (var index = 0; index < lines.Length; index++)
        {
            if (lines[index].StartsWith('#'))
                heading = lines[index].TrimStart('#', ' ');
            if (lines[index].Split(' ', StringSplitOptions.RemoveEmptyEntries) is not ["```php", .. var attributes])
                continue;
            var end = Array.IndexOf(lines, "```", index);
            yield return new MarkdownCase($"{heading} (line {index + 1})", index + 1, attributes, lines[(index + 1)..end]);
            index = end;
        }
    }

    [GeneratedRegex(@"(?<variable>\$\w+(->\w+)*);\s*// type: (?<type>.*\S)\s*$")]
    private static partial Regex TypeComment();

    [GeneratedRegex("// expect: (.*)$")]
    private static partial Regex ExpectComment();
}
