using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A call of one function of the project.</summary>
/// <param name="Flags">Bit masks, by parameter, of the arguments that are known to be true and to be false.</param>
/// <param name="Number">Its place among the calls of its body.</param>
internal sealed record FlowCall(Key Target, (ulong True, ulong False) Flags, int Number)
{
    /// <summary>Its first two arguments as keys of an array; see <see cref="KeyParameters"/>.</summary>
    public (Key First, Key Second) Keys { get; init; }

    public NodeTable Inputs { get; } = new();

    /// <summary>Where each output of the callee arrives.</summary>
    public NodeTable Outputs { get; } = new();

    public FlowNode Output(int index) => Outputs[index] ??= new FlowNode(FlowOp.Arrival) { Value = (ulong)Number };
}

/// <summary>How values move through one function. It names other functions and cells, and refers to nothing else.</summary>
/// <param name="key">The default for top-level code.</param>
internal sealed class FlowSummary(Key key)
{
    /// <summary>The index of <c>$this</c> among the parameters, and those of the outputs that are not a changed parameter.</summary>
    public const int This = -1,
        Result = -2,
        Thrown = -3,
        FirstCheck = 1 << 20;

    public Key Key { get; } = key;

    public NodeTable Parameters { get; } = new();

    public List<FlowCall> Calls { get; } = [];

    /// <summary>The sources and loads: where taint can start without a caller.</summary>
    public List<FlowNode> Roots { get; } = [];

    /// <summary>The parameters that guards test, as a bit mask.</summary>
    public ulong GuardedParameters { get; set; }

    /// <summary>The parameter that keyed reads and wraps take their key from; negative if there are none.</summary>
    public int KeyParameter { get; set; } = -1;
}
