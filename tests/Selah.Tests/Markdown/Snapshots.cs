using Selah.Workspace;

namespace Selah.Tests;

/// <summary>
/// What a case does not state of its findings: their wording, the text that baselines match on, and the steps of a trace. Each document has
/// that in a file of its own, so a change to any of it shows in review.
/// </summary>
internal static class Snapshots
{
    private const string Update = "UPDATE_SNAPSHOTS";

    public static string LineOf(Issue issue, string root)
    {
        var text = issue.SelectedText.Split('\n') is [var first, _, ..] ? first + "…" : issue.SelectedText;
        var detail = issue.Finding.Trace is { } trace
            ? string.Join(" → ", trace.Steps.Select(step => $"{step.Role.ToString()[..2]}:{step.Label}")) + $" ({trace.Doubt ?? trace.EntryType})"
            : issue.Message.Replace(root, "", StringComparison.Ordinal);
        return $"{issue.Name} `{text}` {detail}".ReplaceLineEndings(" ").TrimEnd();
    }

    public static void Compare(string document, IEnumerable<string> lines)
    {
        var path = Path.Combine(Repository.Root, "tests", "snapshots", Path.ChangeExtension(document, ".txt"));
        string[] actual = [.. lines];
        if (Environment.GetEnvironmentVariable(Update) == "1" && actual is not [])
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, string.Concat(actual.Select(line => line + '\n')));
        }
        var stored = File.Exists(path) ? File.ReadAllLines(path) : [];
        var changes = stored.Except(actual).Select(line => "- " + line).Concat(actual.Except(stored).Select(line => "+ " + line));
        Assert.True(
            stored.SequenceEqual(actual),
            $"The findings of {document} read differently. If that is meant, set {Update}=1.\n{string.Join('\n', changes)}"
        );
    }
}
