using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>How the linker finds what a call runs.</summary>
internal enum Dispatch : byte
{
    /// <summary>The target is a function.</summary>
    Exact,

    /// <summary>The target is a method's name, to be looked up in the receiver's class and in its heirs.</summary>
    Virtual,

    /// <summary>Likewise, but the receiver is a holder, whose classes <see cref="ReceiverClasses"/> works out.</summary>
    Untyped,

    /// <summary>The target is the number of an <see cref="IncludePattern"/>.</summary>
    Include,

    /// <summary>Exact, and passes on all the constants that its own caller passed.</summary>
    Forward,
}

/// <summary>What a call passes for a parameter: a constant, a prefix, or a parameter of its own function.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PassedKey(int Parameter, Key Key);

/// <summary>A call of code of the project.</summary>
/// <param name="Number">Its place among the calls of its body.</param>
internal sealed record FlowCall(Dispatch Dispatch, Key Target, Key Receiver, int Number)
{
    public bool IsOnThis { get; init; }

    public PassedKey[] Keys { get; set; } = [];

    /// <summary>For an include.</summary>
    public IncludePattern? Pattern { get; init; }

    public NodeTable Inputs { get; } = new();

    /// <summary>Where each output of the callee arrives.</summary>
    public NodeTable Outputs { get; } = new();

    public void Input(int index, FlowNode? value)
    {
        if (value is not null)
            (Inputs[index] ??= new FlowNode(FlowOp.Argument) { Index = index, Value = (ulong)Number }).From(value);
    }

    public FlowNode Output(int index, FlowStep? step = null) =>
        Outputs[index] ??= new FlowNode(Ports.IsCheck(index) ? FlowOp.Vetted : FlowOp.Arrival) { Value = (ulong)Number, Index = index, Step = step };
}

/// <summary>When a function hands an argument back as its checks have left it.</summary>
internal enum Verdict : byte
{
    False,
    True,
    Returns,
}

/// <summary>The numbers of a function's inputs and outputs. Those from 0 up are its parameters, which are outputs too if it changes them.</summary>
internal static class Ports
{
    public const int This = -1,
        Result = -2,
        Thrown = -3;

    /// <summary>A file's top-level code takes its variables as one array, and gives back those that it sets.</summary>
    public const int Scope = 0;

    /// <summary>An include passes the name from which it computes its path.</summary>
    public const int TemplateName = 1;

    public const int MostChecked = 21;

    private const int FirstCheck = 1 << 20;

    /// <summary>None for a parameter past the 63rd.</summary>
    public static ulong Bit(int input) => input < 63 ? 1UL << (input + 1) : 0;

    public static int Check(int parameter, Verdict verdict) => FirstCheck + (3 * parameter) + (int)verdict;

    public static bool IsCheck(int output) => output >= FirstCheck;

    public static int CheckedParameter(int output) => (output - FirstCheck) / 3;

    public static Verdict VerdictOf(int output) => (Verdict)((output - FirstCheck) % 3);

    public static ulong CheckBit(int output) => 1UL << (output - FirstCheck);
}

[Flags]
internal enum BodyTraits : byte
{
    None = 0,

    /// <summary>It has a sink, so it does more than fetch input.</summary>
    Acts = 1,

    /// <summary>Its object is built from other services. Input is decoded into records, and never into such an object.</summary>
    OfService = 2,

    /// <summary>It is a file's top-level code, and uses variables that it does not set.</summary>
    Template = 4,
}

/// <summary>How values move through one body. It names other functions and cells by their keys, and refers to nothing else.</summary>
internal sealed class BodyGraph(Key key, Key owner = default)
{
    public Key Key { get; } = key;

    /// <summary>The class of a method.</summary>
    public Key Owner { get; } = owner;

    public NodeTable Parameters { get; } = new();

    public List<FlowCall> Calls { get; } = [];

    /// <summary>The sources and loads: where taint can start without a caller.</summary>
    public List<FlowNode> Roots { get; } = [];

    /// <summary>A <see cref="Ports.CheckBit"/> for each argument that may come back cleaner than it went in.</summary>
    public ulong Checks { get; set; }

    /// <summary>A <see cref="Ports.Bit"/> for each input that must be an instance of a class that is wholly the project's.</summary>
    public ulong Instances { get; set; }

    public BodyTraits Traits { get; set; }

    public FlowCall AddCall(Dispatch dispatch, Key target, Key receiver = default, bool isOnThis = false, IncludePattern? pattern = null)
    {
        Calls.Add(new FlowCall(dispatch, target, receiver, Calls.Count) { IsOnThis = isOnThis, Pattern = pattern });
        return Calls[^1];
    }
}
