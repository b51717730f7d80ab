using System.Runtime.CompilerServices;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The context of checking one file: its services, and the current body and flow. The rules live in the classes that take it.</summary>
internal sealed class Checker
{
    public Checker(FileDeclarations file, Codebase codebase, AnalysisSettings settings, Reporter issues, IReadOnlyList<IBodyPass> passes)
    {
        (File, Codebase, Settings, Issues, Passes) = (file, codebase, settings, issues, passes);
        Symbols = new SymbolLookup(codebase);
        Symbols.PreferOwnClasses(file);
        Probe = passes.OfType<FlowProbe>().FirstOrDefault(each => each.Concerns(file.Source));
        Types = new Subtyping(Symbols);
        Narrower = new Narrower(Types);
        Model = new SemanticModel(file.Tree.ExpressionCount);
        Body = new Body(null, new TypeScope(codebase, file, null), null);
        Flow = new FlowState(Body.Places);
        Hooks = passes.OfType<IFileHooks>().FirstOrDefault();
        Packs = [.. settings.Packs];
    }

    public FileDeclarations File { get; }
    public Codebase Codebase { get; }
    public AnalysisSettings Settings { get; }
    public Reporter Issues { get; }

    /// <summary>Those of the settings, which are asked at every call.</summary>
    public IAnalysisPack[] Packs { get; }
    public IReadOnlyList<IBodyPass> Passes { get; }
    public IFileHooks? Hooks { get; }
    public HookScope HookScope => field ??= new(this);
    public FlowProbe? Probe { get; }
    public SymbolLookup Symbols { get; }
    public Subtyping Types { get; }
    public Narrower Narrower { get; }
    public SemanticModel Model { get; }
    public UsageLog Usage { get; } = new();
    public PhpVersion Version => Codebase.Settings.PhpVersion;

    public Body Body { get; set; }
    public FlowState Flow { get; set; }
    public (Body Body, FlowState Flow)? TopLevel { get; set; }

    /// <summary>The last link of a <c>?-></c> chain that was checked, with its type when the chain does not stop early.</summary>
    public (Expr Link, PhpType Type)? ShortCircuit { get; set; }

    public PhpType Check(Expr expr) => Model.Record(expr, Hooked.Value(this, expr, Expressions.Check(this, expr, quietly: false)));

    /// <summary>As inside <c>isset</c>: what is missing is null, and no fault.</summary>
    public PhpType CheckQuietly(Expr expr) => Model.Record(expr, Hooked.Value(this, expr, Expressions.Check(this, expr, quietly: true)));

    public PhpType TypeOf(Expr expr) => Model.TypeOf(expr) ?? PhpType.Mixed;

    /// <summary>The type in which the file's own top-level code leaves a variable.</summary>
    public PhpType? TopLevelTypeOf(Name variable) =>
        TopLevel is var (body, flow) && flow[body.Places.Variable(variable)] is { MayBeUnset: false } binding ? Widening.Mutable(binding.Type) : null;

    public PhpType Union(PhpType a, PhpType b) => a.Or(b, Symbols);

    public FlowState Join(FlowState? a, FlowState b) => FlowState.Join(a, b, Types);

    /// <summary>A finding about a whole declaration marks only its first line, which is also what baselines store.</summary>
    public Span FirstLine(Span span) =>
        File.Source.Bytes.AsSpan(span.Start, span.Length).IndexOfAny("\r\n"u8) is > 0 and int length
            ? new Span(span.Start, span.Start + length)
            : span;

    /// <summary>The source of a node, shortened for a message.</summary>
    public string Quote(Node node) =>
        node.Span.Length <= 60 && File.Source.Text(node.Span) is var text && !text.Contains('\n', StringComparison.Ordinal) ? text : "this value";

    /// <summary>Psalm gives a function up at some faults. If there has been a finding since the mark, what follows the node is a finer point.</summary>
    public void GiveUpAfter(Node node, int mark)
    {
        if (Issues.Mark > mark && Body.Function?.Syntax is { Body: [var first, ..] } function)
            Issues.AbandonIfFaulty(mark, new Span(Math.Max(node.End, first.Start), function.End));
    }

    /// <param name="finer">See <see cref="Finding.IsFinerPoint"/>.</param>
    public void Report(
        IssueKind kind,
        Span span,
        [InterpolatedStringHandlerArgument("", nameof(kind), nameof(span))] ref Message message,
        object? symbol = null,
        bool finer = false,
        int parameter = 0
    )
    {
        if (message.IsWanted)
            Issues.Add(kind, span, message.Finish(), symbol?.ToString(), finer, DeclarationName.Of(symbol, parameter));
    }

    public void Report(IssueKind kind, Span span, string message, bool finer = false)
    {
        if (Issues.Accepts(kind, span))
            Issues.Add(kind, span, message, null, finer);
    }
}
