using Selah.Syntax;

namespace Selah.Workspace;

public static class Spelling
{
    /// <summary>A sentence that offers the nearest right word, with a space before it; empty if none is near.</summary>
    public static string Suggest(string written, IEnumerable<string> words) =>
        Likeness.Nearest(written, words, Math.Max(2, written.Length / 2)) is { } nearest ? $" Did you mean {nearest}?" : "";
}
