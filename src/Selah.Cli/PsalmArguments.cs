using System.CommandLine;
using System.Text.RegularExpressions;

namespace Selah.Cli;

/// <summary>Rewrites a command line from any spelling that Psalm 4 to 7 takes to the one that <see cref="Flags"/> parses.</summary>
internal sealed partial class PsalmArguments
{
    /// <summary>These tune PHP, parts of Psalm's cache, its output or its online services, or ask for what is always done.</summary>
    public static readonly string[] WithoutEffect =
    [
        "--add-newline-between-docblock-annotations",
        "--debug-emitted-issues",
        "--diff",
        "--diff-methods",
        "--disable-extension",
        "--disable-xdebug",
        "--force-jit",
        "--in-memory",
        "--include-php-versions",
        "--long-progress",
        "--memory-limit",
        "--no-file-cache",
        "--no-reference-cache",
        "--no-reflection-cache",
        "--no-suggestions",
        "--scan-threads",
        "--shepherd",
        "--stdio",
        "--use-extended-diagnostic-codes",
        "--use-ini-defaults",
        "--verbose",
    ];

    /// <summary>The run is of use without these, but whoever gave one would miss its effect.</summary>
    private static readonly string[] Unserved =
    [
        "--disable-on-change",
        "--enable-autocomplete",
        "--enable-code-actions",
        "--enable-provide-definition",
        "--enable-provide-diagnostics",
        "--enable-provide-hover",
        "--enable-provide-signature-help",
        "--generate-json-map",
        "--generate-stubs",
        "--on-change-debounce-ms",
        "--on-open-debounce-ms",
        "--show-diagnostic-warnings",
    ];

    /// <summary>These ask for another job than a check, so going on would report a success that is none.</summary>
    private static readonly string[] OtherTools = ["--refactor", "--review", "--tcp", "--tcp-server"];

    private static readonly string[] TakeNextWord =
    [
        "--disable-extension",
        "--generate-json-map",
        "--generate-stubs",
        "--memory-limit",
        "--scan-threads",
    ];

    private readonly List<(Option? Option, string[] Words)> kept = [];
    private readonly List<string> warnings = [];

    public PsalmArguments(IReadOnlyList<string> arguments, Command command)
    {
        Queue<string> rest = new([.. arguments.TakeWhile(word => word != "--").SelectMany(Unbundled), .. arguments.SkipWhile(word => word != "--")]);
        while (rest.TryDequeue(out var word))
        {
            var (name, value) = word.Split('=', 2) is [var before, var after] ? (before, after) : (word, null);
            if (word == "--")
            {
                kept.Add((null, [word, .. rest]));
                rest.Clear();
            }
            else if (command.Options.FirstOrDefault(each => each.Name == name || each.Aliases.Contains(name)) is { } option)
                Keep(option, value ?? NextValue(rest, option));
            else if (OtherTools.Contains(name))
                Refusal ??= $"{name} belongs to a part of Psalm that Selah does not have, so nothing was done.";
            else if (!WithoutEffect.Contains(name) && !Unserved.Contains(name))
                kept.Add((null, [word]));
            else if (value is null && TakeNextWord.Contains(name) && rest.TryPeek(out var next) && !next.StartsWith("--", StringComparison.Ordinal))
                rest.Dequeue();
            if (Unserved.Contains(name))
                warnings.Add($"{name} has no effect in Selah.");
        }
    }

    public string[] Words => [.. kept.SelectMany(each => each.Words)];
    public IReadOnlyList<string> Warnings => warnings;
    public string? Refusal { get; private set; }

    /// <summary><c>-mc=a.xml</c> and <c>-mca.xml</c> are <c>-m -c=a.xml</c>.</summary>
    private static IEnumerable<string> Unbundled(string word) =>
        ShortFlags().Match(word) is { Success: true, Groups: var parts }
            ?
            [
                .. parts["switches"].Value.Select(letter => $"-{letter}"),
                .. parts["name"].Success ? [$"-{parts["name"]}{(parts["value"].Length > 0 ? "=" : "")}{parts["value"]}"] : Array.Empty<string>(),
            ]
            : [word];

    private static string? NextValue(Queue<string> rest, Option option) =>
        rest.TryPeek(out var next)
        && (option is Option<bool> ? bool.TryParse(next, out _) : option.Arity.MaximumNumberOfValues > 0 && !next.StartsWith('-'))
            ? rest.Dequeue()
            : null;

    // A script's flags are often followed by its caller's, and then the last one counts.
    private void Keep(Option option, string? value)
    {
        if (option is not Option<string[]>)
            kept.RemoveAll(each => each.Option == option);
        value = (option, value?.ToLowerInvariant()) switch
        {
            (Option<bool>, "1" or "yes" or "on" or "auto" or "always" or "") => "true",
            (Option<bool>, "0" or "no" or "off") => "false",
            _ => value,
        };
        if ((option.Name, value) is not ("--threads", "auto"))
            kept.Add((option, [string.IsNullOrEmpty(value) ? option.Name : $"{option.Name}={value}"]));
    }

    [GeneratedRegex("^-(?=.)(?<switches>[mhvi]*)((?<name>[cfr])=?(?<value>.*))?$")]
    private static partial Regex ShortFlags();
}
