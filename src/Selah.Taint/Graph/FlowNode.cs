using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a node does to the taint that reaches it. Taint sits at an access path inside a value.</summary>
public enum FlowOp : byte
{
    /// <summary>Passes it on unchanged.</summary>
    Pass,

    /// <summary>Makes a string of it: the path is dropped, and so is taint that sits in an object's properties.</summary>
    Mix,

    /// <summary>Like <see cref="Mix"/>, but takes in properties too.</summary>
    Dump,

    /// <summary>Takes the part at the key.</summary>
    Read,

    /// <summary>Puts it at the key.</summary>
    Wrap,

    /// <summary>Drops the part at the key, which has been overwritten.</summary>
    Kill,

    /// <summary>Keeps only the node's kinds.</summary>
    Keep,

    /// <summary>Adds the node's kinds.</summary>
    Restore,

    /// <summary>Passes only if the bool parameter at the index can have had the value in the kinds.</summary>
    Guard,
    Source,
    Sink,

    /// <summary>Enters the function named by the key, as its parameter at the index.</summary>
    Argument,

    /// <summary>Leaves the function: as its result, or through the parameter at the index.</summary>
    Output,

    /// <summary>Stores it in the cell named by the key, which the whole program shares.</summary>
    Store,

    /// <summary>Gives what is in a cell. With an index of 1, only if nothing calls the function.</summary>
    Load,

    /// <summary>Stores it in the cell of one property of one class, which is read only once the solver stops telling instances apart.</summary>
    StoreField,
}

/// <summary>A node of a function's flow graph. Edges run with the data, from a node to its users.</summary>
public sealed class FlowNode(FlowSummary summary, FlowOp op)
{
    private FlowNode[] _users = [];
    private int _userCount;
    private bool? _leadsOut;

    public FlowSummary Summary { get; } = summary;
    public FlowOp Op { get; } = op;
    public Name? Key { get; init; }
    public int Index { get; init; }
    public ulong Kinds { get; init; }

    /// <summary>For a node that a trace shows.</summary>
    public TaintStep? Step { get; init; }

    /// <summary>For a source, how the value gets in.</summary>
    public string? EntryType { get; init; }
    public FlowCall? Call { get; init; }

    /// <summary>For a field store, the property's key in access paths.</summary>
    public Name? Property { get; init; }
    public ReadOnlySpan<FlowNode> Users => _users.AsSpan(0, _userCount);

    internal KindChange Change => Op switch { FlowOp.Keep => new(Kinds, 0), FlowOp.Restore => new(TaintKinds.All, Kinds), _ => KindChange.None };

    // Set anew by each solve; see ProgramGraph.
    internal int Id { get; set; }
    internal ulong RelevantKinds { get; set; }
    internal bool IsMerge { get; set; }

    internal void Restore(FlowNode[] users) => (_users, _userCount) = (users, users.Length);

    /// <summary>Whether taint here can leave the function or meet a sink. Drops the users from which it cannot.</summary>
    internal bool Prune()
    {
        if (_leadsOut is { } known) return known;
        // On a cycle the answer is not known yet, and keeping a node is always safe.
        _leadsOut = true;
        int kept = 0;
        for (int i = 0; i < _userCount; i++) if (_users[i].Prune()) _users[kept++] = _users[i];
        Array.Clear(_users, kept, _userCount - kept);
        _userCount = kept;
        return (_leadsOut = kept > 0 || Op is >= FlowOp.Sink and not FlowOp.Load).Value;
    }

    /// <summary>Adds an input, if there is one, and returns this node.</summary>
    public FlowNode From(FlowNode? input)
    {
        if (input is null || input == this) return this;
        for (int i = input._userCount - 1; i >= 0; i--) if (input._users[i] == this) return this;
        if (input._userCount == input._users.Length) Array.Resize(ref input._users, Math.Max(1, 2 * input._userCount));
        input._users[input._userCount++] = this;
        return this;
    }
}

/// <summary>A call of one function of the project.</summary>
public sealed class FlowCall(Name target)
{
    public Name Target { get; } = target;

    /// <summary>Where each output of the callee arrives.</summary>
    public NodeTable Outputs { get; } = new();

    /// <summary>Bit masks, by parameter, of the arguments that are known to be true and to be false.</summary>
    public (ulong True, ulong False) Flags { get; init; }

    // Set anew by each solve, and each time the summary is stored.
    internal FlowSummary? Callee { get; set; }
    internal int Position { get; set; }
}

/// <summary>How values move through one function. It names other functions and cells, and refers to nothing else.</summary>
/// <param name="key">Null for top-level code.</param>
public sealed class FlowSummary(Name? key)
{
    /// <summary>The indexes of <c>$this</c> among the parameters, and of the result among the outputs.</summary>
    public const int This = -1, Result = -2;

    public Name? Key { get; } = key;
    public NodeTable Parameters { get; } = new();
    public List<FlowCall> Calls { get; } = [];

    /// <summary>The sources and loads: where taint can start without a caller.</summary>
    public List<FlowNode> Roots { get; } = [];

    /// <summary>The parameters that guards test, as a bit mask.</summary>
    public ulong GuardedParameters { get; set; }

    /// <summary>Most values go nowhere that matters. Their nodes are let go while they are young and cost nothing to collect.</summary>
    internal FlowSummary Pruned()
    {
        Parameters.Retain(static each => each.Node.Prune());
        foreach (FlowCall call in Calls) call.Outputs.Retain(static each => each.Node.Prune());
        Roots.RemoveAll(static root => !root.Prune());
        return this;
    }
}
