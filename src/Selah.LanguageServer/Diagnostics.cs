using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>
/// Publishes each open file's issues twice: its own at once, and all of them, taint and unused code included, after typing
/// has paused and the whole project has been checked in the background.
/// </summary>
internal sealed class Diagnostics(Connection connection, EditorPaths paths) : IDisposable
{
    private const int PauseMilliseconds = 300,
        Error = 1,
        Information = 3;
    private readonly Lock gate = new(),
        checking = new();
    private readonly Dictionary<string, (string Uri, IReadOnlyList<Issue> Issues)> published = [];
    private Timer? pause;
    private Project? latest;

    public IReadOnlyList<Issue> Of(string path)
    {
        lock (gate)
            return published.GetValueOrDefault(path).Issues ?? [];
    }

    public void Edited(Project project, string uri, Document document)
    {
        lock (gate)
        {
            // A finding of the whole program stays, without a flicker, while the text up to its end is the same.
            var unchanged = Of(document.Source.Path)
                .Where(issue =>
                    (issue.Finding.Trace is not null || IssueCatalog.NameOf(issue.Kind).StartsWith("PossiblyUnused", StringComparison.Ordinal))
                    && document.Source.Bytes.AsSpan().StartsWith(issue.Finding.File.Bytes.AsSpan(0, issue.Finding.Span.End))
                );
            Publish(document.Source.Path, uri, [.. Baseline.Unknown(document.Issues, project), .. unchanged]);
            Schedule(project);
        }
    }

    public void Closed(string path, string uri)
    {
        lock (gate)
        {
            Publish(path, uri, []);
            published.Remove(path);
        }
    }

    public void Schedule(Project project)
    {
        lock (gate)
        {
            latest = project;
            pause?.Dispose();
            pause = new Timer(_ => CheckAll(project), null, PauseMilliseconds, Timeout.Infinite);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            latest = null;
            pause?.Dispose();
        }
    }

    private void CheckAll(Project project)
    {
        try
        {
            lock (checking)
            {
                if (!ReferenceEquals(project, latest))
                    return;
                var outcome = Analyzer.Run(project);
                var byPath = Baseline.Unknown(outcome.Issues, project).ToLookup(issue => issue.Finding.File.Path);
                lock (gate)
                {
                    if (!ReferenceEquals(project, latest))
                        return;
                    foreach (var (path, (uri, _)) in published.ToArray())
                        Publish(path, uri, [.. byPath[path]]);
                    foreach (var fault in outcome.Faults)
                        Server.Log(connection, fault.Message);
                }
            }
        }
        catch (Exception error)
        {
            Server.Log(connection, error.Message);
        }
    }

    private void Publish(string path, string uri, IReadOnlyList<Issue> issues)
    {
        published[path] = (uri, issues);
        connection.Notify(
            "textDocument/publishDiagnostics",
            new()
            {
                ["uri"] = uri,
                ["diagnostics"] = issues
                    .Select(issue => new JsonObject
                    {
                        ["range"] = issue.Finding.File.RangeOf(issue.Finding.Span),
                        ["severity"] = issue.IsError ? Error : Information,
                        ["code"] = issue.Name,
                        ["source"] = "selah",
                        ["message"] = issue.Message,
                        ["relatedInformation"] = (issue.Finding.Trace?.Chain ?? [])
                            .Select(step => new JsonObject
                            {
                                ["location"] = paths.LocationOf(step.File, step.Span),
                                ["message"] = ByteString.ToText(step.Label),
                            })
                            .ToJsonArray(),
                    })
                    .ToJsonArray(),
            }
        );
    }
}
