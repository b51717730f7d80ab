using System.CommandLine;

namespace Selah.Cli;

/// <summary>What <c>--help</c> prints: the commands, then the options by task.</summary>
internal static class Help
{
    private const string Commands = """
        Selah checks a PHP project for type errors, tainted input and unused code.

        Commands:
          selah [options] [paths]     Check the project, or these files and folders
          selah explain [IssueName]   Say what an issue means
          selah migrate               Finish a move from Psalm
          selah --version, --help
        """;

    public static string Of((string Task, Option[] Options)[] groups) =>
        string.Join(
            "\n\n",
            groups
                .Select(group => $"{group.Task}:\n{string.Join('\n', group.Options.Where(each => !each.Hidden).Select(Line))}")
                .Prepend(Commands.ReplaceLineEndings("\n"))
        );

    private static string Line(Option option)
    {
        var value = option is Option<bool> ? "" : option.Arity is { MinimumNumberOfValues: 0, MaximumNumberOfValues: 1 } ? "[=…]" : "=…";
        var spelling = string.Join(", ", option.Aliases.Where(alias => alias.Length == 2).Append(option.Name + value));
        return $"  {spelling,-28}  {option.Description}";
    }
}
