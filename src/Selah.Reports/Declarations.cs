using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>Finds the declarations that findings go against. Each file is parsed once, without its bodies.</summary>
internal sealed class Declarations
{
    private readonly Dictionary<string, SyntaxTree?> trees = [];

    /// <summary>Null if there is none, if the finding is in the declaration itself, or if it is about an unknown type.</summary>
    public Excerpt? Against(Issue issue)
    {
        var (finding, name) = (issue.Finding, issue.Name);
        if (finding.Against is not { } declaration || name.StartsWith("Mixed", StringComparison.Ordinal))
            return null;
        if (TreeOf(declaration.Path, finding.File) is not { } tree || declaration.FindIn(tree) is not { } node)
            return null;
        var marked = node switch
        {
            FunctionSyntax { Parameters: [_, ..] all } when declaration.Parameter > 0 => all[Math.Min(declaration.Parameter, all.Length) - 1],
            FunctionSyntax { ReturnType: { } type } when name.EndsWith("ReturnStatement", StringComparison.Ordinal) => type,
            FunctionSyntax function => function.Name!,
            _ => node,
        };
        var (start, end) = node is FunctionSyntax { Name: { } own } header
            ? (header.Doc?.Span.Start ?? header.Start, ((Node?)header.ReturnType ?? header.Parameters.LastOrDefault() ?? (Node)own).End)
            : (node.Start, node.End);
        var isInside = tree.File.Path == finding.File.Path && start <= finding.Span.Start && finding.Span.Start <= end;
        return isInside ? null : new Excerpt(tree.File, marked.Span);
    }

    private SyntaxTree? TreeOf(string path, SourceFile near)
    {
        if (!trees.TryGetValue(path, out var tree))
        {
            var file = path == near.Path ? near : Path.IsPathRooted(path) && Disk.IsFile(path) ? Disk.ReadSource(path) : null;
            trees[path] = tree = file is null ? null : SyntaxTree.Parse(file, PhpVersion.Latest, skipBodies: true);
        }
        return tree;
    }
}
