using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>What PHPUnit runs counts as used. Its assertions and mocks need no help: its own docblocks type them.</summary>
internal sealed class PhpUnitTypes : IAnalysisPack
{
    private const string Attributes = @"PHPUnit\Framework\Attributes\";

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
                    .Any(other => Providers(other).Contains(method.Name.Text)),
            _ => false,
        };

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

    private static IEnumerable<string?> Providers(FunctionSymbol method) =>
        Tags(method, "dataProvider")
            .Select(tag => method.Doc.Read(tag).Word())
            .Concat(
                method
                    .Attributes.Where(each => each.Name.Resolved.Text == Attributes + "DataProvider")
                    .Select(each => each.Arguments.FirstOrDefault()?.Value.Text())
            );
}
