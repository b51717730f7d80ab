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
    private string newName = "";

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
    public void Completion_lists_the_variables_of_the_function() =>
        Assert.Equal(
            ["$price", "$tax"],
            Ask("completion", "<?php $outer = 1; function f(int $price): void { $tax = 2; echo $|\n}")
                .AsArray()
                .Select(item => (string?)item!["label"])
        );

    [Theory]
    [InlineData("<?php namespace App;\nuse Exception;\nnew Sho|", "Shop", "\nuse Shop;")]
    [InlineData("<?php namespace App;\nfunction f(ArrayObj| $a) {}", "ArrayObject", "use ArrayObject;\n\n")]
    [InlineData("<?php namespace Lib; function shout() {} namespace App;\nshou|", "shout", "use function Lib\\shout;\n\n")]
    [InlineData("<?php namespace App; use Shop;\nnew Sho|", "Shop", null)]
    [InlineData("<?php namespace App;\necho str_rep|", "str_repeat", null)]
    public void Completion_brings_the_import_that_a_name_needs(string text, string label, string? import)
    {
        var item = Ask("completion", text)["items"]!.AsArray().Single(each => (string?)each!["label"] == label)!;
        Assert.Equal(import, (string?)item["additionalTextEdits"]!.AsArray().SingleOrDefault()?["newText"]);
    }

    [Fact]
    public void Hover_gives_the_docblock_s_prose_even_if_it_is_inherited() =>
        Assert.EndsWith(
            "````\n\nSends it.",
            (string?)
                Ask(
                    "hover",
                    "<?php interface A { /** Sends it.\n * @return void */ function f(); } class B implements A { function f() {} } (new B())->|f();"
                )["contents"]!["value"],
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("<?php interface |A {}\nclass B implements A {}\nclass C extends B {}", "1 2")]
    [InlineData("<?php interface A { function |f(); }\nclass B implements A { function f() {} }\nclass C extends B {}", "1")]
    public void Implementations_are_the_heirs_or_their_own_methods(string text, string lines) =>
        Assert.Equal(lines, string.Join(' ', Ask("implementation", text).AsArray().Select(each => (int)each!["range"]!["start"]!["line"]!).Order()));

    [Fact]
    public void A_file_s_symbols_nest_and_the_project_s_are_searched()
    {
        var outline = Ask("documentSymbol", "<?php |enum E { case A; const B = 1; } function f() {}").AsArray();
        Assert.Equal(["E", "f", "A", "B"], outline.Concat(outline[0]!["children"]!.AsArray()).Select(each => (string?)each!["name"]));
        Assert.Equal("Shop", (string?)Assert.Single(Ask("workspace/symbol", "<?php |").AsArray())!["containerName"]);
    }

    // Each ^ is where the new name goes.
    [Theory]
    [InlineData("function f() { $^|old = 1; echo \"{$^old}\"; } function g() { $old = 2; }")]
    [InlineData("/** @param int $^old */ function f($^old) { return $^|old; } f(^old: 1); function g($old) {} g(old: 1);")]
    [InlineData(
        "interface I { function ^old(); } class A implements I { function ^|old() {} } class B implements I { function ^old() {} } class C { function old() {} } (new B())->^old(); (new C())->old();"
    )]
    [InlineData("class A { function __construct(public int $^old) { echo $^old; } } echo (new A(^old: 1))->^|old, 'old';")]
    [InlineData(
        "namespace L; class ^old {} namespace M; use L\\^old; use L\\^old as K; /** The old one.\n@param list<^old> $a */ function f(array $a, K $k): \\L\\^old { return new ^|old(); }"
    )]
    [InlineData("class A { const ^old = 1; /** @return self::^old */ function old() { return self::^|old; } }")]
    [InlineData("function ^old() {} ^|old(); $old = 1;")]
    public void Rename_changes_every_name_of_the_same_thing_and_no_other(string marked)
    {
        newName = "fresh";
        var text = "<?php " + marked.Replace("^", "", StringComparison.Ordinal);
        var lines = text.Replace("|", "", StringComparison.Ordinal).Split('\n');
        foreach (var range in Ask("rename", text)["changes"]![Uri]!.AsArray().Select(edit => edit!["range"]!).Reverse())
        {
            var line = (int)range["start"]!["line"]!;
            lines[line] = lines[line][..(int)range["start"]!["character"]!] + newName + lines[line][(int)range["end"]!["character"]!..];
        }
        Assert.Equal(
            "<?php " + marked.Replace("|", "", StringComparison.Ordinal).Replace("^old", newName, StringComparison.Ordinal),
            string.Join('\n', lines)
        );
    }

    [Fact]
    public void Rename_reaches_files_that_are_not_open()
    {
        newName = "order";
        Assert.Equal(2, Ask("rename", "<?php (new Shop())->b|uy('a');")["changes"]!.AsObject().Count);
    }

    [Theory]
    [InlineData("<?php echo str|len('a');", "size", "outside the project")]
    [InlineData("<?php class A implements Countable { function co|unt(): int { return 1; } }", "size", "outside the project")]
    [InlineData("<?php function f($a, $|b) {}", "a", "in use")]
    [InlineData("<?php function f($|b) { return compact('b'); }", "a", "by name")]
    [InlineData("<?php class |A {}", "Shop", "exists already")]
    [InlineData("<?php class |A {}", "a b", "not a name")]
    public void Rename_refuses_what_would_break_the_program(string text, string name, string reason)
    {
        newName = name;
        Assert.Contains(reason, Assert.Throws<InvalidOperationException>(() => Ask("rename", text)).Message, StringComparison.Ordinal);
    }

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
            method = method.Contains('/', StringComparison.Ordinal) ? method : "textDocument/" + method,
            @params = new
            {
                textDocument = new { uri = Uri },
                position,
                range = new { start = position, end = position },
                newName,
                query = "BU",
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
