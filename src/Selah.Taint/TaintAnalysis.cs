using Selah.Analysis;
using Selah.Symbols;

namespace Selah.Taint;

/// <summary>Taint analysis for one run: summaries are made file by file, on any thread, and then solved together.</summary>
public sealed class TaintAnalysis
{
    public TaintAnalysis(Codebase codebase, IReadOnlyList<ITaintPack> packs)
    {
        (Codebase, Packs, Models) = (codebase, packs, new ModelTable(Kinds));
        Models.Load(typeof(TaintAnalysis).Assembly.GetManifestResourceStream("php.models")!);
        foreach (ITaintPack pack in packs) pack.AddModels(Models);
    }

    public Codebase Codebase { get; }
    public IReadOnlyList<ITaintPack> Packs { get; }
    public TaintKinds Kinds { get; } = new();
    public ModelTable Models { get; }

    /// <summary>What a call of a method may run, by the class that it is called on.</summary>
    internal System.Collections.Concurrent.ConcurrentDictionary<(ClassSymbol, FunctionSymbol), FunctionSymbol[]> Overrides { get; } = new();

    /// <summary>The summaries must come in an order that does not depend on threads, as it settles ties between chains.</summary>
    public IReadOnlyList<Finding> Solve(IEnumerable<FlowSummary> summaries) => new ChainFinder(new ContextGraph(new Solver(new ProgramGraph(summaries)).Run()), Kinds).Findings();
}

/// <summary>Gathers the summaries of one file.</summary>
public sealed class SummaryPass(TaintAnalysis analysis) : IBodyPass
{
    public List<FlowSummary> Summaries { get; } = [];

    public void Visit(CheckedBody body) => Summaries.Add(new BodyFlows(analysis, body).Summarise().Pruned());
}
