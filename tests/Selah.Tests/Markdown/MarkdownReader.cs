namespace Selah.Tests;

/// <summary>Finds the cases of tests/markdown.</summary>
internal static class MarkdownReader
{
    private const string Fence = "```";
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "markdown");

    public static IEnumerable<string> Documents =>
        Directory
            .EnumerateFiles(Folder, "*.md", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "README.md")
            .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    public static MarkdownCase[] CasesOf(string document) => Parse(File.ReadAllLines(Path.Combine(Folder, document)));

    public static MarkdownCase[] Parse(string[] lines) =>
        [
            .. Blocks(lines)
                .GroupBy(block => block.HeadingLine)
                .SelectMany(section =>
                    section.Any(block => block.NamedFile is not null)
                        ?
                        [
                            [.. section],
                        ]
                        : section.Chunk(1)
                )
                .Select(CaseOf),
        ];

    private static IEnumerable<Block> Blocks(string[] lines)
    {
        var (heading, headingLine) = ("", 0);
        for (var index = 0; index < lines.Length; index++)
        {
            if (lines[index].StartsWith('#'))
                (heading, headingLine) = (lines[index].TrimStart('#', ' '), index);
            if (!lines[index].StartsWith(Fence, StringComparison.Ordinal))
                continue;
            var end = Array.IndexOf(lines, Fence, index + 1);
            if (end < 0)
                throw new FormatException($"The block on line {index + 1} is never closed.");
            var words = lines[index][Fence.Length..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var block = new Block(heading, headingLine, index + 1, words.FirstOrDefault(""), [.. words.Skip(1)], lines[(index + 1)..end]);
            if (block.IsPhp || block.NamedFile is not null)
                yield return block;
            index = end;
        }
    }

    private static MarkdownCase CaseOf(Block[] blocks)
    {
        var words = blocks.SelectMany(block => block.Words).Where(word => !word.StartsWith("file=", StringComparison.Ordinal));
        var byIsSetting = words.ToLookup(word => word[0] != '-' && word.Contains('=', StringComparison.Ordinal));
        var example = new MarkdownCase(
            blocks[0].Heading,
            [.. blocks.Select(FileOf)],
            [.. byIsSetting[true].Select(word => word.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1]))],
            [.. byIsSetting[false]]
        );
        if (example.Files.CountBy(file => file.Path).Any(same => same.Value > 1))
            throw new FormatException($"{example.Title}: Two blocks are the same file.");
        if (example.Settings.Length > 0 && example.Files.Any(file => file.Path == "psalm.xml"))
            throw new FormatException($"{example.Title}: The settings belong in the case's psalm.xml.");
        if (!example.IsFix && blocks.Any(block => block.Language == "diff"))
            throw new FormatException($"{example.Title}: A diff needs the arguments of --alter.");
        return example;
    }

    private static CaseFile FileOf(Block block)
    {
        return new CaseFile(block.NamedFile ?? "case.php", block.IsPhp, block.FenceLine, Without('+'), Without('-'));

        string[] Without(char mark) =>
            block.Language == "diff"
                ? [.. block.Lines.Where(line => !line.StartsWith(mark)).Select(line => line == "" ? "" : line[1..])]
                : block.Lines;
    }

    private sealed record Block(string Heading, int HeadingLine, int FenceLine, string Language, string[] Words, string[] Lines)
    {
        public bool IsPhp => Language is "php" or "diff";

        public string? NamedFile => Array.Find(Words, word => word.StartsWith("file=", StringComparison.Ordinal))?["file=".Length..];
    }
}
