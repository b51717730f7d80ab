using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Taint analysis for one run: summaries are made file by file, on any thread, and then solved together.</summary>
public sealed class TaintAnalysis
{
    private readonly ConcurrentDictionary<FunctionSymbol, DocBlock> _tags = new();

    public TaintAnalysis(Codebase codebase, ITaintPack[] packs)
    {
        (Codebase, Packs, Models) = (codebase, packs, new ModelTable(Kinds));
        Models.Load(typeof(TaintAnalysis).Assembly.GetManifestResourceStream("php.models")!);
        foreach (ITaintPack pack in packs)
            pack.AddModels(Models);
    }

    public Codebase Codebase { get; }
    public ITaintPack[] Packs { get; }
    public TaintKinds Kinds { get; } = new();
    public ModelTable Models { get; }

    /// <summary>What a call of a method may run, by the class that it is called on.</summary>
    internal ConcurrentDictionary<(ClassSymbol, FunctionSymbol), FunctionSymbol[]> Overrides { get; } = new();

    /// <summary>The docblock with the function's taint tags, which is empty if it has none.</summary>
    internal DocBlock TagsOf(FunctionSymbol function) => _tags.GetOrAdd(function, AnnotatedModels.DocOf);

    /// <summary>The files must come in an order that does not depend on threads, as it settles ties between chains.</summary>
    public static IReadOnlyList<Trail> Solve(FileFlows[] files, int threads)
    {
        var graph = new ProgramGraph(files);
        return new ChainFinder(graph, new Solver(graph).Run()).Find(threads);
    }
}

/// <summary>Gathers the summaries of one file.</summary>
public sealed class SummaryPass(TaintAnalysis analysis) : IBodyPass
{
    private readonly NodeMemo _made = new();
    private readonly FlowPacker _packer = new();

    public void Visit(CheckedBody body)
    {
        _packer.Add(new BodyFlows(analysis, body, _made).Summarise());
        _made.Clear();
    }

    public FileFlows Finish(SourceFile file) => _packer.Finish(file);
}
