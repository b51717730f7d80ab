using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>The fields that several formats derive from an issue.</summary>
internal static class IssueFields
{
    extension(Issue issue)
    {
        public Excerpt Excerpt => new(issue.Finding.File, issue.Finding.Span);
        public string SeverityName => issue.IsError ? "error" : "info";
        public string ErrorOrWarning => issue.IsError ? "error" : "warning";

        /// <summary>Its entry in Selah's manual, which <c>selah explain</c> prints too.</summary>
        public string Link => $"docs/issues.md#{IssueCatalog.NameOf(issue.Kind).ToLowerInvariant()}";
        public string Place => $"{issue.RelativePath}:{issue.Line}:{issue.Column}";
        public string Summary => $"{issue.Name}: {issue.Message}";
    }
}
