namespace Selah.Workspace;

public static class Spelling
{
    /// <summary>A sentence that offers the nearest right word, with a space before it; empty if none is near.</summary>
    public static string Suggest(string written, IEnumerable<string> words)
    {
        var nearest = words.MinBy(word => Distance(written, word));
        return nearest is not null && Distance(written, nearest) <= Math.Max(2, written.Length / 2) ? $" Did you mean {nearest}?" : "";
    }

    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var character in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var substituted = diagonal + (char.ToLowerInvariant(character) == char.ToLowerInvariant(to[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substituted, Math.Min(row[j], row[j - 1]) + 1);
            }
        }
        return row[^1];
    }
}
