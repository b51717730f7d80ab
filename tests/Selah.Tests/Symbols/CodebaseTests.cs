using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Tests;

/// <summary>What the passes after the checker ask of symbols.</summary>
public sealed class CodebaseTests
{
    private static readonly Codebase Codebase = new CheckedCode(
        """
        interface Sized { function size(); }
        trait Named { function name() { return $this->name; } }
        class Row implements Sized { function size() {} private function key() {} }
        class Order extends Row { use Named; function size() {} function key() {} }
        final class Refund extends Order { function __toString() {} function size() { $this->a = $this->b[0] = 1; fn() => $this->c = 1; } }
        class Egg extends Hen {} class Hen extends Egg {} class Orphan extends Lost {}
        class_alias('Row', 'Record'); class_alias('Here', 'There'); class_alias('There', 'Here');
        function stop() { echo 1; exit; }
        function may_stop($a) { if ($a) { return; } throw new Exception(); }
        function stops_later() { yield 1; exit; }
        """
    ).Codebase;

    [Fact]
    public void Members_are_looked_for_in_parents_before_interfaces() =>
        Assert.Equal("Refund Order Row Stringable Sized", Names(Class("Refund").Lineage.LookupOrder));

    [Fact]
    public void A_trait_is_an_ancestor_but_no_supertype()
    {
        Assert.Contains(Class("Named"), Class("Refund").Lineage.Ancestors);
        Assert.False(Class("Refund").IsA(Class("Named")));
    }

    [Theory]
    [InlineData("Sized", "Row Order Refund")]
    [InlineData("Named", "Order Refund")]
    [InlineData("Stringable", "Refund")]
    [InlineData("Refund", "")]
    public void Descendants_come_in_the_order_of_the_source(string ancestor, string heirs) =>
        Assert.Equal(heirs, Names(Codebase.Descendants(Class(ancestor))));

    [Theory]
    [InlineData("Refund", "size", "Order::size Row::size Sized::size")]
    [InlineData("Order", "key", "")]
    public void A_method_overrides_all_above_it_but_the_private(string owner, string method, string overridden) =>
        Assert.Equal(overridden, Names(Class(owner).FindMethod(Name.Of(method))!.Overridden()));

    [Fact]
    public void A_method_of_a_trait_knows_both_its_classes()
    {
        var method = Class("Refund").FindMethod(Name.Of("NAME"))!;
        Assert.Equal((Class("Order"), Class("Named")), (method.Owner, method.Declarer));
    }

    [Fact]
    public void A_broken_lineage_says_how()
    {
        Assert.True(Class("Egg").Lineage is { IsCircular: true, Ancestors: [], Missing: null });
        Assert.True(Class("Orphan").Lineage is { IsCircular: false, Missing.Text: "Lost" });
    }

    [Fact]
    public void An_alias_leads_to_its_class_and_a_ring_of_aliases_to_none()
    {
        Assert.Same(Class("Row"), Class("record"));
        Assert.Null(Codebase.FindClass(Name.Of("Here")));
    }

    [Fact]
    public void A_method_assigns_only_what_its_own_body_does() =>
        Assert.Equal("a b", Names(Class("Refund").FindMethod(Name.Of("size"))!.AssignedProperties));

    [Theory]
    [InlineData("stop", true)]
    [InlineData("may_stop", false)]
    [InlineData("stops_later", false)]
    public void A_body_never_returns_if_it_has_no_way_out_before_its_exit(string function, bool expected) =>
        Assert.Equal(expected, SimpleBodies.NeverReturns(Codebase.FindFunction(Name.Of(function))!.Syntax!));

    private static ClassSymbol Class(string name) => Codebase.FindClass(Name.Of(name))!;

    private static string Names(IEnumerable<object> symbols) => string.Join(' ', symbols);
}
