using System.Text.RegularExpressions;

namespace Selah.Tests;

/// <summary>One fenced block, as a file of a case's project. To rewrite its code, replace <see cref="Lines"/> line for line.</summary>
/// <param name="FenceLine">The line of the Markdown file that opens the block.</param>
/// <param name="FixedLines">What --alter must make of <paramref name="Lines"/>.</param>
internal sealed partial record CaseFile(string Path, bool IsPhp, int FenceLine, string[] Lines, string[] FixedLines)
{
    /// <summary>What is analysed: a type comment becomes a trace.</summary>
    public string Text => Joined(Lines.Select(line => TypeComment().Replace(line, "/** @psalm-trace ${variable} */;")));

    public string FixedText => Joined(FixedLines);

    /// <summary>Each issue name and <c>$variable: type</c> that the comments give, with its line in <see cref="Text"/>.</summary>
    public IEnumerable<(int Line, string What)> Expectations =>
        Lines.SelectMany((line, index) => ExpectedOn(line).Select(what => (index + FirstLine, what)));

    /// <summary>Words of the reason for each fix that must be declined, with its line in <see cref="FixedText"/>.</summary>
    public IEnumerable<(int Line, string Words)> Declines =>
        FixedLines
            .Select((line, index) => (Line: index + FirstLine, Words: DeclinedComment().Match(line).Groups[1].Value))
            .Where(each => each.Words != "");

    private bool NeedsOpenTag => IsPhp && Lines.FirstOrDefault()?.StartsWith("<?", StringComparison.Ordinal) != true;

    private int FirstLine => NeedsOpenTag ? 2 : 1;

    /// <summary>The line of the Markdown file that holds a line of <see cref="Text"/>.</summary>
    public int MarkdownLine(int line) => FenceLine + 1 + line - FirstLine;

    private string Joined(IEnumerable<string> lines) => (NeedsOpenTag ? "<?php\n" : "") + string.Concat(lines.Select(line => line + "\n"));

    private static string[] ExpectedOn(string line) =>
        TypeComment().Match(line) is { Success: true } type
            ? [$"{type.Groups["variable"]}: {type.Groups["type"]}"]
            : ExpectComment().Match(line).Groups[1].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"(?<variable>\$\w+(->\w+)*);\s*// type: (?<type>.*\S)\s*$")]
    private static partial Regex TypeComment();

    [GeneratedRegex(@"(?://|\{\{--|<!--) expect: ([\w, ]*)")]
    private static partial Regex ExpectComment();

    [GeneratedRegex("// declined: (.*)$")]
    private static partial Regex DeclinedComment();
}
