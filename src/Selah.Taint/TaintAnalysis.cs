using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Taint analysis for one run: each body becomes a graph, on any thread, and then the graphs are linked and solved.</summary>
public sealed class TaintAnalysis
{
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

    public TaintOverrides Overrides { get; } = new();

    /// <summary>The files must come in an order that does not depend on threads, as it settles ties between chains.</summary>
    public static IReadOnlyList<Trail> Solve(FileFlows[] files, int threads)
    {
        using var crew = new Crew(threads);
        var graph = new ProgramGraph(files, crew);
        new Relevance(graph, crew).Mark();
        Spread spread = new Spread(graph, new Summaries(graph), crew).FromSources();
        return new ChainFinder(graph, new Backlinks(graph, spread, spread.Hits, crew)).Find(spread.Hits, crew);
    }

    /// <summary>The lines of the summary of <c>function</c> or <c>Class::method</c>, as byte strings; null if the project has none such.</summary>
    public static string[]? Summarise(FileFlows[] files, string name, TaintKinds kinds, int threads)
    {
        Name[] parts = Array.ConvertAll(name.TrimStart('\\').Split("::", 2), part => Name.Of(part).Folded);
        using var crew = new Crew(threads);
        return SummaryText.Of(new ProgramGraph(files, crew), parts[^1].Key.And(parts.Length > 1 ? parts[0] : null), kinds, crew);
    }
}

/// <summary>Gathers the graphs of one file.</summary>
public sealed class SummaryPass(TaintAnalysis analysis) : IBodyPass
{
    private readonly NodeMemo _made = new();
    private readonly FlowPacker _packer = FlowPacker.Take();
    private CheckedBody? _last;

    public void Visit(CheckedBody body)
    {
        _last = body;
        if (body.Self is { } self)
            _packer.Add(self);
        if (body.Self is null || !analysis.Models.Replaces(body.Self))
            Add(body, body.Function is { } function ? BodyFlows.KeyOf(function) : IncludeTargets.KeyOf(IncludeTargets.PathOf(body.File.Source)));
    }

    public FileFlows Finish(FileDeclarations file)
    {
        foreach (ClassSymbol symbol in file.Tree.Classes.Select(syntax => analysis.Codebase.ClassOf(file, syntax)))
        {
            _packer.Add(symbol);
            ClassFlows.Declare(symbol, _packer);
            foreach ((CheckedBody hook, Key key) in _last is null ? [] : PropertyHooks.BodiesOf(symbol, _last))
                Add(hook, key);
        }
        return _packer.Finish(file.Source);
    }

    private void Add(CheckedBody body, Key key)
    {
        _packer.Add(new BodyFlows(analysis, body, key, _made, _packer).Walk());
        _made.Clear();
    }
}
