namespace Selah.Tests;

/// <summary>Templates, migrations and configuration reach into the results of files that do not name them.</summary>
public sealed class SetupCacheTests
{
    private static readonly Dictionary<string, Dictionary<string, string[]>> Applications = new()
    {
        ["laravel/framework"] = new()
        {
            ["database/migrations/1.php"] = [Migration("string"), Migration("integer"), "<?php Schema::create("],
            ["database/schema/a.sql"] = ["", "CREATE TABLE members (size int);"],
            ["config/auth.php"] = ["", "<?php return ['guards' => ['a' => ['provider' => 'b']], 'providers' => ['b' => ['model' => 'Member']]];"],
            ["config/app.php"] = ["<?php", "<?php return ['aliases' => ['Short' => Member::class]];"],
            ["src/Member.php"] = ["<?php final class Member extends Illuminate\\Foundation\\Auth\\User {}"],
            ["src/Provider.php"] = ["<?php", "<?php /* ServiceProvider */ $app->bind('key', Member::class);"],
            ["src/use.php"] =
            [
                """
                <?php function f(Member $m, Illuminate\Http\Request $r) {
                    $m->bio = $r->bio; count($m->size); count($r->user()); count(app('key')); new Short;
                }
                """,
            ],
            ["src/source.php"] = ["<?php function item(): Member {}", "<?php function item(): ArrayObject {}"],
            ["src/caller.php"] = ["<?php function g() { view('page', ['x' => item()]); }", "<?php function g() {}"],
            ["src/views/page.blade.php"] = ["@include('part')", "{!! $x->bio !!}"],
            ["src/views/part.blade.php"] = ["{!! $x->bio !!}"],
        },
        ["symfony/symfony"] = new()
        {
            ["config/services.yaml"] = ["services: {a: {class: Note}}", "services: {a: {class: ArrayObject}}", "services: [", ""],
            ["config/routes.xml"] = ["<routes/>", "<routes><route path='/{id}' controller='Page::show'/></routes>", "<routes>"],
            ["src/Note.php"] = [.. new[] { "$_GET['a']", "'a'" }.Select(text => $"<?php class Note {{ function getText() {{ return {text}; }} }}")],
            ["src/Page.php"] =
            [
                .. new[] { "new Note", "1" }.Select(value =>
                    $$"""
                    <?php final class Page {
                        function show($id, $t, Psr\Container\ContainerInterface $c) {
                            exec($id); count($c->get('a')); $t->render('a.twig', ['n' => {{value}}]);
                        }
                    }
                    """
                ),
            ],
            ["src/Filters.php"] = ["<?php", "<?php new Twig\\TwigFilter('own', 'trim', ['is_safe' => ['html']]);"],
            ["src/templates/a.twig"] = ["{% include 'b.twig' %}", "{{ n.text|own }}", "{{ n"],
            ["src/templates/b.twig"] = ["{{ n.text|raw }}", ""],
        },
    };

    [Theory]
    [InlineData("laravel/framework")]
    [InlineData("symfony/symfony")]
    public void Cached_output_equals_uncached_output(string package)
    {
        var library = File.ReadAllText(Path.Combine(Repository.Root, "tests", "Selah.Tests", "Frameworks", package.Split('/')[0] + ".phpstub"));
        using var application = new AnnotatedProject(package, "cacheDirectory=\"cache\"").WithLibrary(library);
        var (project, files, random, outputs) = (application.Files, Applications[package], new Random(3), new HashSet<string>());
        foreach (var (path, variants) in files)
            project.With(path, variants[0]);
        for (var round = 0; round < 100; round++)
        {
            var (path, variants) = files.ElementAt(random.Next(files.Count));
            var cached = project.With(path, variants[random.Next(variants.Length)]).Run("--output-format=json", "--show-info=true").Output;
            Assert.Equal(project.Run("--output-format=json", "--show-info=true", "--no-cache").Output, cached);
            outputs.Add(cached);
        }
        Assert.True(outputs.Count > 20, $"{outputs.Count} outputs");
    }

    private static string Migration(string type) => $"<?php Schema::table('members', function ($t) {{ $t->{type}('bio'); }});";
}
