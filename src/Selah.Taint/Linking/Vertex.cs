using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A node of the whole program.</summary>
internal struct Vertex
{
    /// <summary>As in <see cref="PackedNode"/>, with calls and functions numbered across all files.</summary>
    public ulong Value;

    /// <summary>The kinds that a source could bring here and that could go on to a sink, if paths and callers are ignored.</summary>
    public ulong RelevantKinds;

    public int File,
        Function,
        Index,
        Step;

    public FlowOp Op;

    /// <summary>Ways can meet here, or a trace shows it, or something other than its operation happens here.</summary>
    public bool IsStop;

    /// <summary>An output of its own function can come of it, so a summary must follow it.</summary>
    public bool LeadsOut;

    /// <summary>A sink or a cell can come of it without leaving its function by an output, so an argument must be followed here.</summary>
    public bool LeadsOn;

    /// <summary>It lengthens a chain.</summary>
    public bool IsHop;

    public bool IsParameter;

    public readonly Key Key => new(Value);

    public readonly bool ChangesKinds => Op is FlowOp.Keep or FlowOp.Sink or FlowOp.Restore or FlowOp.Land;

    /// <summary><see cref="Passage.Pass"/> has something to do here.</summary>
    public readonly bool ChangesPassage =>
        Op is not (FlowOp.Pass or FlowOp.Keep or FlowOp.Argument or FlowOp.Arrival or FlowOp.Output or FlowOp.Load or FlowOp.LoadInstance);

    public readonly KindChange Change =>
        Op switch
        {
            FlowOp.Keep or FlowOp.Sink => new(Value),
            FlowOp.Restore => new(TaintKinds.All, Value, ~TaintKinds.OfNumbers),
            FlowOp.Land => ((Landing)Value).Change(),
            _ => KindChange.None,
        };
}

/// <summary>A function of the whole program.</summary>
/// <param name="Rows">Its rows in its file's tables.</param>
internal record struct LinkedFunction(int File, PackedFunction Rows)
{
    /// <summary>A bit for each parameter, and for <see cref="Premises.Receiver"/>, whose constant matters to it or to what it calls.</summary>
    public ulong Tested { get; set; }

    public bool IsCalled { get; set; }

    /// <summary>It chooses a template by its name, or passes the name of one on.</summary>
    public bool IsHub { get; set; }
}

/// <summary>A call of the whole program.</summary>
/// <param name="Callee">Negative if it runs nothing of the project.</param>
internal readonly record struct LinkedCall(int File, int Caller, int Callee, PackedCall Rows);
