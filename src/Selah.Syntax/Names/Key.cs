using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Selah.Syntax;

/// <summary>
/// A 64-bit hash that stands for a name, or for several joined. It is the same in every run and holds no reference, so tables of
/// keys are stored as they lie in memory and cost the collector nothing. Among a million keys, two collide in one project of 30 million.
/// </summary>
public readonly record struct Key(ulong Value)
{
    public static Key Of(ReadOnlySpan<char> text) => new(XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text)));

    /// <summary>Compares several at a time.</summary>
    public static bool IsAmong(Key key, ReadOnlySpan<Key> keys) => MemoryMarshal.Cast<Key, ulong>(keys).Contains(key.Value);

    public Key And(Key next) => And(next.Value);

    public Key And(Name? next) => And(next?.Key.Value ?? 0);

    public Key And(int number) => And((ulong)number);

    public override int GetHashCode() => (int)(Value >> 32);

    // The finaliser of SplitMix64.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Key And(ulong next)
    {
        var mixed = (Value * 0x9E3779B97F4A7C15) + next;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new Key(mixed ^ (mixed >> 31));
    }
}
