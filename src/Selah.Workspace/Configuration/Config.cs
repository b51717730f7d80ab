using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>What psalm.xml says, with the defaults of the team's Psalm. All paths are absolute.</summary>
public sealed record Config(string BaseDirectory)
{
    /// <summary>Null when there is no configuration file.</summary>
    public string? Path { get; init; }

    /// <summary>Differs whenever the file, or one that it includes, says something else.</summary>
    public string Text { get; init; } = "";

    /// <summary>The file, and those that it includes.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>About the names in it that are accepted and do nothing.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null when nothing is to be cached.</summary>
    public string? CacheDirectory { get; init; }
    public bool NoCache { get; init; }

    /// <summary>Null where nothing shows that the project uses Psalm; the defaults are then those of Psalm 7.</summary>
    public TeamPsalm? Psalm { get; init; }

    /// <summary>Taint is followed although the team's Psalm would not follow it.</summary>
    public bool TaintIsUnasked { get; init; }

    /// <summary>With <c>runTaintAnalysis="true"</c>, a Psalm before 7 reports nothing else.</summary>
    public bool IsForTaintAlone { get; init; }

    /// <summary>Where <c>selah migrate</c> records what Psalm's baseline does not cover. The file may not exist.</summary>
    public string OwnBaseline => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? BaseDirectory, "selah-baseline.xml");

    public FileSet ProjectFiles { get; init; } = FileSet.Empty;
    public FileSet ExtraFiles { get; init; } = FileSet.Empty;
    public FileSet TaintIgnoredFiles { get; init; } = FileSet.Empty;
    public FileSet UnenteredIncludes { get; init; } = FileSet.Empty;
    public IReadOnlyList<string> Stubs { get; init; } = [];
    public IReadOnlyList<string> FileExtensions { get; init; } = [".php"];

    /// <summary>The Psalm plugins that it names, whether or not they are run.</summary>
    public IReadOnlyList<string> PluginClasses { get; init; } = [];
    public IReadOnlyList<PluginSource> Plugins { get; init; } = [];

    /// <summary>Plugins are asked for edits.</summary>
    public bool PluginsAlterCode { get; init; }
    public string PhpBinary { get; init; } = "php";
    public string? Autoloader { get; init; }
    public string? ErrorBaseline { get; init; }
    public int ErrorLevel { get; init; } = 2;
    public int? Threads { get; init; }
    public PhpVersion? PhpVersion { get; init; }
    public bool? ReportMixedIssues { get; init; }
    public bool ReportInfo { get; init; } = true;
    public bool StopOnFirstError { get; init; }
    public bool FindUnusedBaselineEntry { get; init; } = true;
    public bool FindUnusedIssueHandlerSuppression { get; init; } = true;
    public IReadOnlyDictionary<IssueKind, IssueHandler> IssueHandlers { get; init; } = new Dictionary<IssueKind, IssueHandler>();
    public IReadOnlyDictionary<string, IssueHandler> PluginIssueHandlers { get; init; } = new Dictionary<string, IssueHandler>();
    public AnalysisSettings Analysis { get; init; } = new();
    public SymbolSettings Symbols { get; init; } = new();
}
