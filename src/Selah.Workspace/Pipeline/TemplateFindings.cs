using Selah.Analysis;
using Selah.Frameworks;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Moves findings from the PHP that stands for a template to the template's own text.</summary>
internal static class TemplateFindings
{
    /// <summary>Null for a finding that follows only from the translation, or from not knowing all that a template is given. A plugin knows.</summary>
    public static Finding? Relocate(Finding finding, Config config)
    {
        if (finding.Trace is { } trace && trace.Steps.Any(step => step.File.Translation is not null))
            finding = finding with { Trace = trace with { Steps = [.. trace.Steps.Select(Relocate)] } };
        if (finding.File.Translation is not { } translation)
            return finding;
        var moved = finding with { File = translation.Template, Span = translation.InTemplate(finding.Span) };
        if (finding.Trace is not null || config.Plugins.Any(plugin => plugin.Handles(finding.File.Path)))
            return moved;
        if (!BladeTranslator.IsTemplate(finding.File.Path))
        {
            // No PHP was written in this file, so the rules of PHP do not apply to it.
            return finding.Kind == IssueKind.ParseError ? moved with { IsFinerPoint = true }
                : finding is { Kind: IssueKind.UndefinedPropertyFetch, IsFinerPoint: true } ? moved with { IsAdvice = true }
                : null;
        }
        if (IsCertain(finding.Kind) || (IsOfTypes(finding.Kind) && !UsesVariable(finding)))
            return moved;
        return IsOfTypes(finding.Kind) || IsOfMembers(finding.Kind) ? moved with { IsAdvice = true } : null;
    }

    /// <summary>A directive or an echo ends its line in the translation. One without variables is wrong whatever the callers pass.</summary>
    private static bool UsesVariable(Finding finding)
    {
        var (file, span) = (finding.File, finding.Span);
        var lines = new Span(file.SpanOfLine(file.LineOf(span.Start)).Start, file.SpanOfLine(file.LineOf(span.End)).End);
        return file.Text(lines).Contains('$', StringComparison.Ordinal);
    }

    private static bool IsOfTypes(IssueKind kind) => kind is IssueKind.UndefinedMethod or IssueKind.TooFewArguments or IssueKind.InvalidArgument;

    private static bool IsOfMembers(IssueKind kind) =>
        kind
            is IssueKind.UndefinedPropertyFetch
                or IssueKind.UndefinedMagicMethod
                or IssueKind.UndefinedInterfaceMethod
                or IssueKind.InaccessibleMethod
                or IssueKind.InaccessibleProperty
                or IssueKind.InvalidMethodCall
                or IssueKind.InvalidPropertyFetch
                or IssueKind.InvalidArrayAccess
                or IssueKind.InvalidIterator
                or IssueKind.TooManyArguments
                or IssueKind.DeprecatedMethod;

    private static TaintStep Relocate(TaintStep step) =>
        step.File.Translation is { } translation ? step with { File = translation.Template, Span = translation.InTemplate(step.Span) } : step;

    private static bool IsCertain(IssueKind kind) =>
        kind
            is IssueKind.ParseError
                or IssueKind.UndefinedClass
                or IssueKind.UndefinedFunction
                or IssueKind.UndefinedConstant
                or IssueKind.ForbiddenCode
                or IssueKind.Trace
                or IssueKind.PluginIssue;
}
