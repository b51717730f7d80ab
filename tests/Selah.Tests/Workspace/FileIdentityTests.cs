using Selah.LanguageServer;
using Selah.Workspace;

namespace Selah.Tests;

public sealed class FileIdentityTests : IDisposable
{
    private const string Faulty = "<?php new Missing();";
    private readonly TemporaryProject project = new TemporaryProject().WithConfig().With("src/a.php", Faulty);

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("here/src/a.php")]
    [InlineData("code/a.php")]
    [InlineData("alias.php")]
    [InlineData("here/here/code", "src/a.php", "alias.php")]
    [InlineData("--root=here")]
    [InlineData("--config=here/psalm.xml", "src")]
    public void A_file_is_the_same_by_whichever_link_it_is_named(params string[] arguments)
    {
        project.WithLink("here", "").WithLink("code", "src").WithLink("alias.php", "code/a.php");
        Assert.Equal(["src/a.php:1 UndefinedClass"], project.Findings(arguments));
        project.Run("--set-baseline");
        Assert.Empty(project.Findings(arguments));
    }

    [Fact]
    public void A_baseline_may_name_a_file_through_a_link()
    {
        project
            .WithLink("code", "src")
            .With("b.xml", "<files><file src=\"code/a.php\"><UndefinedClass><code>Missing</code></UndefinedClass></file></files>");
        Assert.Empty(project.Findings("--use-baseline=b.xml"));
    }

    [Fact]
    public void A_file_that_is_included_through_a_link_is_not_a_duplicate()
    {
        project.WithLink("code", "src").With("src/a.php", "<?php final class A {} function f(): void { echo 1; }");
        Assert.Empty(project.With("src/b.php", "<?php require __DIR__ . '/../code/a.php'; new A(); f();").Findings());
    }

    [Theory]
    [InlineData("config.php", "absent.php")]
    [InlineData("config.php", "config.php")]
    [InlineData("config.php", "second")]
    public void An_include_of_a_link_to_nothing_is_a_missing_file(string link, string target)
    {
        project.WithLink(link, target).WithLink("second", "absent.php").With("src/a.php", "<?php require __DIR__ . '/../config.php';");
        Assert.Equal(["src/a.php:1 MissingFile"], project.Findings());
    }

    [Theory]
    [InlineData(true, "/work/SRC/user.php", "/Work/src/User.php")]
    [InlineData(true, "/WORK/src/New.php", "/Work/src/New.php")]
    [InlineData(false, "/Work/src/user.php", "/Work/src/user.php")]
    public void Letter_case_is_that_on_disk_where_the_file_system_folds_it(bool folds, string given, string identity) =>
        Assert.Equal(identity, FileIdentity.Of(given, new Names(folds, ["/Work", "/Work/src", "/Work/src/User.php"])));

    [Theory]
    [InlineData("file:///z%3A/my%20app/a.php", true, @"Z:\my app\a.php")]
    [InlineData("file:///Z:/a.php", true, @"Z:\a.php")]
    [InlineData("file:/z:/a.php", true, @"Z:\a.php")]
    [InlineData("file://server/share/a.php", true, @"\\server\share\a.php")]
    [InlineData("file:///srv/caf%C3%A9/a%23b+c.php", false, "/srv/café/a#b+c.php")]
    [InlineData("file://localhost/srv/a.php", false, "/srv/a.php")]
    public void A_URI_gives_its_path_and_back(string uri, bool isWindows, string path) =>
        Assert.Equal((path, path), (FileUris.PathOf(uri, isWindows), FileUris.PathOf(FileUris.UriOf(path, isWindows), isWindows)));

    [Fact]
    public void Another_scheme_names_no_file() => Assert.Null(FileUris.PathOf("git:/srv/a.php?HEAD", isWindows: false));

    private sealed class Names(bool folds, string[] paths) : IFileNames
    {
        private StringComparer Comparer => folds ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

        public bool Exists(string path) => paths.Contains(path, Comparer);

        public string? LinkTarget(string path) => null;

        public IEnumerable<string> NamesIn(string folder) =>
            paths.Where(path => Comparer.Equals(Path.GetDirectoryName(path), folder)).Select(path => Path.GetFileName(path));
    }
}
