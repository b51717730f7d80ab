using System.IO.Hashing;
using System.Text;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>What checking one file can learn from another. An edit that leaves it alone affects only its own file and its heirs.</summary>
internal static class Outlines
{
    /// <summary>The text without the bodies that nothing else reads, and with the facts that are drawn from them.</summary>
    public static UInt128 Of(FileDeclarations file)
    {
        var (tree, bytes, hash) = (file.Tree, file.Source.Bytes, new XxHash128());

        if (tree.Errors.Count > 0)
            return XxHash128.HashToUInt128(bytes);
        var methods = tree.Classes.SelectMany(each => each.Members).OfType<MethodDeclaration>().Select(method => method.Function);
        var position = 0;
        foreach (var function in tree.Functions.Concat(methods).OrderBy(each => each.Start))
        {
            if (function.Body is not [var first, ..] || first.Start < position || SimpleBodies.IsReadByCallers(function))
                continue;
            var body = new Span(first.Start, function.Body[^1].End);
            if (Declares(tree, body) || bytes.AsSpan(body.Start, body.Length).IndexOf("-type "u8) >= 0)
                continue;
            hash.Append(bytes.AsSpan(position, body.Start - position));
            hash.Append(
                Encoding.UTF8.GetBytes(
                    $"\0{function.IsGenerator} {function.ReadsArguments} {SimpleBodies.NeverReturns(function)} {SimpleBodies.ReturnsThis(function)} {string.Join(' ', SimpleBodies.AssignedProperties(function).Select(name => name.Text).Order(StringComparer.Ordinal))}\0"
                )
            );
            position = body.End;
        }
        hash.Append(bytes.AsSpan(position));
        // An anonymous class is named after its position, which any edit above it moves.
        foreach (var each in file.Exports.Classes)
            hash.Append(BitConverter.GetBytes(each.Name.Key.Value));
        return hash.GetCurrentHashAsUInt128();
    }

    private static bool Declares(SyntaxTree tree, Span body) =>
        tree.Classes.Concat<Node>(tree.Functions).Concat(tree.DeclaringCalls).Any(node => body.Contains(node.Start));
}
