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
    Dumped,

    /// <summary>The host of a URL.</summary>
    Target,

    /// <summary>The whole, unless it is an array.</summary>
    Text,
}

public sealed record SinkRule(ulong Kinds, ParameterRef Parameter, SinkPart Part = SinkPart.Whole);

/// <summary>A result of this truth shows that the argument is free of these kinds.</summary>
public sealed record VetRule(ulong Kinds, ParameterRef Parameter, bool WhenTrue);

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

    /// <summary>As a URL whose host they choose only if they start it.</summary>
    Url,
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

    public VetRule? Vets { get; init; }

    /// <summary>The call never returns.</summary>
    public bool Exits { get; init; }
}
