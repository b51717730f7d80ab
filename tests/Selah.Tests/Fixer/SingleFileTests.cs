using Selah.Analysis;
using Selah.Fixer;
using Selah.Workspace;

namespace Selah.Tests.Fixer;

/// <summary>The editor's quick fixes, which are made from one file.</summary>
public sealed class SingleFileTests
{
    [Theory]
    [InlineData(IssueKind.MissingReturnType, "final class A { function f() {} }", ": void")]
    [InlineData(IssueKind.MissingReturnType, "class A { function f() {} }", "/**\n * @return void\n */\n")]
    [InlineData(IssueKind.RedundantCast, "function f(int $n): int { return (int) $n; }", "")]
    [InlineData(IssueKind.RedundantCastGivenDocblockType, "/** @param int $n */ function f($n): int { return (int) $n; }", null)]
    [InlineData(IssueKind.ParamNameMismatch, "interface I { function f(int $a); } class A implements I { function f(int $b) {} }", null)]
    [InlineData(IssueKind.PossiblyUndefinedGlobalVariable, "if (rand()) { $a = 1; } echo $a;", null)]
    public void Only_what_the_file_itself_proves_is_fixed(IssueKind kind, string code, string? newText)
    {
        using var project = new TemporaryProject().WithConfig("errorLevel=\"1\"").With("src/a.php", "<?php\n" + code);
        var evidence = new Evidence();
        var outcome = Analyzer.Run(Project.Open(new ProjectOptions(project.Root)), observer: evidence);
        var finding = outcome.Issues.First(issue => issue.Kind == kind).Finding;
        var top = evidence.BodiesIn(finding.File)[0];

        var edits = new FileFixer(top.File, top.Codebase, evidence, new FixOptions()).EditsFor([finding]);

        Assert.Equal(newText, edits.SingleOrDefault()?.Text);
    }
}
