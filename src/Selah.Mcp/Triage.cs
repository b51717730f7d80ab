using Selah.Analysis;
using Selah.LanguageServer;
using Selah.Reports;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Mcp;

/// <summary>Answers a model's questions about one project in few tokens. It keeps results until a file changes, and writes nothing.</summary>
internal sealed class Triage(ProjectOptions options) : IDisposable
{
    private const int PageSize = 50,
        IdLength = 10;
    private (string Path, long Length, DateTime Written)[] stamps = [];
    private (Issue Issue, string Id)[]? findings;
    private string[] notes = [];
    private Draft? draft;

    public static string Explain(string issue) =>
        IssueCatalog.TryParse(issue, out var kind)
            ? Explanation.Of(kind).ToMarkdown()
            : throw new InputException($"There is no issue named {issue}.{Spelling.Suggest(issue, IssueCatalog.All.Select(IssueCatalog.NameOf))}");

    public string Check(string[] paths, string? issue, bool taintOnly, bool showInfo, int page)
    {
        var project = Open();
        string[] places = [.. paths.Select(path => Inside(project, path))];
        var (report, style) = (ReportFormats.Named("compact").Report, StyleOf(project) with { ShowCalls = true });
        (Issue Issue, string Id)[] wanted =
        [
            .. Findings(project)
                .Where(each => (showInfo || each.Issue.IsError) && (issue is null || each.Issue.Name == issue))
                .Where(each => !taintOnly || each.Issue.Finding.Trace is not null)
                .Where(each => places is [] || Array.Exists(places, place => FileIdentity.IsWithin(each.Issue.Finding.File.Path, place))),
        ];
        return Page(wanted, page, "Findings", each => $"#{each.Id} {report.Render([each.Issue], style)}") + string.Concat(notes);
    }

    public string Trace(string id)
    {
        var project = Open();
        var issue =
            Array.Find(Findings(project), each => each.Id == id.TrimStart('#')).Issue
            ?? throw new InputException($"No finding has the id {id}. It may be fixed, or its line may have changed; check again.");
        if (issue.Finding.Trace is not { } trace)
            return ReportFormats.Named("console").Report.Render([issue], StyleOf(project));
        var steps = trace.Steps.Select(step => $"{ByteString.ToText(step.Label)} at {ReferenceSearch.Quote(step.File, step.Span, project)}");
        string[] doubt = trace.Doubt is { } reason ? [$"Low confidence: {reason}"] : [];
        return string.Join('\n', steps.Distinct().Prepend($"{issue.Name}: {issue.Message}").Concat(doubt).Select(Terminal.Safe));
    }

    public string TypeAt(string path, int line, int column)
    {
        var project = Open();
        var file = Inside(project, path);
        if (!FileSet.HasEnding(file, project.Config.FileExtensions))
            throw new InputException($"{path}: This is not a source file.");
        var source = Disk.ReadSource(file);
        if (line < 1 || line > source.LineOf(source.Bytes.Length) || column < 1 || column > source.SpanOfLine(line).Length + 1)
            throw new InputException($"{path} has no column {column} in line {line}.");
        var document = new Document(draft ??= new Draft(project), source);
        return Hover.TextAt(document, source.SpanOfLine(line).Start + column - 1) ?? "Nothing there has a type.";
    }

    public string References(string symbol, int page)
    {
        var project = Open();
        var search = new ReferenceSearch(symbol);
        Analyzer.Run(project.WithoutWholeProgram(), observer: search);
        return Page([.. search.References], page, "References", each => Terminal.Safe(ReferenceSearch.Quote(each.File, each.Span, project)) + "\n");
    }

    public void Dispose() => draft?.Dispose();

    private static ReportOptions StyleOf(Project project) => new() { BaseDirectory = project.Config.BaseDirectory };

    private static string Page<T>(T[] items, int page, string title, Func<T, string> describe)
    {
        var pages = Math.Max(1, (items.Length + PageSize - 1) / PageSize);
        return page < 1 || page > pages
            ? throw new InputException($"The page must be from 1 to {pages}.")
            : $"{title}: {items.Length}. Page {page} of {pages}.\n{string.Concat(items.Skip((page - 1) * PageSize).Take(PageSize).Select(describe))}";
    }

    /// <summary>Links are resolved first. Whether something outside exists is not given away.</summary>
    private static string Inside(Project project, string path)
    {
        var file = FileIdentity.Of(path, project.Config.BaseDirectory);
        return !FileIdentity.IsWithin(file, project.Root) ? throw new InputException($"{path}: This is outside the project.")
            : !Path.Exists(file) ? throw new InputException($"{path}: There is no such file or folder.")
            : file;
    }

    private Project Open()
    {
        var project = Project.Open(options with { NoCache = true, ShowInfo = true });
        var installed = Path.Combine(project.Composer.VendorDirectory, "composer", "installed.json");
        var files = project.CheckedFiles.Concat(project.SettingsFiles).Append(installed).Select(path => new FileInfo(path));
        (string, long, DateTime)[] now = [.. files.Where(file => file.Exists).Select(file => (file.FullName, file.Length, file.LastWriteTimeUtc))];
        if (!now.SequenceEqual(stamps))
        {
            draft?.Dispose();
            (stamps, findings, draft) = (now, null, null);
        }
        return project;
    }

    private (Issue Issue, string Id)[] Findings(Project project)
    {
        if (findings is not null)
            return findings;
        var outcome = Analyzer.Run(project);
        var faults = outcome.Faults.Select(fault => $"The check is incomplete. {fault.Message}");
        notes = [.. outcome.Warnings.Select(warning => $"Warning: {warning}").Concat(faults).Select(line => Terminal.Safe(line) + "\n")];
        return findings = [.. Fingerprints.Of(Baseline.Unknown(outcome.Issues, project)).Select(each => (each.Issue, each.Fingerprint[..IdLength]))];
    }
}
