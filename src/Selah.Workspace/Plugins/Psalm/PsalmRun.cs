using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;

namespace Selah.Workspace;

/// <summary>What hooks of Psalm's do before and after the files of a run are checked.</summary>
internal sealed class PsalmRun(PsalmPlugins plugins, LinkedProject linked, Workers workers)
{
    private readonly List<JsonNode> answers = [];

    public bool NeedsOrder => plugins.NeedsOrder;

    public CheckedFile[] CheckInOrder(List<FileDeclarations> files, IBodyPass? observer)
    {
        plugins.RestartInOrder();
        List<Fault> faults = [];
        if (plugins.Has("AfterClassLikeVisit"))
            answers.AddRange(FileJobs.InTurn(files.FindAll(HookedFile.Suits), Visit, faults));
        if (plugins.Has("AfterCodebasePopulated"))
            Ask(new JsonObject { ["step"] = "populated" }, "the start of the run");
        var results = FileJobs.InTurn(files, file => linked.Check(file, observer), faults);
        faults.ForEach(workers.Record);
        return results;
    }

    /// <summary>Lets the hooks drop what the whole-program passes have found, and adds what they raised before any file was checked.</summary>
    public IEnumerable<Finding> Sift(IReadOnlyList<Finding> found)
    {
        Finding[] all = [.. found, .. HookEffects.Findings(answers, linked.Codebase, null)];
        return all.Length > 0 && plugins.Has("BeforeAddIssue")
            ? HookEffects.Kept(all, Ask(HookEffects.FilterRequest(all), "the project's issues"))
            : all;
    }

    public Outcome Finish(Outcome outcome, IEnumerable<CheckedFile> files)
    {
        var issues = outcome.Issues;
        if (plugins.Has("AfterAnalysis"))
        {
            var described = Json.List(issues, issue => SyntaxFacts.Of(issue.Finding).With("severity", issue.IsError ? "error" : "info"));
            var answer = Ask(new JsonObject { ["step"] = "finish", ["issues"] = described }, "the end of the run", isLast: true);
            var late = linked.IssuesAmong(HookEffects.Findings([answer], linked.Codebase, null));
            issues = [.. IssueFilter.Sort(issues.Concat(late.Where(each => each.Kind != IssueKind.UnusedIssueHandlerSuppression)))];
        }
        var notes = files.SelectMany(file => file.Notes).Concat(HookEffects.Notes(answers)).ToLookup(note => note.Kind, note => note.Text);
        var sawAll = plugins.IsWhole && !notes.Contains(PluginNoteKind.Warning);
        return outcome with
        {
            Issues = issues,
            Faults = workers.Faults,
            Warnings = [.. outcome.Warnings, .. notes[PluginNoteKind.Warning].Distinct().Order(StringComparer.Ordinal)],
            PluginIssues = outcome.PluginIssues.Concat(sawAll ? plugins.Issues.Concat(notes[PluginNoteKind.Issue]) : []).ToHashSet(),
            PluginOutput = [.. notes[PluginNoteKind.Output]],
            PluginEdits = [.. plugins.Edits],
        };
    }

    private JsonNode Visit(FileDeclarations file)
    {
        using var exchange = new FileExchange(plugins, file, linked.Codebase);
        var answer = exchange.Ask(new JsonObject { ["step"] = "visit" });
        foreach (var edit in HookEffects.Edits([answer], file.Source))
            plugins.Edits.Enqueue(edit);
        return answer;
    }

    private JsonObject Ask(JsonObject request, string subject, bool isLast = false)
    {
        var worker = plugins.Take();
        JsonObject answer = [];
        try
        {
            var replies = new CodebaseAnswers(plugins.Project, linked.Codebase, linked.Codebase.Files[^1]);
            answer = worker.Ask(request.With("isInOrder", true), linked.Codebase, subject, replies.Answer);
        }
        catch (InputException error)
        {
            workers.Record(new Fault(plugins.Project.Config.BaseDirectory, error));
        }
        answers.Add(answer);
        if (!isLast)
            plugins.Return(worker);
        else if (worker.Close() is { Length: > 0 } errors && answer.Count > 0)
            answers.Add(new JsonObject { ["output"] = new JsonArray(errors) });
        return answer;
    }
}
