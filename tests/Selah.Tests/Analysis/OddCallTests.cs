using System.Text.RegularExpressions;

namespace Selah.Tests;

/// <summary>Rules for built-ins read arguments by position, and must survive calls that have other ones.</summary>
public sealed partial class OddCallTests
{
    private static readonly string[] Values = ["$_GET['a']", "[1, 'b' => 2]", "'text'", "1", "null", "fn ($x) => $x"];

    [Fact]
    public void No_call_of_a_built_in_with_a_rule_is_a_fault()
    {
        // A function has a rule if the source of the checker, the taint analysis or a pack names it.
        HashSet<string> named =
        [
            .. ((string[])["Selah.Analysis", "Selah.Taint", "Selah.Frameworks"])
                .SelectMany(project => Directory.EnumerateFiles(Path.Combine(Repository.Root, "src", project), "*", SearchOption.AllDirectories))
                .SelectMany(path => Word().Matches(File.ReadAllText(path)).Select(word => word.Value)),
        ];
        var declarations = File.ReadAllText(Path.Combine(Repository.Root, "src/Selah.Symbols/Builtins/Reflected/functions.phpstub"));
        Match[] functions = [.. Declaration().Matches(declarations).Where(each => named.Contains(each.Groups["name"].Value))];
        Assert.Contains(functions, each => each.Groups["name"].Value == "trim");

        using var project = new TemporaryProject().WithConfig();
        foreach (var (index, chunk) in functions.Chunk(50).Index())
            project.With($"src/{index}.php", "<?php\n" + string.Concat(chunk.SelectMany(Calls).Select(InEveryPosition)));
        var result = project.Run("--no-cache", "--output-format=count");

        Assert.True(result.Status == 2, result.Errors);
    }

    private static string InEveryPosition(string call) => $"function () {{ if ({call} > 0 || {call}) echo {call}; }};\n";

    private static IEnumerable<string> Calls(Match function)
    {
        string[] names = [.. Parameter().Matches(function.Groups["parameters"].Value).Select(each => each.Groups[1].Value)];
        IEnumerable<string> lists =
        [
            .. Enumerable.Range(0, names.Length + 2).Select(count => string.Join(", ", Enumerable.Range(count, count).Select(Value))),
            .. names.Select((name, i) => $"{name}: {Value(i)}"),
            .. names.Skip(1).Select((name, i) => $"{Value(1)}, {name}: {Value(i)}"),
            string.Join(", ", names.Select((name, i) => $"{name}: {Value(i)}").Reverse()),
            "unknown: 1",
            "...[]",
            "...$_GET",
            "[1], ...['a', 2]",
            "...",
        ];
        return lists.Select(list => $"{function.Groups["name"]}({list})");
    }

    private static string Value(int index) => Values[index % Values.Length];

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"function &?(?<name>\w+)\((?<parameters>.*)\)")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\$(\w+)")]
    private static partial Regex Parameter();
}
