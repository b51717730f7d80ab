using System.Text.Json.Nodes;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>Completes variables, and classes and functions with the import that they need.</summary>
internal sealed class NameCompletion(Document document, SourceFile source, int offset)
{
    private const int Function = 3,
        Local = 6,
        Class = 7,
        MostOfASort = 100;

    private readonly NamespaceStatement? space = document
        .Top.File.Tree.Statements.OfType<NamespaceStatement>()
        .LastOrDefault(each => each.Start <= offset);

    private Statement[] Statements => space?.Body ?? document.Top.File.Tree.Statements;

    public JsonArray Variables(int dollar) =>
        document
            .ScopeAt(offset)
            .OfType<Variable>()
            .Where(each => each.End <= dollar)
            .Select(each => $"${each.Name}")
            .Concat(document.ClassAt(offset) is null ? [] : ["$this"])
            .Distinct()
            .Select(name => new JsonObject
            {
                ["label"] = ByteString.ToText(name),
                ["kind"] = Local,
                ["textEdit"] = source.EditOf(new Span(dollar, offset), name),
            })
            .ToJsonArray();

    /// <summary>The list is cut short, so the editor is told to ask again as more is typed.</summary>
    public JsonObject Globals(KnownNames names, string typed)
    {
        var classes = Starting(names.Classes, typed).Select(name => Item(name, ImportKind.Class));
        var functions = Starting(names.Functions, typed).Where(name => document.Top.Codebase.FindFunction(name) is not null);
        return new() { ["isIncomplete"] = true, ["items"] = classes.Concat(functions.Select(name => Item(name, ImportKind.Function))).ToJsonArray() };
    }

    private static IEnumerable<Name> Starting(ILookup<string, Name> names, string typed) =>
        names
            .Where(each => each.Key.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            .OrderBy(each => each.Key.Length)
            .SelectMany(each => each)
            .Take(MostOfASort);

    private JsonObject Item(Name name, ImportKind kind)
    {
        UseItem[] imports = [.. Statements.OfType<UseStatement>().SelectMany(use => use.Items).Where(each => each.Imports == kind)];
        var local = Name.Of(space?.Name is { } own ? $"{own}\\{name.ShortText}" : name.ShortText);
        var isTaken =
            Array.Exists(imports, each => each.Alias.Folded == Name.Of(name.ShortText).Folded)
            || (
                local != name
                && (kind == ImportKind.Class ? document.Top.Codebase.FindClass(local) : (object?)document.Top.Codebase.FindFunction(local))
                    is not null
            );
        var alias = Array.Find(imports, each => each.Target.Folded == name.Folded)?.Alias.Text;
        var isInReach = alias is not null || isTaken || local == name || (kind == ImportKind.Function && name.ShortText == name.Text);
        return new JsonObject
        {
            ["label"] = ByteString.ToText(name.ShortText),
            ["kind"] = kind == ImportKind.Class ? Class : Function,
            ["detail"] = ByteString.ToText(name.Text),
            ["insertText"] = ByteString.ToText(alias ?? (isTaken ? $"\\{name}" : name.ShortText)),
            ["additionalTextEdits"] = isInReach ? [] : new JsonArray(Import($"use {(kind == ImportKind.Function ? "function " : "")}{name};")),
        };
    }

    /// <summary>After the last import or, if there is none, before the first statement and its docblock.</summary>
    private JsonObject Import(string statement)
    {
        var newline = source.Bytes.AsSpan().IndexOf("\r\n"u8) >= 0 ? "\r\n" : "\n";
        if (Statements.OfType<UseStatement>().LastOrDefault(use => use.End < offset) is { } last)
            return source.EditOf(new Span(last.End, last.End), newline + statement);
        var first = Statements.FirstOrDefault(each => each is not (DeclareStatement or InlineHtml));
        var doc = document.Top.File.Tree.DocComments.LastOrDefault(each => each.Owner?.Start == first?.Start);
        var at = Math.Min(doc?.Span.Start ?? first?.Start ?? offset, offset);
        return source.EditOf(new Span(at, at), statement + newline + newline);
    }
}
