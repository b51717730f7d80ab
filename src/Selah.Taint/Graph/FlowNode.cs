using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a trace shows for a node.</summary>
/// <param name="Label">Null if it is the source as written.</param>
/// <param name="EntryType">For a source, how the value gets in.</param>
internal sealed record FlowStep(StepRole Role, Span Span, string? Label, string? EntryType = null);

/// <summary>A node of the graph of the body being summarised. Edges run with the data, from a node to its users.</summary>
public sealed class FlowNode
{
    private FlowNode[] _users = [];
    private int _userCount;
    private bool? _leadsOut;

    internal FlowNode(FlowOp op = FlowOp.Pass) => Op = op;

    internal FlowOp Op { get; }

    /// <summary>The key or the kinds that the operation takes.</summary>
    internal ulong Value { get; init; }

    internal int Index { get; init; }

    internal FlowStep? Step { get; init; }

    /// <summary>It is, or comes within this body from, a source or a parameter.</summary>
    internal bool IsGiven { get; set; }

    /// <summary>Where it lies among its file's nodes, once it is packed.</summary>
    internal int Position { get; set; } = -1;

    internal ReadOnlySpan<FlowNode> Users => _users.AsSpan(0, _userCount);

    /// <summary>Adds an input, if there is one, and returns this node.</summary>
    public FlowNode From(FlowNode? input)
    {
        if (input is null || input == this)
            return this;
        IsGiven |= input.IsGiven;
        for (int i = input._userCount - 1; i >= 0; i--)
            if (input._users[i] == this)
                return this;
        if (input._userCount == input._users.Length)
        {
            var larger = new FlowNode[Math.Max(1, 2 * input._userCount)];
            for (int i = 0; i < input._userCount; i++)
                larger[i] = input._users[i];
            input._users = larger;
        }
        input._users[input._userCount++] = this;
        return this;
    }

    /// <summary>Whether taint here can leave the function or meet a sink. Drops the users from which it cannot.</summary>
    internal bool Prune()
    {
        Recursion.Guard();
        if (_leadsOut is { } known)
            return known;
        // On a cycle the answer is not known yet, and keeping a node is always safe.
        _leadsOut = true;
        int kept = 0;
        for (int i = 0; i < _userCount; i++)
            if (_users[i].Prune())
                _users[kept++] = _users[i];
        _userCount = kept;
        return (_leadsOut = kept > 0 || Op is >= FlowOp.Sink and not FlowOp.Load).Value;
    }
}
