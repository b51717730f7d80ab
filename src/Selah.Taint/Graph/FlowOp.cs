namespace Selah.Taint;

/// <summary>What a node does to the taint that reaches it. Taint sits at an access path inside a value.</summary>
public enum FlowOp : byte
{
    /// <summary>Passes it on unchanged.</summary>
    Pass,

    /// <summary>Makes a string of it: the path is dropped, and so is taint that sits in an object's properties.</summary>
    Mix,

    /// <summary>Like <see cref="Mix"/>, but the result may be an object, all of which is tainted.</summary>
    Convert,

    /// <summary>Like <see cref="Convert"/>, but takes in properties too.</summary>
    Dump,

    /// <summary>Takes the part at the key.</summary>
    Read,

    /// <summary>Puts it at the key.</summary>
    Wrap,

    /// <summary>Like <see cref="Read"/>, with the key that the caller passed for the function's key parameter.</summary>
    ReadKeyed,

    WrapKeyed,

    /// <summary>Passes on an output of the call with this number.</summary>
    Arrival,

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
