using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>What PHPUnit runs counts as used. Its assertions and mocks need no help: its own docblocks type them.</summary>
internal sealed class PhpUnitTypes : IAnalysisPack
{
    internal const string Attributes = @"PHPUnit\Framework\Attributes\";

    private static readonly Name TestCase = Name.Of(@"PHPUnit\Framework\TestCase").Folded;
    private static readonly string[] RunTags = ["test", "before", "after", "beforeClass", "afterClass"];

    public bool IsUsed(Symbol symbol) =>
        symbol switch
        {
            ClassSymbol test => test.IsA(TestCase),
            FunctionSymbol { Owner: { } test } method when test.IsA(TestCase) => IsRun(method)
                || test.Lineage.LookupOrder.Concat(test.Codebase.Descendants(test))
                    .Where(each => each.File.Origin == SymbolOrigin.Project)
                    .SelectMany(each => each.Members.Methods.Values)
                    .SelectMany(DataProviders.NamedBy)
                    .Any(provider => provider.Method.Equals(method.Name.Text, StringComparison.OrdinalIgnoreCase)),
            _ => false,
        };

    public IEnumerable<PackFinding> Inspect(ClassSymbol symbol) =>
        symbol.IsA(TestCase)
            ? symbol.Members.Methods.Values.Where(method => method.Declarer == symbol).SelectMany(method => new DataProviders(symbol, method).Check())
            : [];

    public bool Initialises(ClassSymbol symbol) =>
        symbol.IsA(TestCase)
        && symbol
            .Lineage.LookupOrder.Where(each => each.File.Origin == SymbolOrigin.Project)
            .SelectMany(each => each.Members.Methods.Values)
            .Any(method => method.Name.Folded.Text == "setup" || IsMarked(method, "before"));

    private static bool IsRun(FunctionSymbol method) =>
        method.Name.Text.StartsWith("test", StringComparison.Ordinal) || Array.Exists(RunTags, tag => IsMarked(method, tag));

    private static bool IsMarked(FunctionSymbol method, string tag) =>
        Tags(method, tag).Any()
        || Array.Exists(method.Attributes, each => each.Name.Resolved.Text.Equals(Attributes + tag, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<DocTag> Tags(FunctionSymbol method, string name) =>
        method.Doc.Tags.Where(tag => tag.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
