using System.Text;
using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Tests;

/// <summary>What a comment says of its line.</summary>
/// <param name="Sort">The comment's first word: <c>expect</c>, <c>info</c>, <c>low</c>, <c>type</c>, <c>message</c> or <c>at</c>.</param>
internal readonly record struct Expectation(int Line, string Sort, string What);

/// <summary>One fenced block, as a file of a case's project.</summary>
/// <param name="FenceLine">The line of the Markdown file that opens the block.</param>
/// <param name="FixedLines">What --alter must make of <paramref name="Lines"/>.</param>
internal sealed partial record CaseFile(string Path, bool IsPhp, int FenceLine, string[] Lines, string[] FixedLines)
{
    /// <summary>What is analysed: a statement with a type comment becomes a trace.</summary>
    public string Text => Expectations.Any(each => each.Sort == "type") ? WithTraces() : Joined(Lines);

    public string FixedText => Joined(FixedLines);

    /// <summary>With their lines in <see cref="Text"/>.</summary>
    public IEnumerable<Expectation> Expectations =>
        from numbered in Lines.Index()
        from comment in Comment().Matches(numbered.Item)
        let sort = comment.Groups["sort"].Value
        from what in sort is "expect" or "info" or "low" ? IssueNames(comment.Groups["what"].Value) : [comment.Groups["what"].Value]
        select new Expectation(numbered.Index + FirstLine, sort, what);

    /// <summary>Words of the reason for each fix that must be declined, with its line in <see cref="FixedText"/>.</summary>
    public IEnumerable<(int Line, string Words)> Declines =>
        FixedLines
            .Select((line, index) => (Line: index + FirstLine, Words: DeclinedComment().Match(line).Groups[1].Value))
            .Where(each => each.Words != "");

    private bool NeedsOpenTag => IsPhp && Lines.FirstOrDefault()?.StartsWith("<?", StringComparison.Ordinal) != true;

    private int FirstLine => NeedsOpenTag ? 2 : 1;

    /// <summary>The line of the Markdown file that holds a line of <see cref="Text"/>.</summary>
    public int MarkdownLine(int line) => FenceLine + 1 + line - FirstLine;

    /// <summary>The code as it is written.</summary>
    public SyntaxTree Parse() => SyntaxTree.Parse(new SourceFile(Path, Encoding.UTF8.GetBytes(Joined(Lines))), PhpVersion.Latest);

    /// <summary>The file with edits, which must not overlap, to the text of <see cref="Parse"/>.</summary>
    public CaseFile With(IEnumerable<(Span Span, string Text)> edits) =>
        this with
        {
            Lines = Edited(edits).Split('\n')[(FirstLine - 1)..^1],
        };

    private string Edited(IEnumerable<(Span Span, string Text)> edits)
    {
        var text = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Joined(Lines)));
        foreach (var (span, replacement) in edits.OrderBy(edit => (edit.Span.Start, edit.Span.End)).Reverse())
            text = text[..span.Start] + replacement + text[span.End..];
        return Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(text));
    }

    private string WithTraces()
    {
        var tree = Parse();
        var byLine = tree.Statements.Find<ExpressionStatement>().ToLookup(statement => tree.File.LineOf(statement.Start));
        return Edited(
            Expectations
                .Where(each => each.Sort == "type")
                .Select(each =>
                    byLine[each.Line].MaxBy(statement => statement.End)
                    ?? throw new FormatException($"The type comment on line {MarkdownLine(each.Line)} needs an expression as a statement.")
                )
                .Select(statement =>
                    statement.Expression is Variable { Name.Text: not ['_', ..] } variable
                        ? (statement.Span, $"/** @psalm-trace ${variable.Name} */;")
                        : (new Span(statement.Start, statement.Start), "/** @psalm-trace $_ */ $_ = ")
                )
        );
    }

    private string Joined(IEnumerable<string> lines) => (NeedsOpenTag ? "<?php\n" : "") + string.Concat(lines.Select(line => line + "\n"));

    private static string[] IssueNames(string list) => [.. NameList().Match(list).Value.Split(',', StringSplitOptions.TrimEntries)];

    [GeneratedRegex(@"(?://|\{\{--|<!--|\{#) (?<sort>expect|info|low|type|message|at): (?<what>.*?\S)(?= // |\s*$)")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\w+(, *\w+)*")]
    private static partial Regex NameList();

    [GeneratedRegex("// declined: (.*)$")]
    private static partial Regex DeclinedComment();
}
