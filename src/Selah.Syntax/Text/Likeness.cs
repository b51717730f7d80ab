using System.Numerics;

namespace Selah.Syntax;

/// <summary>Finds the word that a misspelt one was meant to be. Letter case makes no difference.</summary>
public static class Likeness
{
    /// <summary>A slip in a short name is one letter, and in a long one two. A name of one or two letters is like too many others.</summary>
    public static int SlipsIn(string name) => name.Length < 3 ? 0 : name.Length < 8 ? 1 : 2;

    /// <summary>Of equally near words the first in ordinal order, so that the order in which they come does not matter.</summary>
    public static string? Nearest(string written, IEnumerable<string> words, int slips)
    {
        var (letters, nearest) = (LettersOf(written), (string?)null);
        foreach (var word in words)
        {
            if (Math.Abs(word.Length - written.Length) > slips || word == written || !MayBeNear(letters, LettersOf(word), slips))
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
        int[] older = new int[to.Length + 1],
            old = [.. Enumerable.Range(0, to.Length + 1)],
            row = new int[to.Length + 1];
        for (var i = 1; i <= from.Length; i++)
        {
            row[0] = i;
            for (var j = 1; j <= to.Length; j++)
            {
                row[j] = Math.Min(old[j - 1] + (Same(from[i - 1], to[j - 1]) ? 0 : 1), Math.Min(old[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && Same(from[i - 1], to[j - 2]) && Same(from[i - 2], to[j - 1]))
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }
            if (row.Min() > most)
                return most + 1;
            (older, old, row) = (old, row, older);
        }
        return old[^1];
    }

    private static bool Same(char a, char b) => char.ToLowerInvariant(a) == char.ToLowerInvariant(b);
}
