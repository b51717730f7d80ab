using Selah.Syntax;

namespace Selah.Analysis;

public enum StepRole : byte
{
    Source,

    /// <summary>Where a value comes back out of storage. A chain starts here; only the full trace goes further back.</summary>
    Stored,
    Variable,

    /// <summary>Inside a call that takes the value and hands it back, which a chain leaves out.</summary>
    Detour,

    /// <summary>A call that hands the value on or tests it, which a chain shows only on request.</summary>
    Call,
    Sink,
}

/// <param name="Label">A <see cref="ByteString"/>: the source as written, a variable's name, or what the sink is called.</param>
public sealed record TaintStep(StepRole Role, string Label, SourceFile File, Span Span);

/// <summary>One way from a source to a sink.</summary>
/// <param name="EntryType">How the value got in: <c>request_input</c>, <c>session</c>, <c>db_attribute</c> and so on.</param>
/// <param name="OtherSources">How many more sources reach this sink than are reported.</param>
public sealed record TaintTrace(string EntryType, IReadOnlyList<TaintStep> Steps, int OtherSources)
{
    /// <summary>Why the flow is of low confidence; null if it is of high.</summary>
    public string? Doubt { get; init; }

    /// <summary>The steps that the compact report shows.</summary>
    public IReadOnlyList<TaintStep> Chain => [.. ChainWithCalls.Where(step => step.Role != StepRole.Call)];

    /// <summary>The chain with the calls that take the value and hand it on, and those that test it.</summary>
    public IReadOnlyList<TaintStep> ChainWithCalls
    {
        get
        {
            var chain = new List<TaintStep>();
            foreach (TaintStep step in Steps.Where(step => step.Role != StepRole.Detour))
            {
                if (step.Role == StepRole.Stored)
                    chain.Clear();
                bool repeats = step.Role == StepRole.Call
                    ? chain is [.., var last] && last == step
                    : step.Role == StepRole.Variable && chain.FindLast(each => each.Role != StepRole.Call)?.Label == step.Label;
                if (!repeats)
                    chain.Add(step);
            }
            return chain;
        }
    }
}
