using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>A function or method of a file, with hashes of what its callers can see of it and of its whole text.</summary>
/// <param name="Owner">The default for a function.</param>
internal readonly record struct OutlinePart(Key Owner, Key Name, ulong Contract, ulong Text);

/// <summary>What checking one file can learn from another. A change of a part concerns only the checks that have looked it up.</summary>
/// <param name="Frame">A hash of all that lies around the parts.</param>
internal sealed record Outline(UInt128 Frame, OutlinePart[] Parts);

/// <summary>Cuts a file into its <see cref="Outline"/>. An import counts only for the pieces in which its name is written.</summary>
internal sealed class Outliner
{
    private readonly FileDeclarations file;
    private readonly bool bodiesMatter;
    private readonly ArrayBufferWriter<byte> frame = new();
    private readonly ArrayBufferWriter<byte> piece = new();
    private readonly List<(byte[] Alias, Key Meaning)> imports = [];
    private readonly List<OutlinePart> parts = [];
    private readonly int[] declarations;
    private int position;

    private Outliner(FileDeclarations file, bool bodiesMatter)
    {
        (this.file, this.bodiesMatter) = (file, bodiesMatter);
        declarations = [.. file.Tree.Classes.Concat<Node>(file.Tree.Functions).Concat(file.Tree.DeclaringCalls).Select(node => node.Start).Order()];
    }

    /// <param name="bodiesMatter">Whoever looks a function up may read its body.</param>
    public static Outline Of(FileDeclarations file, bool bodiesMatter) => new Outliner(file, bodiesMatter).Cut();

    private static IEnumerable<UseStatement> ImportsAmong(Statement[] statements) =>
        statements.SelectMany(each => each is NamespaceStatement space ? space.Body : [each]).OfType<UseStatement>();

    /// <summary>Enough to find a name in any case. What else it confuses only makes an import count too often.</summary>
    private static byte[] WithoutCase(ReadOnlySpan<byte> text)
    {
        var copy = new byte[(text.Length + sizeof(ulong) - 1) / sizeof(ulong) * sizeof(ulong)];
        text.CopyTo(copy);
        foreach (ref var word in MemoryMarshal.Cast<byte, ulong>(copy.AsSpan()))
            word |= 0x2020202020202020;
        return copy;
    }

    private Outline Cut()
    {
        var tree = file.Tree;
        List<(Node Node, Name? Owner)> pieces = [];
        foreach (var node in tree.Functions.Concat<Node>(ImportsAmong(tree.Statements)))
            pieces.Add((node, null));
        foreach (var (syntax, exported) in tree.Classes.Zip(file.Exports.Classes))
            foreach (var method in syntax.Members.OfType<MethodDeclaration>())
                pieces.Add((method.Function, exported.Name));
        foreach (var (node, owner) in pieces.OrderBy(each => each.Node.Start))
        {
            if (node.Start < position)
                continue;
            if (node is FunctionSyntax function)
                Add(function, owner);
            else
                Add((UseStatement)node);
        }
        Skip(new Span(file.Source.Bytes.Length, file.Source.Bytes.Length));
        // An anonymous class is named after its position, which any edit above it moves.
        foreach (var each in file.Exports.Classes)
            frame.Write(BitConverter.GetBytes(each.Name.Key.Value));
        return new Outline(new UInt128(Hash(frame.WrittenSpan), (ulong)frame.WrittenCount), [.. parts]);
    }

    private void Add(UseStatement statement)
    {
        Skip(statement.Span);
        foreach (var item in statement.Items)
        {
            var alias = Encoding.Latin1.GetBytes(item.Alias.Text);
            imports.Add((WithoutCase(alias)[..alias.Length], item.Target.Key.And(item.Alias).And((int)item.Imports).And(frame.WrittenCount)));
        }
    }

    private void Add(FunctionSyntax function, Name? owner)
    {
        var whole = new Span(Math.Max(position, Math.Min(function.Start, function.Doc?.Span.Start ?? int.MaxValue)), function.End);
        Skip(whole);
        var name = function.Name!.Name.Folded;
        var declares = Declares(function, whole);
        var text = Hash(Text(whole));
        var contract = bodiesMatter || declares || SimpleBodies.IsReadByCallers(function) ? text : HashWithoutBody(function, whole);
        // A constructor types properties, and a magic method changes how the class compares with other types.
        if (declares || (owner is not null && name.Text.StartsWith("__", StringComparison.Ordinal)))
            frame.Write(BitConverter.GetBytes(contract));
        parts.Add(new OutlinePart(owner?.Folded.Key ?? default, name.Key, contract, text));
    }

    private ulong HashWithoutBody(FunctionSyntax function, Span whole)
    {
        var properties = SimpleBodies.AssignedProperties(function).Select(name => name.Text).Order(StringComparer.Ordinal);
        var facts = (function.IsGenerator, function.ReadsArguments, SimpleBodies.NeverReturns(function), SimpleBodies.ReturnsThis(function));
        piece.ResetWrittenCount();
        piece.Write(Text(function.Body is [var first, ..] ? whole with { End = first.Start } : whole));
        Encoding.UTF8.GetBytes($"\0{facts} {string.Join(' ', properties)}", piece);
        return Hash(piece.WrittenSpan);
    }

    /// <summary>Leaves a stretch out of the frame, and the white space before it too.</summary>
    private void Skip(Span stretch)
    {
        frame.Write(Text(new Span(position, stretch.Start)).Trim(" \t\r\n"u8));
        position = stretch.End;
    }

    /// <summary>With the imports so far that it may use, and with its place in the frame.</summary>
    private ulong Hash(ReadOnlySpan<byte> text)
    {
        var hash = new Key(XxHash3.HashToUInt64(text, frame.WrittenCount));
        var searched = imports.Count == 0 ? [] : WithoutCase(text);
        foreach (var (alias, meaning) in imports)
            if (searched.AsSpan().IndexOf(alias) >= 0)
                hash = hash.And(meaning);
        return hash.Value;
    }

    private bool Declares(FunctionSyntax function, Span whole)
    {
        var next = ~Array.BinarySearch(declarations, function.Start + 1);
        return next < 0 || (next < declarations.Length && declarations[next] < whole.End) || Text(whole).IndexOf("-type "u8) >= 0;
    }

    private ReadOnlySpan<byte> Text(Span span) => file.Source.Bytes.AsSpan(span.Start, span.Length);
}
