using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>
/// Measures a body by the links from each write of a variable to the reads that it reaches. It is too complex if there are many,
/// they reach far, and reads tend to depend on several writes.
/// </summary>
internal sealed class Complexity
{
    private const int MostLinks = 200,
        FarthestMeanReach = 70;
    private const double MostWritesForEachRead = 1.1;

    private readonly HashSet<(Variable Write, Variable Read)> _links = [];

    public void Link(Variable write, Variable read) => _links.Add((write, read));

    public void Check(Checker c, FunctionSymbol function)
    {
        if (_links.Count <= MostLinks)
            return;
        SourceFile source = c.File.Source;
        double reach = _links.Average(link => Math.Abs(source.LineOf(link.Read.Start) - source.LineOf(link.Write.Start)));
        if (reach <= FarthestMeanReach || _links.Count <= MostWritesForEachRead * _links.DistinctBy(link => link.Read).Count())
            return;
        c.Report(
            function.Owner is null ? IssueKind.ComplexFunction : IssueKind.ComplexMethod,
            function.NameSpan,
            $"In {function}, {_links.Count} values travel {(int)reach} lines on average from write to read; split it up",
            function
        );
    }
}
