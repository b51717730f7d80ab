using System.Collections.Concurrent;

namespace Selah.Mutate;

/// <summary>What the woven code asks at each sampled place: whether to behave as the mutant.</summary>
public static class Switchboard
{
    internal const int None = -1;

    internal static int Active { get; set; } = None;

    internal static ConcurrentDictionary<int, bool> Reached { get; } = [];

    public static bool IsOn(int mutant)
    {
        if (!Reached.ContainsKey(mutant))
            Reached[mutant] = true;
        return mutant == Active;
    }
}
