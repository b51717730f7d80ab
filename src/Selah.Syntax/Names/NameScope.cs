namespace Selah.Syntax;

/// <summary>The namespace and imports in force at a point of a file.</summary>
public sealed class NameScope
{
    private const string RelativePrefix = "namespace\\";
    private readonly NameScope? previous;
    private readonly UseItem[] added;
    private Dictionary<string, Name>[]? importsByKind;

    private NameScope(string name, NameScope? previous, UseItem[] added)
    {
        Namespace = name;
        this.previous = previous;
        this.added = added;
    }

    public static NameScope Global { get; } = new("", null, []);

    public string Namespace { get; }

    public bool ImportsClass(string alias) => Imports(ImportKind.Class).ContainsKey(alias);

    /// <summary><c>self</c>, <c>static</c> and <c>parent</c> resolve to themselves in lower case.</summary>
    public Name ResolveClass(string written)
    {
        if (ResolveQualified(written) is { } qualified)
            return qualified;
        if (Imports(ImportKind.Class).TryGetValue(written, out var imported))
            return imported;
        return Is(written, "self") || Is(written, "static") || Is(written, "parent") ? Name.Of(written).Folded : Qualify(written);
    }

    public (Name Resolved, Name? Fallback) ResolveFunction(string written) => ResolveWithFallback(written, ImportKind.Function);

    public (Name Resolved, Name? Fallback) ResolveConstant(string written)
    {
        var bare = written.AsSpan().TrimStart('\\');
        return Is(bare, "true") || Is(bare, "false") || Is(bare, "null")
            ? (Name.Of(bare).Folded, null)
            : ResolveWithFallback(written, ImportKind.Constant);
    }

    internal static NameScope InNamespace(string name) => new(name, null, []);

    internal NameScope Importing(UseItem[] items) => new(Namespace, this, items);

    internal Name Qualify(string name) => Name.Of(Namespace.Length == 0 ? name : $"{Namespace}\\{name}");

    private static bool Is(ReadOnlySpan<char> written, string word) => written.Equals(word, StringComparison.OrdinalIgnoreCase);

    private (Name Resolved, Name? Fallback) ResolveWithFallback(string written, ImportKind kind)
    {
        if (ResolveQualified(written) is { } qualified)
            return (qualified, null);
        if (Imports(kind).TryGetValue(written, out var imported))
            return (imported, null);
        return (Qualify(written), Namespace.Length == 0 ? null : Name.Of(written));
    }

    private Name? ResolveQualified(string written)
    {
        var separator = written.IndexOf('\\');
        if (separator < 0)
            return null;
        if (separator == 0)
            return Name.Of(written.AsSpan(1));
        if (written.StartsWith(RelativePrefix, StringComparison.OrdinalIgnoreCase))
            return Qualify(written[RelativePrefix.Length..]);
        return Imports(ImportKind.Class).TryGetValue(written[..separator], out var imported)
            ? Name.Of(string.Concat(imported.Text, written.AsSpan(separator)))
            : Qualify(written);
    }

    // Built on first use: of a run of use statements, only the scope after the last is ever asked.
    private Dictionary<string, Name> Imports(ImportKind kind) => (importsByKind ??= CollectImports())[(int)kind];

    private Dictionary<string, Name>[] CollectImports()
    {
        Dictionary<string, Name>[] tables = [new(StringComparer.OrdinalIgnoreCase), new(StringComparer.OrdinalIgnoreCase), []];
        for (var scope = this; scope is not null; scope = scope.previous)
            foreach (var item in scope.added)
                tables[(int)item.Imports].TryAdd(item.Alias.Text, item.Target);
        return tables;
    }
}
