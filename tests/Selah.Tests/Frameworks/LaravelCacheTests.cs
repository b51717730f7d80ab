namespace Selah.Tests;

public sealed class LaravelCacheTests
{
    // The packs read each of these from another file than the one that they are checking.
    private static readonly Dictionary<string, string[]> Variants = new()
    {
        ["src/Listing.php"] =
        [
            .. new[] { "integer", "string" }.Select(rule =>
                $"final class Listing extends Illuminate\\Foundation\\Http\\FormRequest {{ public function rules() {{ return ['page' => '{rule}']; }} }}"
            ),
        ],
        ["src/Member.php"] =
        [
            .. new[] { "string", "integer" }.Select(cast =>
                $"final class Member extends Model {{ protected function casts() {{ return ['bio' => '{cast}']; }} }}"
            ),
        ],
        ["src/Base.php"] =
        [
            "class Base { public function show($key) { DB::select($key); } }",
            "class Base { public function show($id) { DB::select(\"$id\"); } }",
        ],
        ["src/Orders.php"] =
        [
            "final class Orders extends Base {}",
            "final class Orders extends Base { public function show($key) {} }",
            "final class Orders {}",
        ],
        ["src/pages.php"] =
        [
            "function page(Listing $request, Member $member) { DB::select($request->page); $member->bio = $request->bio; strlen($member->bio); }",
        ],
        ["src/other.php"] = ["function other(Request $request) { return view('member', ['note' => $request->note]); }", "function other() {}"],
        ["routes/patterns.php"] = ["", "Route::pattern('key', '[0-9]+');", "Route::pattern('key', '.*');"],
        ["database/migrations/1_members.php"] =
        [
            .. new[] { "string", "integer" }.Select(type => $"Schema::create('members', function ($table) {{ $table->{type}('rank'); }});"),
        ],
        ["src/rank.php"] = ["function rank(Member $member) { strlen($member->rank); strlen(app('shop')); }"],
        ["src/Provider.php"] =
        [
            .. new[]
            {
                "",
                "$this->app->bind('shop', Orders::class);",
                "View::composer('mem*', fn($view) => $view->with('note', $_GET['a']));",
            }.Select(body => $"final class ShopProvider extends ServiceProvider {{ public function boot() {{ {body} }} }}"),
        ],
        ["routes/web.php"] = ["Route::get('/{key}', [Orders::class, 'show']);", "Route::get('/{key}', [Orders::class, 'show'])->whereNumber('key');"],
        ["src/views/member.blade.php"] = ["{!! $member->bio !!}", "{!! $note !!}", "{{ $note }}"],
    };

    // Each template learns its types from its callers, and they learn from it which variables it reads and which members it uses.
    private static readonly Dictionary<string, string[]> Templates = new()
    {
        ["src/Card.php"] =
        [
            "final class Card { public function title(): string { return ''; } public function size(): int { return 1; } }",
            "final class Card { public function title(): array { return []; } public function weight(): int { return 1; } }",
        ],
        ["src/show.php"] =
        [
            "function show(Request $request) { return view('page', ['card' => new Card(), 'note' => $request->note]); }",
            "function show(Request $request) { return view('part', ['card' => new Card(), 'hint' => $request->hint]); }",
            "function show(Request $request) { return view('page', ['card' => 3, 'hint' => $request->hint]); }",
        ],
        ["src/idle.php"] = ["function idle() {}", "function idle() { return view('part', ['card' => new Card(), 'note' => $_GET['a']]); }"],
        ["src/views/page.blade.php"] = ["@include('part')", "{{ $card->size() }} {!! $note !!}", "@include('part', ['note' => $hint])", "<p>"],
        ["src/views/part.blade.php"] = ["{!! $note !!}", "{{ strlen($card->title()) }} {!! $hint !!}", "{{ $card->weight() }}"],
        ["src/views/about.blade.php"] = ["<p>{{ $version }}</p>"],
    };

    [Fact]
    public void Cached_output_equals_uncached_output_in_an_application() => AgreeAfterEachEdit(Variants);

    [Fact]
    public void Cached_output_equals_uncached_output_as_templates_and_their_callers_change() => AgreeAfterEachEdit(Templates);

    [Theory]
    [InlineData("src/views/about.blade.php", "<h1>{{ $version }}</h1>", "about.blade.php")]
    [InlineData("src/views/part.blade.php", "<b>{!! $note !!}</b>", "part.blade.php")]
    [InlineData("src/views/part.blade.php", "{!! $other !!}", "page.blade.php part.blade.php show.php")]
    [InlineData("src/views/about.blade.php", "{{ $version->size() }}", "Card.php about.blade.php")]
    [InlineData("src/idle.php", "function idle() { return 1; }", "idle.php")]
    [InlineData("src/idle.php", "function idle() { return view('about'); }", "about.blade.php idle.php")]
    public void An_edit_checks_only_the_templates_and_callers_that_it_concerns(string path, string text, string expected)
    {
        using var application = Application(Templates);
        application.Files.Run();
        Write(application.Files, path, text);

        Assert.Equal(expected, string.Join(' ', application.Files.CheckedFiles()));
    }

    [Theory]
    [InlineData("routes/web.php", "Route::get('/{key}', [Orders::class, 'show'])->whereNumber('key');", "Base.php")]
    [InlineData("routes/api.php", "Route::get('/{key}', [Orders::class, 'other']);", "Orders.php")]
    [InlineData("src/views/new.blade.php", "<p>", "new.blade.php")]
    [InlineData("config/shop.php", "return ['open' => true];", "")]
    [InlineData("src/Provider.php", "final class ShopProvider extends ServiceProvider { public function boot() { echo 1; } }", "Provider.php")]
    public void An_edit_of_the_set_up_checks_only_what_it_concerns(string path, string text, string expected)
    {
        using var application = Application(Variants);
        application.Files.Run();
        Write(application.Files, path, text);
        Assert.Equal(expected, string.Join(' ', application.Files.CheckedFiles()));
    }

    private static void Write(TemporaryProject project, string path, string text) =>
        project.With(path, path.EndsWith(".blade.php", StringComparison.Ordinal) ? text : LaravelTests.Imports + text);

    private static AnnotatedProject Application(Dictionary<string, string[]> files)
    {
        var application = LaravelTests.Application("cacheDirectory=\"cache\" findUnusedCode=\"true\"");
        foreach (var (path, variants) in files)
            Write(application.Files, path, variants[0]);
        return application;
    }

    private static void AgreeAfterEachEdit(Dictionary<string, string[]> files)
    {
        using var application = Application(files);
        var (project, random, outputs) = (application.Files, new Random(2), new HashSet<string>());
        for (var round = 0; round < 160; round++)
        {
            var (path, variants) = files.ElementAt(random.Next(files.Count));
            if (path.EndsWith(".blade.php", StringComparison.Ordinal) && random.Next(4) == 0)
                File.Delete(project.PathOf(path));
            else
                Write(project, path, variants[random.Next(variants.Length)]);
            var cached = project.Run("--output-format=json", "--show-info=true").Output;
            Assert.Equal(project.Run("--output-format=json", "--show-info=true", "--no-cache").Output, cached);
            outputs.Add(cached);
        }
        Assert.True(outputs.Count > 20, $"{outputs.Count} outputs");
    }
}
