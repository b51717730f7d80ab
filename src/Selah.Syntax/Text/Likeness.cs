using System.Numerics;

namespace Selah.Syntax;

/// <summary>Finds the word that a misspelt one was meant to be. Letter case makes no difference.</summary>
public static class Likeness
{
    /// <summary>A word with what rules it out at a glance.</summary>
    public readonly record struct Word(string Text, int Length, uint Letters);

    /// <summary>A slip in a short name is one letter, and in a long one two. A name of one or two letters is like too many others.</summary>
    public static int SlipsIn(string name) => name.Length < 3 ? 0 : name.Length < 8 ? 1 : 2;

    /// <summary>Of equally near words the first in ordinal order, so that the order in which they come does not matter.</summary>
    public static string? Nearest(string written, IEnumerable<string> words, int slips) => Nearest(written, Prepared(words), slips);

    /// <summary>For words that are searched many times.</summary>
    public static Word[] Prepared(IEnumerable<string> words) => [.. words.Select(word => new Word(word, word.Length, LettersOf(word)))];

    public static string? Nearest(string written, Word[] words, int slips)
    {
        var (letters, nearest) = (LettersOf(written), (string?)null);
        foreach (var (word, length, others) in words)
        {
            if (Math.Abs(length - written.Length) > slips || !MayBeNear(letters, others, slips) || word == written)
                continue;
            var distance = Distance(written, word, slips);
            if (distance < slips || (distance == slips && (nearest is null || string.CompareOrdinal(word, nearest) < 0)))
                (nearest, slips) = (word, distance);
        }
        return nearest;
    }

    // One slip takes away at most one letter and brings at most one.
    private static bool MayBeNear(uint letters, uint others, int slips) => BitOperations.PopCount(letters ^ others) <= 2 * slips;

    private static uint LettersOf(string word)
    {
        var letters = 0u;
        foreach (var character in word)
            letters |= 1u << (character & 31);
        return letters;
    }

    /// <summary>The fewest insertions, removals, replacements and swaps of neighbours, or some number above <paramref name="most"/>.</summary>
    private static int Distance(string from, string to, int most)
    {
        var width = to.Length + 1;
        var rows = width <= 128 ? stackalloc int[3 * width] : new int[3 * width];
        Span<int> older = rows[..width],
            old = rows.Slice(width, width),
            row = rows[(2 * width)..];
        for (var j = 0; j < width; j++)
            old[j] = j;
        for (var i = 1; i <= from.Length; i++)
        {
            row[0] = i;
            for (var j = 1; j <= to.Length; j++)
            {
                row[j] = Math.Min(old[j - 1] + (Same(from[i - 1], to[j - 1]) ? 0 : 1), Math.Min(old[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && Same(from[i - 1], to[j - 2]) && Same(from[i - 2], to[j - 1]))
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }
            if (!row.ContainsAnyInRange(0, most))
                return most + 1;
            var spare = older;
            older = old;
            old = row;
            row = spare;
        }
        return old[^1];
    }

    private static bool Same(char a, char b) => a == b || (((a ^ b) & 31) == 0 && char.ToLowerInvariant(a) == char.ToLowerInvariant(b));
}
