using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

internal enum AutoloadKind : byte
{
    Psr4,
    Psr0,
    Class,
    File,
    ScannedPath,
}

/// <summary>The key is a namespace prefix or a class name.</summary>
internal readonly record struct AutoloadRule(AutoloadKind Kind, string Key, string Path);

/// <summary>Reads the arrays in vendor/composer by parsing them. They are never run.</summary>
internal sealed class GeneratedMaps(string vendorDirectory, string baseDirectory)
{
    public static bool AreIn(string vendorDirectory) => File.Exists(PathOf(vendorDirectory, "psr4"));

    /// <summary>What the maps call <c>$baseDir</c>: the folder of composer.json, however deep <c>vendor-dir</c> put them.</summary>
    public static string BaseDirectoryOf(string vendorDirectory)
    {
        var path = PathOf(vendorDirectory, "psr4");
        var assigned = File.Exists(path)
            ? SyntaxTree
                .Parse(Disk.ReadSource(path), PhpVersion.Latest)
                .Statements.Descendants(entersDeclarations: false)
                .OfType<Assignment>()
                .FirstOrDefault(each => each.Target is Variable { Name.Text: "baseDir" })
            : null;
        return (assigned is null ? null : IncludePaths.Resolve(assigned.Value, path, _ => ByteString.FromText(vendorDirectory)))
            ?? Disk.FullPath("..", vendorDirectory);
    }

    public IEnumerable<AutoloadRule> Rules() =>
        [
            .. Read("classmap", AutoloadKind.Class),
            .. Read("psr4", AutoloadKind.Psr4),
            .. Read("namespaces", AutoloadKind.Psr0),
            .. Read("files", AutoloadKind.File),
        ];

    private static string PathOf(string vendorDirectory, string map) => Path.Combine(vendorDirectory, "composer", $"autoload_{map}.php");

    private IEnumerable<AutoloadRule> Read(string map, AutoloadKind kind)
    {
        if (!File.Exists(PathOf(vendorDirectory, map)))
            yield break;
        var tree = SyntaxTree.Parse(Disk.ReadSource(PathOf(vendorDirectory, map)), PhpVersion.Latest);
        if (tree.Statements.OfType<ReturnStatement>().FirstOrDefault()?.Value is not ArrayLiteral entries)
            yield break;
        foreach (var entry in entries.Items.OfType<ArrayItem>())
        {
            var key = entry.Key is StringLiteral literal ? ByteString.ToText(literal.Value) : "";
            foreach (var path in entry.Value is ArrayLiteral paths ? paths.Items.OfType<ArrayItem>().Select(item => item.Value) : [entry.Value])
                yield return new AutoloadRule(kind, key, Evaluate(path));
        }
    }

    private string Evaluate(Expr path) =>
        path switch
        {
            StringLiteral text => ByteString.ToText(text.Value),
            Variable variable => variable.Name.Text == "vendorDir" ? vendorDirectory : baseDirectory,
            Binary { Operator: BinaryOperator.Concat } joined => Evaluate(joined.Left) + Evaluate(joined.Right),
            _ => "",
        };
}
