using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A call of one function of the project.</summary>
/// <param name="Flags">Bit masks, by parameter, of the arguments that are known to be true and to be false.</param>
/// <param name="Number">Its place among the calls of its body.</param>
internal sealed record FlowCall(Key Target, (ulong True, ulong False) Flags, int Number)
{
    public NodeTable Inputs { get; } = new();

    /// <summary>Where each output of the callee arrives.</summary>
    public NodeTable Outputs { get; } = new();
}

/// <summary>How values move through one function. It names other functions and cells, and refers to nothing else.</summary>
/// <param name="key">The default for top-level code.</param>
internal sealed class FlowSummary(Key key)
{
    /// <summary>The indexes of <c>$this</c> among the parameters, and of the result among the outputs.</summary>
    public const int This = -1, Result = -2;

    public Key Key { get; } = key;

    public NodeTable Parameters { get; } = new();

    public List<FlowCall> Calls { get; } = [];

    /// <summary>The sources and loads: where taint can start without a caller.</summary>
    public List<FlowNode> Roots { get; } = [];

    /// <summary>The parameters that guards test, as a bit mask.</summary>
    public ulong GuardedParameters { get; set; }
}
