using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Moves findings from the PHP that stands for a template to the template's own text.</summary>
internal static class TemplateFindings
{
    /// <summary>Null for a finding that follows only from not knowing the types and the uses of a template's variables. A plugin supplies those.</summary>
    public static Finding? Relocate(Finding finding, Config config)
    {
        if (finding.Trace is { } trace && trace.Steps.Any(step => step.File.Translation is not null))
            finding = finding with { Trace = trace with { Steps = [.. trace.Steps.Select(Relocate)] } };
        if (finding.File.Translation is not { } translation)
            return finding;
        var isKept = finding.Trace is not null || IsCertain(finding.Kind) || config.Plugins.Any(plugin => plugin.Handles(finding.File.Path));
        return isKept ? finding with { File = translation.Template, Span = translation.InTemplate(finding.Span) } : null;
    }

    private static TaintStep Relocate(TaintStep step) =>
        step.File.Translation is { } translation ? step with { File = translation.Template, Span = translation.InTemplate(step.Span) } : step;

    private static bool IsCertain(IssueKind kind) =>
        kind
            is IssueKind.ParseError
                or IssueKind.UndefinedClass
                or IssueKind.UndefinedFunction
                or IssueKind.UndefinedMethod
                or IssueKind.UndefinedConstant
                or IssueKind.TooFewArguments
                or IssueKind.InvalidArgument
                or IssueKind.ForbiddenCode
                or IssueKind.Trace
                or IssueKind.PluginIssue;
}
