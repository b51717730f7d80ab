using Selah.Analysis;

namespace Selah.Tests;

public sealed class IssueCatalogTests
{
    [Fact]
    public void The_build_names_each_entry_in_the_enum() => Assert.Equal(Enum.GetNames<IssueKind>(), IssueCatalog.All.Select(IssueCatalog.NameOf));

    [Fact]
    public void Shortcodes_are_unique() => Assert.Distinct(IssueCatalog.All.Select(IssueCatalog.ShortcodeOf));

    [Fact]
    public void A_possible_issue_is_covered_by_the_certain_one() =>
        Assert.Equal(IssueKind.NullArgument, IssueCatalog.ParentOf(IssueKind.PossiblyNullArgument));
}
