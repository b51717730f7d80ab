namespace Selah.Taint;

/// <summary>One of a function's parameters, by position or by name; with neither, all of them.</summary>
public readonly record struct ParameterRef(int Position = -1, string? Name = null)
{
    public static ParameterRef Parse(string word) =>
        word == "*" ? new(-1)
        : word.StartsWith('$') ? new(-1, word[1..])
        : new(int.Parse(word, System.Globalization.CultureInfo.InvariantCulture));

    public bool Matches(int position, string? name) => Name is null ? Position < 0 || Position == position : Name == name;
}

/// <summary>Which part of an argument a sink uses.</summary>
public enum SinkPart : byte
{
    Whole,
    Keys,
    Dump,

    /// <summary>The whole, unless it is an array.</summary>
    Text,
}

public sealed record SinkRule(ulong Kinds, ParameterRef Parameter, SinkPart Part = SinkPart.Whole, Doubt Doubt = Doubt.None);

/// <summary>What shows that a check has passed: the truth of its result, or that it returns at all.</summary>
public enum CheckTime : byte
{
    True,
    False,
    Returns,
}

/// <summary>What a check shows about its subject.</summary>
public enum CheckForm : byte
{
    /// <summary>It is free of the rule's kinds.</summary>
    Clears,

    /// <summary>It is an element of the other argument.</summary>
    Among,

    /// <summary>It is a key of the other argument.</summary>
    KeyOf,

    /// <summary>It is an element or a key of the receiver.</summary>
    AmongOwn,
    StartsWith,
    Contains,

    /// <summary>The other argument is a regular expression.</summary>
    Matches,
}

public sealed record CheckRule(CheckTime Time, CheckForm Form, ulong Kinds, ParameterRef Subject, ParameterRef Other = default);

/// <summary>A call writes or reads an entry of a store that the whole program shares, such as a cache.</summary>
/// <param name="Value">Null for a read. It is the key's position too if that argument is an array of entries.</param>
public sealed record StoreRule(string Store, int Key, int? Value);

/// <summary>How a result is made of the arguments that flow into it.</summary>
public enum FlowShape : byte
{
    /// <summary>As a string is.</summary>
    Mixed,

    /// <summary>As a string that shows objects' contents too.</summary>
    Dumped,

    /// <summary>With keys and elements where they were.</summary>
    Same,

    /// <summary>With the same elements under other keys.</summary>
    Reindexed,
    Element,
    Keys,

    First,

    /// <summary>As the elements of a new list.</summary>
    Listed,

    /// <summary>As a list of their keys.</summary>
    KeyList,

    /// <summary>As a string of their elements, without the keys.</summary>
    Joined,

    /// <summary>As a statement or a result, which has the rows that their SQL selects; see <see cref="StoredColumns"/>.</summary>
    Query,

    /// <summary>As one of those rows, as a list of them, and as the first column of one.</summary>
    Row,
    Rows,
    Cell,
}

/// <summary>What a function does with taint, where that is declared and not found from its body.</summary>
public sealed record TaintModel
{
    public SinkRule[] Sinks { get; init; } = [];
    public ulong Source { get; init; }
    public string EntryType { get; init; } = "custom";
    public ulong Escapes { get; init; }
    public ulong Restores { get; init; }

    /// <summary>The parameters that reach the result; null if the model does not say.</summary>
    public ParameterRef[]? Flows { get; init; }
    public bool FlowsFromReceiver { get; init; }
    public FlowShape Shape { get; init; }

    /// <summary>The arguments end up inside the receiver.</summary>
    public bool FillsReceiver { get; init; }

    public CheckRule[] Checks { get; init; } = [];

    public StoreRule[] Stores { get; init; } = [];

    public Doubt SourceDoubt { get; init; }

    /// <summary>What a check shows about its result holds for its argument too.</summary>
    public bool Tidies { get; init; }

    /// <summary>No other class is likely to have a method of this name, so the model holds for a receiver that is not known.</summary>
    public bool IsDistinctive { get; init; }

    /// <summary>Its result has the placeholders of its first argument.</summary>
    public bool Translates { get; init; }

    /// <summary>The position of the text of which it gives a keyed hash.</summary>
    public int? Signs { get; init; }

    /// <summary>The call never returns.</summary>
    public bool Exits { get; init; }
}
