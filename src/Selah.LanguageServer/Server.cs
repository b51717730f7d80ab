using System.Text;
using System.Text.Json.Nodes;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>Answers an editor's messages one at a time. Whatever goes wrong with one, the next is still served.</summary>
public sealed class Server : IDisposable
{
    private const int StackBytes = 256 << 20,
        WholeText = 1,
        ErrorMessage = 1;
    private readonly Connection connection;
    private readonly Diagnostics diagnostics;
    private readonly Dictionary<string, SourceFile> open = [];
    private readonly EditorPaths paths = new();
    private readonly Lock serving = new();
    private ProjectOptions options;
    private Project? project;
    private Draft? draft;
    private Document? last;
    private bool isShutDown;
    private JsonNode? abilities;
    private ProjectWatcher? watcher;

    public Server(ProjectOptions options, Stream input, Stream output)
    {
        (this.options, connection) = (options, new Connection(input, output));
        diagnostics = new Diagnostics(connection, paths);
    }

    public FolderMap? FolderMap { get; init; }

    private Project Project => (project ??= Project.Open(options)).WithUnsaved(open.ToDictionary(each => each.Key, each => each.Value.Bytes));

    private Draft Draft => draft ??= new Draft(Project);

    private bool MovesFiles =>
        abilities?["workspace"]?["workspaceEdit"]?["resourceOperations"]?.AsArray().Any(each => (string?)each == "rename") == true;

    /// <returns>Whether the editor asked for a shutdown before it left.</returns>
    public bool Run()
    {
        var thread = new Thread(
            () =>
            {
                while (connection.Receive() is { } message && message["method"]?.ToString() != "exit")
                {
                    lock (serving)
                        Serve(message);
                }
            },
            StackBytes
        );
        thread.Start();
        thread.Join();
        return isShutDown;
    }

    public void Dispose()
    {
        lock (serving)
        {
            watcher?.Dispose();
            watcher = null;
            diagnostics.Dispose();
            draft?.Dispose();
        }
    }

    internal static void Log(Connection connection, string text) =>
        connection.Notify("window/logMessage", new() { ["type"] = ErrorMessage, ["message"] = text });

    private static JsonObject Capabilities() =>
        new()
        {
            ["textDocumentSync"] = new JsonObject
            {
                ["openClose"] = true,
                ["change"] = WholeText,
                ["save"] = true,
            },
            ["hoverProvider"] = true,
            ["definitionProvider"] = true,
            ["referencesProvider"] = true,
            ["codeActionProvider"] = true,
            ["implementationProvider"] = true,
            ["renameProvider"] = true,
            ["documentSymbolProvider"] = true,
            ["workspaceSymbolProvider"] = true,
            ["completionProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray(">", ":", "$") },
            ["signatureHelpProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray("(", ",") },
        };

    private void Serve(JsonObject message)
    {
        var (id, method) = (message["id"], message["method"]?.ToString() ?? "");
        if (message.ContainsKey("result") || message.ContainsKey("error"))
            return;
        try
        {
            var parameters = message["params"] ?? new JsonObject();
            if (id is null)
                Note(method, parameters);
            else if (HandlerOf(method) is { } handler)
                connection.Answer(id, handler(parameters));
            else
                connection.Refuse(id, ErrorCode.UnknownMethod, $"Selah does not serve {method}.");
        }
        catch (Exception error)
        {
            var reason = error is InputException ? error.Message : $"{method} failed: {error.Message}";
            if (id is not null)
                connection.Refuse(id, ErrorCode.Failed, reason);
            else if (error is InputException)
                connection.Notify("window/showMessage", new() { ["type"] = ErrorMessage, ["message"] = reason });
            else
                Log(connection, reason);
        }
    }

    private Func<JsonNode, JsonNode?>? HandlerOf(string method) =>
        method switch
        {
            "initialize" => Initialise,
            "shutdown" => _ => ShutDown(),
            "textDocument/hover" => at => Hover.At(Checked(SourceOf(at)), OffsetOf(at)),
            "textDocument/definition" => at => Navigation.Definition(Checked(SourceOf(at)), OffsetOf(at), paths),
            "textDocument/references" => References,
            "textDocument/implementation" => at => Navigation.Implementations(Checked(SourceOf(at)), OffsetOf(at), paths),
            "textDocument/rename" => at => new Rename(Project, paths, MovesFiles).Edit(Checked(SourceOf(at)), OffsetOf(at), (string)at["newName"]!),
            "textDocument/documentSymbol" => at => Outline.Of(Checked(SourceOf(at))),
            "workspace/symbol" => asked => Outline.Search(Draft.Files, (string?)asked["query"] ?? "", paths),
            "textDocument/completion" => at => Completion.At(Inserting(at), SourceOf(at), OffsetOf(at), Draft.Names),
            "textDocument/signatureHelp" => at => Completion.Signature(Inserting(at), OffsetOf(at)),
            "textDocument/codeAction" => at =>
                CodeActions.For(
                    Checked(SourceOf(at)),
                    (string)at["textDocument"]!["uri"]!,
                    diagnostics.Of(SourceOf(at).Path),
                    new Span(SourceOf(at).OffsetOf(at["range"]!["start"]!), SourceOf(at).OffsetOf(at["range"]!["end"]!))
                ),
            _ => null,
        };

    private void Note(string method, JsonNode parameters)
    {
        if (method == "initialized")
            WatchFiles();
        else if (method is "textDocument/didOpen" or "textDocument/didChange")
        {
            var document = parameters["textDocument"]!;
            if (PathOf(document) is not { } path)
                return;
            var text = (string)(document["text"] ?? parameters["contentChanges"]!.AsArray()[^1]!["text"])!;

            // The draft knows which files have findings, so it is made anew for a file that may have joined them.
            if (method == "textDocument/didOpen" && project is { } known && !known.CheckedFiles.Contains(path))
            {
                project = null;
                if (known.Config.ProjectFiles.Contains(path))
                    Forget();
            }
            open[path] = new SourceFile(path, Encoding.UTF8.GetBytes(text));
            diagnostics.Edited(Project, (string)document["uri"]!, Checked(open[path]));
        }
        else if (method is "textDocument/didSave" or "textDocument/didClose" or "workspace/didChangeWatchedFiles")
        {
            if (method == "textDocument/didClose" && parameters["textDocument"] is { } closed && PathOf(closed) is { } path && open.Remove(path))
                diagnostics.Closed(path, (string)closed["uri"]!);

            // Other files may have come, gone or changed on disk since they were read.
            Forget();
            diagnostics.Schedule(Project);
        }
    }

    /// <summary>An editor that can watch does so more cheaply, as it already follows the folder.</summary>
    private void WatchFiles()
    {
        if ((bool?)abilities?["workspace"]?["didChangeWatchedFiles"]?["dynamicRegistration"] != true)
        {
            watcher ??= new ProjectWatcher(options, [], ReadAgain);
            watcher.Follow(Project);
            return;
        }
        var patterns = Project
            .Config.FileExtensions.Select(each => $"**/*{each}")
            .Concat(Project.SettingsFiles.Select(each => $"**/{Path.GetFileName(each)}"));
        var registration = new JsonObject
        {
            ["id"] = "sources",
            ["method"] = "workspace/didChangeWatchedFiles",
            ["registerOptions"] = new JsonObject
            {
                ["watchers"] = patterns.Distinct().Select(each => new JsonObject { ["globPattern"] = each }).ToJsonArray(),
            },
        };
        connection.Ask("client/registerCapability", new() { ["registrations"] = new JsonArray(registration) });
    }

    private void ReadAgain()
    {
        lock (serving)
        {
            if (watcher is not null && !isShutDown)
                Serve(new() { ["method"] = "workspace/didChangeWatchedFiles" });
        }
    }

    private void Forget()
    {
        draft?.Dispose();
        (project, draft, last) = (null, null, null);
    }

    private JsonObject Initialise(JsonNode parameters)
    {
        var root = (string?)parameters["rootUri"];
        abilities = parameters["capabilities"];
        if (FolderMap is var (server, editor) && (editor is null ? root : FileUris.UriOf(editor, isWindows: editor is [_, ':', ..])) is { } folder)
            paths.Map(server, folder);
        if (root is not null && paths.PathOf(root) is { } path && ConfigReader.Find(options.WorkingDirectory) is null)
            options = options with { WorkingDirectory = path };
        return new()
        {
            ["capabilities"] = Capabilities(),
            ["serverInfo"] = new JsonObject { ["name"] = "selah" },
        };
    }

    private JsonNode? ShutDown()
    {
        isShutDown = true;
        diagnostics.Dispose();
        return null;
    }

    private JsonArray References(JsonNode at)
    {
        var (document, offset) = (Checked(SourceOf(at)), OffsetOf(at));
        if (Navigation.Mentions(document, offset) is [_, ..] mentions)
            return mentions.Select(each => paths.LocationOf(document.Source, each)).ToJsonArray();
        if (document.SymbolAt(offset) is not { } symbol)
            return [];
        var search = new ReferenceSearch(ByteString.ToText(symbol.ToString()));
        Analyzer.Run(Project.WithoutWholeProgram(), observer: search);
        return search.References.Select(each => paths.LocationOf(each.File, each.Span)).ToJsonArray();
    }

    private string? PathOf(JsonNode document) => paths.PathOf((string)document["uri"]!);

    private SourceFile SourceOf(JsonNode at) =>
        PathOf(at["textDocument"]!) is { } path && open.TryGetValue(path, out var source)
            ? source
            : throw new InputException($"{at["textDocument"]!["uri"]} is not an open file.");

    private int OffsetOf(JsonNode at) => SourceOf(at).OffsetOf(at["position"]!);

    private Document Checked(SourceFile source) => last?.Source == source ? last : last = new Document(Draft, source);

    private Func<string, Document> Inserting(JsonNode at)
    {
        var (source, offset) = (SourceOf(at), OffsetOf(at));
        return text => Checked(new SourceFile(source.Path, [.. source.Bytes[..offset], .. Encoding.UTF8.GetBytes(text), .. source.Bytes[offset..]]));
    }
}
