using Selah.Analysis;

namespace Selah.Workspace;

/// <summary>Gives each finding its severity, from the issue handlers and then from the error level.</summary>
internal sealed class IssuePolicy(Project project) : IIssuePolicy
{
    private readonly Config config = project.Config;

    private readonly bool isApplication = project.Frameworks.Any(each =>
        each.ApplicationFile is { } file && Disk.IsFile(Path.Combine(project.Config.BaseDirectory, file))
    );

    public bool TracksRuleUse => config.FindUnusedIssueHandlerSuppression && project.IsWhole;

    public bool IsReported(IssueKind kind, string path)
    {
        if (IsShown(SeverityOf(kind, path, null, out var rule)) || (rule is not null && TracksRuleUse))
            return true;
        return config.IssueHandlers.TryGetValue(kind, out var handler) && handler.Rules.Any(each => each.Symbols.Count > 0);
    }

    public bool IsShown(Severity severity) => severity == Severity.Error || (severity == Severity.Info && project.ShowsInfo);

    public Severity SeverityOf(Finding finding, out HandlerRule? rule)
    {
        var handler = finding.PluginIssue is { } name ? config.PluginIssueHandlers.GetValueOrDefault(name) : null;
        var severity = Handled(handler, finding.File.Path, finding.Symbol, out rule)
            ?? SeverityOf(finding.Kind, finding.File.Path, finding.Symbol, out rule);
        return severity == Severity.Error && (IsUncertain(finding) || IsUnaskedAdvice(finding, rule)) ? Severity.Info : severity;
    }

    /// <summary>
    /// Whether the team's Psalm may raise the issue where Selah does not. What silences it is then not known to be needless, and
    /// removing it could turn that build red.
    /// </summary>
    public bool PsalmMayRaise(IssueKind kind) => config.Psalm is not null && !IssueCatalog.IsExact(kind);

    /// <param name="rule">The handler's rule that decided, if one did.</param>
    public Severity SeverityOf(IssueKind kind, string path, string? symbol, out HandlerRule? rule)
    {
        rule = null;
        if (IsTaint(kind) && config.TaintIgnoredFiles.Contains(path))
            return Severity.Suppressed;
        if (Handled(kind, path, symbol, out rule) is { } own)
            return own;
        var byLevel = ByLevel(kind);
        return byLevel == Severity.Error && IssueCatalog.ParentOf(kind) is { } parent ? Handled(parent, path, symbol, out rule) ?? byLevel : byLevel;
    }

    /// <summary>Whether this run can find the issue at all; if not, its silence says nothing about a baseline or a handler.</summary>
    public bool LooksFor(IssueKind kind)
    {
        if (IsTaint(kind))
            return config.Analysis.RunTaintAnalysis;
        if (config.IsForTaintAlone)
            return false;
        if (IsOptIn(kind))
            return config.IssueHandlers.ContainsKey(kind);
        return kind switch
        {
            IssueKind.UnusedVariable
            or IssueKind.UnusedForeachValue
            or IssueKind.UnusedParam
            or IssueKind.UnusedClosureParam
            or IssueKind.UnnecessaryVarAnnotation
            or IssueKind.UnevaluatedCode
            or IssueKind.UnusedFunctionCall
            or IssueKind.UnusedMethodCall => config.Analysis.FindUnusedCode || config.Analysis.FindUnusedVariablesAndParams,
            IssueKind.UnusedPsalmSuppress => config.Analysis.FindUnusedPsalmSuppress,
            IssueKind.PluginIssue => false,
            IssueKind.ClassMustBeFinal => project.IsWhole || config.Analysis.FindUnusedCode,
            IssueKind.UnusedBaselineEntry or IssueKind.UnusedIssueHandlerSuppression => true,
            _ => config.Analysis.FindUnusedCode || !IssueCatalog.NameOf(kind).Contains("Unused", StringComparison.Ordinal),
        };
    }

    private bool IsUncertain(Finding finding) =>
        (config.Psalm is null ? MayBeUsedByFramework(finding) : finding.IsFinerPoint)
        || (config is { Psalm: not null, Symbols.UseDocblockTypes: false } && IssueCatalog.GoesByTypes(finding.Kind))
|| (config.IsForTaintAlone && !IsTaint(finding.Kind) && finding.Kind != IssueKind.ParseError)
        || (finding.Trace is { Doubt: not null } && !config.Analysis.TrustsLowConfidence)
        || (finding.Kind == IssueKind.UnusedPsalmSuppress && IssueCatalog.TryParse(finding.Symbol ?? "", out var named) && PsalmMayRaise(named));

    private bool MayBeUsedByFramework(Finding finding) =>
        finding.IsDoubtful && !config.IssueHandlers.ContainsKey(finding.Kind) && isApplication;

    private bool IsUnaskedAdvice(Finding finding, HandlerRule? rule) =>
        finding.IsAdvice && (rule is null || !config.IssueHandlers.ContainsKey(finding.Kind));

    private static bool IsTaint(IssueKind kind) => IssueCatalog.NameOf(kind).StartsWith("Tainted", StringComparison.Ordinal);

    private static bool IsOptIn(IssueKind kind) =>
        kind
            is IssueKind.MissingPureAnnotation
                or IssueKind.MissingAbstractPureAnnotation
                or IssueKind.MissingImmutableAnnotation
                or IssueKind.MissingInterfaceImmutableAnnotation;

    private Severity? Handled(IssueKind kind, string path, string? symbol, out HandlerRule? rule) =>
        Handled(config.IssueHandlers.GetValueOrDefault(kind), path, symbol, out rule);

    private static Severity? Handled(IssueHandler? handler, string path, string? symbol, out HandlerRule? rule)
    {
        rule = handler?.Rules.FirstOrDefault(each => each.Names(symbol)) ?? handler?.Rules.FirstOrDefault(each => each.Files.Contains(path));
        return rule?.Severity ?? handler?.Severity;
    }

    private Severity ByLevel(IssueKind kind)
    {
        if (IsOptIn(kind) && !config.IssueHandlers.ContainsKey(kind))
            return Severity.Suppressed;
        var isMixed = IssueCatalog.NameOf(kind).StartsWith("Mixed", StringComparison.Ordinal);
        if (isMixed && !(config.ReportMixedIssues ?? config.ErrorLevel <= 2))
            return Severity.Suppressed;
        var level = IssueCatalog.EffectiveLevelOf(kind);
        // An issue that the team's Psalm does not have yet turns no build red, unless PHP itself refuses the code.
        if (IssueCatalog.Since(kind) > (config.Psalm?.Release ?? TeamPsalm.Latest) && !(IssueCatalog.IsExact(kind) && level == IssueCatalog.Always))
            return Severity.Info;
        return level == IssueCatalog.Information || (level > 0 && level < config.ErrorLevel) ? Severity.Info : Severity.Error;
    }
}
