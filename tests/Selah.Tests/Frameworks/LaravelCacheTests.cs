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
        ["routes/web.php"] = ["Route::get('/{key}', [Orders::class, 'show']);", "Route::get('/{key}', [Orders::class, 'show'])->whereNumber('key');"],
        ["src/views/member.blade.php"] = ["{!! $member->bio !!}", "{!! $note !!}", "{{ $note }}"],
    };

    [Fact]
    public void Cached_output_equals_uncached_output_in_an_application()
    {
        using var application = LaravelTests.Application("cacheDirectory=\"cache\"");
        var (project, random, outputs) = (application.Files, new Random(2), new HashSet<string>());
        void Write(string path, string text) =>
            project.With(path, path.EndsWith(".blade.php", StringComparison.Ordinal) ? text : LaravelTests.Imports + text);
        foreach (var (path, variants) in Variants)
            Write(path, variants[0]);
        for (var round = 0; round < 160; round++)
        {
            var (path, variants) = Variants.ElementAt(random.Next(Variants.Count));
            Write(path, variants[random.Next(variants.Length)]);
            var cached = project.Run("--output-format=json").Output;
            Assert.Equal(project.Run("--output-format=json", "--no-cache").Output, cached);
            outputs.Add(cached);
        }
        Assert.True(outputs.Count > 20, $"{outputs.Count} outputs");
    }
}
