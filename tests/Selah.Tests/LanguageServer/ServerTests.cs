using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Selah.LanguageServer;
using Selah.Workspace;

namespace Selah.Tests.LanguageServer;

public sealed class ServerTests : IDisposable
{
    private const string Initialise = """{"id": 0, "method": "initialize"}""";
    private const string Library =
        "<?php final class Shop { public const TAX = 2; public int $stock = 0; private int $secret = 0;\npublic function buy(string $item, int $count = 1): bool { return true; } }";
    private readonly TemporaryProject project = new TemporaryProject().WithConfig().With("src/Shop.php", Library).With("src/a.php", "<?php");

    private FolderMap? map;

    private string Uri
    {
        get => field ?? new Uri(project.PathOf("src/a.php")).AbsoluteUri;
        set;
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Findings_come_from_unsaved_text_in_utf16_columns()
    {
        var finding = Converse("<?php echo '😀é', strlen(null);")[0]["params"]!["diagnostics"]![0]!;
        Assert.Equal("NullArgument", (string?)finding["code"]);
        Assert.Equal(25, (int)finding["range"]!["start"]!["character"]!);
    }

    [Theory]
    [InlineData("link/src/a.php")]
    [InlineData("src/never saved.php")]
    public void Findings_come_through_a_link_and_before_the_first_save(string file)
    {
        Uri = new Uri(project.WithLink("link", "").PathOf(file)).AbsoluteUri;
        var published = Converse("<?php echo strlen(null);")[0]["params"]!;
        Assert.Equal((Uri, "NullArgument"), ((string?)published["uri"], (string?)published["diagnostics"]![0]!["code"]));
    }

    [Fact]
    public void A_location_is_spelt_as_the_editor_spells_its_folder()
    {
        Uri = new Uri(project.WithLink("link", "").PathOf("link/src/a.php")).AbsoluteUri;
        Assert.Equal(Uri.Replace("a.php", "Shop.php"), (string?)Ask("definition", "<?php new Sh|op();")["uri"]);
    }

    [Fact]
    public void A_mapped_folder_has_the_editor_s_name()
    {
        (Uri, map) = ("file:///z%3A/app/src/a.php", new FolderMap(project.Root, @"Z:\app"));
        Assert.Equal("file:///z%3A/app/src/Shop.php", (string?)Ask("definition", "<?php new Sh|op();")["uri"]);
    }

    [Fact]
    public void An_old_revision_in_a_diff_view_is_not_the_file()
    {
        Uri = Uri.Replace("file://", "git:");
        Assert.Empty(Converse("<?php echo strlen(null);"));
    }

    [Fact]
    public void Hover_gives_the_narrowed_type() =>
        Assert.Contains(
            "int<1, max> $n",
            Ask("hover", "<?php function f(?int $n): void { if ($n > 0) echo '😀', $|n; }").ToJsonString(Readable),
            StringComparison.Ordinal
        );

    [Fact]
    public void Definition_leads_to_another_file()
    {
        var location = Ask("definition", "<?php (new Shop())->b|uy('a');");
        Assert.Equal(project.PathOf("src/Shop.php"), new Uri((string)location["uri"]!).LocalPath);
        Assert.Equal(1, (int)location["range"]!["start"]!["line"]!);
    }

    [Fact]
    public void References_are_found_in_unsaved_text() =>
        Assert.Equal(2, Ask("references", "<?php $shop = new Shop(); $shop->b|uy('a'); $shop->buy('b');").AsArray().Count);

    [Theory]
    [InlineData("<?php function f(Shop $shop): void {\n$shop->|\n}", "buy stock")]
    [InlineData("<?php if (Shop::|", "TAX")]
    public void Completion_lists_visible_members_in_broken_code(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Ask("completion", text).AsArray().Select(item => item!["label"])));

    [Fact]
    public void Signature_help_follows_the_argument() =>
        Assert.Equal(1, (int)Ask("signatureHelp", "<?php (new Shop())->buy('a, b', |")["activeParameter"]!);

    [Fact]
    public void A_finding_can_be_fixed_or_suppressed()
    {
        var actions = Ask("codeAction", "<?php\nfunction |f() { return 1; }").AsArray();
        Assert.Equal(
            [": int", "/**\n * @psalm-suppress MissingReturnType\n */\n"],
            actions.Select(action => (string?)action!["edit"]!["changes"]![Uri]![0]!["newText"])
        );
    }

    [Fact]
    public void Malformed_messages_are_refused_and_the_next_is_served()
    {
        var answers = Converse(
            "<?php }{",
            "{not json",
            "[]",
            """{"id": 1, "method": "textDocument/hover", "params": 5}""",
            """{"id": 2, "method": "nothing"}""",
            """{"method": "textDocument/didChange"}""",
            """{"id": 3, "method": "shutdown"}"""
        );
        Assert.Equal([-32700, -32700, -32603, -32601], answers.Where(each => each["error"] is not null).Select(each => (int)each["error"]!["code"]!));
        Assert.Contains(answers, each => (int?)each["id"] == 3 && each["error"] is null);
    }

    private static JsonSerializerOptions Readable { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Asks about the place that is marked with a bar.</summary>
    private JsonNode Ask(string method, string marked)
    {
        var lines = marked[..marked.IndexOf('|', StringComparison.Ordinal)].Split('\n');
        var position = new { line = lines.Length - 1, character = lines[^1].Length };
        var request = new
        {
            id = 1,
            method = "textDocument/" + method,
            @params = new
            {
                textDocument = new { uri = Uri },
                position,
                range = new { start = position, end = position },
            },
        };
        var answer = Converse(marked.Replace("|", "", StringComparison.Ordinal), JsonSerializer.Serialize(request))
            .Single(each => each["id"] is not null);
        return answer["result"] ?? throw new InvalidOperationException(answer.ToJsonString());
    }

    private JsonNode[] Converse(string text, params string[] messages)
    {
        var opening = JsonSerializer.Serialize(new { method = "textDocument/didOpen", @params = new { textDocument = new { uri = Uri, text } } });
        using var input = new MemoryStream(
            Encoding.ASCII.GetBytes(
                string.Concat(messages.Prepend(opening).Prepend(Initialise).Select(body => $"Content-Length: {body.Length}\r\n\r\n{body}"))
            )
        );
        using var output = new MemoryStream();
        using (var server = new Server(new ProjectOptions(project.Root), input, output) { FolderMap = map })
            server.Run();
        return
        [
            .. Encoding.UTF8.GetString(output.ToArray()).Split("Content-Length: ").Skip(2).Select(part => JsonNode.Parse(part.Split("\r\n\r\n")[1])!),
        ];
    }
}
