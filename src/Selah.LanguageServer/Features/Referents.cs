using Selah.Symbols;
using Selah.Syntax;

namespace Selah.LanguageServer;

/// <summary>What a name stands for, told apart by where that is declared. A promoted parameter and its property are one.</summary>
/// <param name="Symbol">For a parameter, its function; null for another variable.</param>
internal sealed record Referent(string Path, int Start, Symbol? Symbol, bool IsVariable = false)
{
    public (string Path, int Start) Place => (Path, Start);

    public static Referent Of(Symbol symbol) => new(symbol.File.Source.Path, symbol.NameSpan.Start, symbol);
}

/// <summary>Resolves a word of a file, whether it stands in code, names an argument or is in a docblock.</summary>
internal static class Referents
{
    public static Referent? ReferentOf(this Document document, Span word)
    {
        var name = Name.Of(document.Source.Text(word));
        if (document.Top.File.Tree.DocComments.FirstOrDefault(each => each.Span.Contains(word.Start)) is { } comment)
            return InDocblock(document, comment, word, name);
        Node[] around = [.. document.At(word.Start).Where(node => word.End <= node.End)];
        if (around is [Variable, ..])
            return OfVariable(document, word.Start, name);
        if (
            around.OfType<CallExpr>().FirstOrDefault(each => Array.Exists(each.Arguments, argument => argument.Name?.Start == word.Start)) is { } call
        )
            return document.Top.Model.TargetsOf(call) is [FunctionSymbol callee, ..] ? OfParameter(callee, name) : null;
        // In a qualified name, only the last part is the symbol's own.
        var isLast = document.Source.Bytes.ElementAtOrDefault(word.End) != '\\';
        return isLast && document.SymbolAt(word.Start) is { } symbol && Name.Of(symbol.Name.ShortText).Folded == name.Folded
            ? Referent.Of(symbol)
            : null;
    }

    private static Referent? InDocblock(Document document, DocComment comment, Span word, Name name)
    {
        var bytes = document.Source.Bytes;
        if (bytes[word.Start - 1] == '$')
            return OfVariable(document, ((comment.Owner as MethodDeclaration)?.Function ?? comment.Owner)?.Start + 1 ?? word.Start, name);
        if (bytes[word.End] == '\\' || !Array.Exists(document.Top.File.Read(comment).Tags, tag => tag.Body.Contains(word.Start)))
            return null;
        if (bytes.AsSpan(0, word.Start).EndsWith("::"u8))
        {
            var owner = ClassIn(document, comment, document.Source.WordAt(word.Start - 2));
            return (owner?.FindConstant(name) ?? (Symbol?)owner?.FindMethod(name)) is { } member ? Referent.Of(member) : null;
        }
        return ClassIn(document, comment, word) is { } named && named.Name.ShortText == name.Text ? Referent.Of(named) : null;
    }

    private static ClassSymbol? ClassIn(Document document, DocComment comment, Span lastPart)
    {
        var start = lastPart.Start;
        while (document.Source.Bytes[start - 1] == '\\')
            start = document.Source.WordAt(start - 1).Start;
        var name = comment.Scope.ResolveClass(document.Source.Text(new Span(start, lastPart.End)));
        return document.ClassNamed(name, comment.Owner?.Start ?? start);
    }

    private static Referent? OfVariable(Document document, int offset, Name name)
    {
        if (document.FunctionAt(offset) is { } function)
        {
            var symbol = document.SymbolAt(function.Name!.Start) as FunctionSymbol;
            if (symbol?.Syntax == function && OfParameter(symbol, name) is { } parameter)
                return parameter;
        }
        return document.ScopeAt(offset).OfType<Variable>().Where(each => each.Name == name).MinBy(each => each.Start) is { } first
            ? new Referent(document.Source.Path, first.Start, null, IsVariable: true)
            : null;
    }

    private static Referent? OfParameter(FunctionSymbol function, Name name) =>
        function.Syntax?.Parameters.FirstOrDefault(each => each.Variable.Name == name) switch
        {
            null => null,
            { Modifiers: not Modifiers.None } when function.Owner?.FindProperty(name) is { } property => Referent.Of(property),
            var parameter => new Referent(function.File.Source.Path, parameter.Variable.Start, function, IsVariable: true),
        };
}
