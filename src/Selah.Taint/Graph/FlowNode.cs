using System.Diagnostics;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a trace shows for a node.</summary>
/// <param name="Label">Null if it is the source as written.</param>
/// <param name="EntryType">For a source, how the value gets in.</param>
internal sealed record FlowStep(StepRole Role, Span Span, string? Label, string? EntryType = null);

/// <summary>A node of the graph of one body. Edges run with the data, from a node to its users.</summary>
public sealed class FlowNode
{
    // Most nodes have one user, which needs no array.
    private FlowNode? _only;
    private FlowNode[]? _users;
    private int _userCount;
    private bool? _leadsOut;

    // For a node that is a function of its inputs: the second of them, or the only one. Others gather inputs as the walk goes on.
    private FlowNode? _operand;

    internal FlowNode(FlowOp op = FlowOp.Pass) => Op = op;

    internal FlowOp Op { get; }

    /// <summary>The key or the kinds that the operation takes.</summary>
    internal ulong Value { get; init; }

    internal int Index { get; init; }

    internal FlowStep? Step { get; init; }

    /// <summary>Where it lies among its file's nodes, once it is packed.</summary>
    internal int Position { get; set; } = -1;

    internal ReadOnlySpan<FlowNode> Users => _users is null ? new ReadOnlySpan<FlowNode>(in _only!)[.._userCount] : new(_users, 0, _userCount);

    /// <summary>Adds an input, if there is one, and returns this node.</summary>
    public FlowNode From(FlowNode? input)
    {
        Debug.Assert(_operand is null, "A derived node is shared by all who derive it, so it takes no more inputs");
        if (input is null || input == this)
            return this;
        for (int i = input._userCount - 1; i >= 0; i--)
            if (input.Users[i] == this)
                return this;
        return input.AddUser(this);
    }

    /// <summary>The operation applied to this node. Asking twice gives one node, so walking a loop again makes no new ones.</summary>
    internal FlowNode Derive(FlowOp op, ulong value = 0, int index = 0)
    {
        foreach (FlowNode user in Users)
            if (user._operand == this && user.Op == op && user.Value == value && user.Index == index)
                return user;
        return AddUser(new FlowNode(op) { Value = value, Index = index, _operand = this });
    }

    internal FlowNode JoinedWith(FlowNode other)
    {
        foreach (FlowNode user in Users)
            if (user._operand == other && user.Op == FlowOp.Pass)
                return user;
        return other.AddUser(AddUser(new FlowNode { _operand = other }));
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
        foreach (FlowNode user in Users)
        {
            if (!user.Prune())
                continue;
            _users?[kept] = user;
            kept++;
        }

        _userCount = kept;
        return (_leadsOut = kept > 0 || Op.IsExit()).Value;
    }

    private FlowNode AddUser(FlowNode user)
    {
        Debug.Assert(!Op.IsExit(), "Nothing follows an exit");
        if (_users is null && _userCount == 0)
        {
            _userCount = 1;
            return _only = user;
        }

        if (_users is null || _userCount == _users.Length)
        {
            var larger = new FlowNode[Math.Max(3, 2 * _userCount)];
            Users.CopyTo(larger);
            _users = larger;
        }

        return _users[_userCount++] = user;
    }
}
