using System.Text;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>
/// The global names that code could use, for completion and for the message about one that is not found. Hints are added after the
/// cache, since any file can change them.
/// </summary>
public sealed class KnownNames
{
    private readonly Exports[] exports;
    private readonly ComposerAutoloader autoloader;
    private readonly BuiltinLibrary builtins;
    private readonly Dictionary<(string Name, bool IsClass, bool IsImported), string> hints = [];

    internal KnownNames(IEnumerable<FileDeclarations> files, ComposerAutoloader autoloader, PhpVersion version) =>
        (exports, this.autoloader, builtins) = ([.. files.Select(file => file.Exports)], autoloader, new BuiltinLibrary(version));

    /// <summary>By the name without its namespace.</summary>
    public ILookup<string, Name> Classes =>
        field ??= ByShortName(
            exports
                .SelectMany(file => file.Classes.Select(each => each.Name))
                .Concat(autoloader.MappedClasses.Select(each => Name.Of(ByteString.FromText(each))))
                .Concat(builtins.ClassNames)
                .Where(each => !each.Text.Contains('@', StringComparison.Ordinal))
        );

    /// <summary>With the project's constants among them.</summary>
    public ILookup<string, Name> Functions => field ??= ByShortName(exports.SelectMany(file => file.Others).Concat(builtins.FunctionNames));

    private Likeness.Word[] ShortClasses => field ??= Likeness.Prepared(Classes.Select(each => each.Key));

    private Likeness.Word[] ShortFunctions => field ??= Likeness.Prepared(Functions.Select(each => each.Key));

    internal Issue WithHint(Issue issue)
    {
        var finding = issue.Finding;
        var isClass =
            finding.Kind
            is IssueKind.UndefinedClass
                or IssueKind.UndefinedDocblockClass
                or IssueKind.UndefinedAttributeClass
                or IssueKind.UndefinedTrait;
        if (!(isClass || finding.Kind is IssueKind.UndefinedFunction or IssueKind.UndefinedConstant))
            return issue;
        // These issues are also raised for a name that exists but is of the wrong sort, and for members.
        if (finding.Symbol is not { } missing || !finding.Message.EndsWith($" is named {missing}", StringComparison.Ordinal))
            return issue;
        var isImported =
            missing.Contains('\\', StringComparison.Ordinal) && finding.File.Bytes.AsSpan().IndexOf(Encoding.Latin1.GetBytes(missing)) >= 0;
        if (!hints.TryGetValue((missing, isClass, isImported), out var hint))
            hints[(missing, isClass, isImported)] = hint = HintFor(Name.Of(missing), isClass, isImported);
        return hint == "" ? issue : issue with { Finding = finding with { Message = finding.Message + hint } };
    }

    private static ILookup<string, Name> ByShortName(IEnumerable<Name> names) => names.Distinct().ToLookup(each => each.ShortText);

    /// <param name="isImported">The file spells the name out in full, so it means no namesake in an unrelated namespace.</param>
    private string HintFor(Name missing, bool isClass, bool isImported)
    {
        var vendor = isImported ? missing.Text[..(missing.Text.IndexOf('\\', StringComparison.Ordinal) + 1)] : "";
        var (names, written) = (isClass ? Classes : Functions, missing.ShortText);
        if (Closest(names[written], missing, vendor) is { } elsewhere)
            return isClass && !isImported ? $". Is \"use {elsewhere};\" missing?" : $". Did you mean \\{elsewhere}?";
        var near = Likeness.Nearest(written, isClass ? ShortClasses : ShortFunctions, Likeness.SlipsIn(written));
        return near is not null && Closest(names[near], missing, vendor) is { } meant ? $". Did you mean {meant}?" : "";
    }

    /// <summary>Of namesakes, the one whose namespace starts most like that of the missing name.</summary>
    private static Name? Closest(IEnumerable<Name> namesakes, Name missing, string prefix) =>
        namesakes
            .Where(each => each != missing && each.Text.StartsWith(prefix, StringComparison.Ordinal))
            .OrderByDescending(each => each.Text.AsSpan().CommonPrefixLength(missing.Text))
            .ThenBy(each => each.Text, StringComparer.Ordinal)
            .FirstOrDefault();
}
