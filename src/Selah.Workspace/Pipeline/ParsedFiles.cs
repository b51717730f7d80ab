using System.Collections.Concurrent;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Keeps the trees of one run for the next run over the same project, which parses only the files that have changed.</summary>
public sealed class ParsedFiles
{
    private readonly ConcurrentDictionary<string, (byte[] Text, FileDeclarations File)> byPath = [];

    internal FileDeclarations Declare(SourceFile source, SymbolOrigin origin, Func<FileDeclarations> parse) =>
        byPath.TryGetValue(source.Path, out var known) && known.File.Origin == origin && known.Text.AsSpan().SequenceEqual(source.Bytes)
            ? known.File
            : (byPath[source.Path] = (source.Bytes, parse())).File;
}
