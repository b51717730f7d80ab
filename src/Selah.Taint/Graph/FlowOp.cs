using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a node does to the taint that reaches it. Taint sits at a path of keys inside a value.</summary>
internal enum FlowOp : byte
{
    /// <summary>Passes it on unchanged.</summary>
    Pass,

    /// <summary>Makes a string of it: the path is dropped, and so is taint that sits in an object's properties.</summary>
    Mix,

    /// <summary>
    /// Like <see cref="Mix"/>, for a part of a longer text, where an array shows nothing of itself. The value is the part's <see cref="Landing"/>.
    /// </summary>
    Land,

    /// <summary>Like <see cref="Mix"/>, but the result may be an object, all of which is tainted. The value is its <see cref="Opacity"/>.</summary>
    Convert,

    /// <summary>Like <see cref="Convert"/>, but takes in properties too.</summary>
    Dump,

    /// <summary>Passes only what lies inside an object, or has been made into one.</summary>
    Objects,

    /// <summary>Takes the part at the key.</summary>
    Read,

    /// <summary>Puts it at the key.</summary>
    Wrap,

    /// <summary>Drops the part at the key, which has been overwritten.</summary>
    Kill,

    /// <summary>Keeps only the node's kinds.</summary>
    Keep,

    /// <summary>Adds the node's kinds, unless the value is a number.</summary>
    Restore,

    /// <summary>Lowers the flow's confidence, for the reason in the value.</summary>
    Doubt,

    /// <summary>Passes on what comes back out of storage.</summary>
    Stored,

    /// <summary>Passes only for the callers that can have passed the key for the parameter at the index.</summary>
    If,

    /// <summary>Passes only for the callers that can have passed something else.</summary>
    Unless,

    /// <summary>Passes only for the callers that pass a constant for the parameter at the index.</summary>
    IfConstant,

    /// <summary>Passes only if the untyped receiver of the call at the index can be of the class in the value.</summary>
    IfClass,

    /// <summary>Passes only if nothing is known of what the call at the index runs.</summary>
    IfUnresolved,

    /// <summary>Passes only the kinds that have also reached its <see cref="Probe"/>: a value found in a list is no worse than the list.</summary>
    IfListed,

    /// <summary>Its one user is an <see cref="IfListed"/>, to which nothing flows from here.</summary>
    Probe,

    /// <summary>Passes on an output of the call in the value.</summary>
    Arrival,

    /// <summary>An argument after its call: what the callee hands back at the output in the index if it checks it, and else the inputs.</summary>
    Vetted,

    /// <summary>Gives the kinds in the value. The index is its <see cref="Freshness"/>.</summary>
    Source,

    /// <summary>Gives what is in a cell.</summary>
    Load,

    /// <summary>Gives what any instance of a class holds. With an index of 1, only if nothing calls the function.</summary>
    LoadInstance,

    /// <summary>The index is a <see cref="Taint.Doubt"/>.</summary>
    Sink,

    /// <summary>Enters the callee of the call in the value, as its parameter at the index.</summary>
    Argument,

    /// <summary>Leaves the function, by the output at the index.</summary>
    Output,

    /// <summary>Stores it in a cell, which the whole program shares.</summary>
    Store,

    /// <summary>Stores it in the cell of a class. With an index of 1 the object is <c>$this</c>, whose class the caller may know better.</summary>
    StoreInstance,
}

internal static class FlowOps
{
    /// <summary>Nothing follows it in its own body.</summary>
    public static bool IsExit(this FlowOp op) => op is FlowOp.Sink or FlowOp.Argument or FlowOp.Output or FlowOp.Store or FlowOp.StoreInstance;
}

/// <summary>Tells apart the nodes that gather values for one piece of syntax.</summary>
public enum Purpose : byte
{
    /// <summary>What a variable, a parameter or a property holds.</summary>
    Value,

    /// <summary>What is written into a part of it.</summary>
    Written,

    /// <summary>The variable after that write.</summary>
    Changed,

    /// <summary>What a check leaves of a variable.</summary>
    Narrowed,
    Reading,
    Subject,
    Elements,
    Result,
    Caught,
    HandedOn,
    Tested,
    Template,
    Scope,
}
