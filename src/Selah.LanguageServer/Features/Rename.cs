using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Selah.Fixer;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>Renames a variable or a symbol throughout the project. Each word that is spelt like it is resolved, and changed if it is the same.</summary>
/// <param name="movesFiles">The editor can rename a class's file along with it.</param>
internal sealed partial class Rename(Project project, EditorPaths paths, bool movesFiles)
{
    public JsonObject Edit(Document asked, int offset, string newName)
    {
        var word = asked.Source.WordAt(asked.Source.Bytes.ElementAtOrDefault(offset) == '$' ? offset + 1 : offset);
        var (old, wanted) = (asked.Source.Text(word), Name.Of(ByteString.FromText(newName.TrimStart('$'))));
        if (!PlainName().IsMatch(wanted.Text))
            throw new InputException($"{newName} is not a name that PHP allows.");
        if (word.Length == 0 || old == "this" || asked.ReferentOf(word) is not { } referent)
            throw new InputException("There is nothing here to rename.");
        var family = referent.IsVariable ? [referent] : FamilyOf(referent.Symbol!, wanted).Select(Referent.Of).ToArray();
        if (Array.Exists(family, each => each.Symbol is { } symbol && !project.CheckedFiles.Contains(symbol.File.Source.Path)))
            throw new InputException($"{old} is declared outside the project, or overrides something that is.");
        if (asked.At(word.Start).FirstOrDefault() is Variable || referent.IsVariable)
            CheckScope(asked, word.Start, wanted);

        var places = family.Select(each => each.Place).ToHashSet();
        var edits = (referent.Symbol is null ? [asked] : Mentioning(old))
            .Select(document => (document.Source, Edits: EditsIn(document, old, places, wanted)))
            .Where(file => file.Edits.Count > 0);
        if (!movesFiles || referent.Symbol is not ClassSymbol || Path.GetFileNameWithoutExtension(referent.Path) != ByteString.ToText(old))
            return new()
            {
                ["changes"] = new JsonObject(edits.Select(file => KeyValuePair.Create(paths.UriOf(file.Source.Path), (JsonNode?)file.Edits))),
            };

        var moved = Path.Combine(Path.GetDirectoryName(referent.Path)!, newName + Path.GetExtension(referent.Path));
        var changes = edits.Select(file => new JsonObject
        {
            ["textDocument"] = new JsonObject { ["uri"] = paths.UriOf(file.Source.Path), ["version"] = null },
            ["edits"] = file.Edits,
        });
        var move = new JsonObject
        {
            ["kind"] = "rename",
            ["oldUri"] = paths.UriOf(referent.Path),
            ["newUri"] = paths.UriOf(moved),
        };
        return new() { ["documentChanges"] = changes.Append(move).ToJsonArray() };
    }

    private static JsonArray EditsIn(Document document, string old, HashSet<(string, int)> places, Name wanted) =>
        Regex
            .Matches(
                document.Source.Text(new Span(0, document.Source.Bytes.Length)),
                $@"(?<![\w\x80-\xff]){old}(?![\w\x80-\xff])",
                RegexOptions.IgnoreCase
            )
            .Select(found => new Span(found.Index, found.Index + found.Length))
            .Where(word => document.ReferentOf(word) is { } referent && places.Contains(referent.Place))
            .Select(word => document.Source.EditOf(word, wanted.Text))
            .ToJsonArray();

    private static void CheckScope(Document document, int offset, Name wanted)
    {
        var nodes = document.ScopeAt(offset);
        if (nodes.Exists(node => (node as Variable)?.Name == wanted))
            throw new InputException($"${wanted} is in use here already.");
        if (nodes.Exists(node => VariableFlow.UsesNames(node) || node is GlobalStatement))
            throw new InputException("This code reaches variables by name, so a rename could change what it does.");
    }

    /// <summary>A member goes together with all that it overrides, and all that override those.</summary>
    private static List<Symbol> FamilyOf(Symbol symbol, Name wanted)
    {
        var codebase = symbol.Codebase;
        if (symbol is not IMember { Owner: { } owner })
        {
            var full = Name.Of(symbol.Name.Text[..^symbol.Name.ShortText.Length] + wanted);
            var rival =
                symbol is ClassSymbol ? codebase.FindClass(full)
                : symbol is FunctionSymbol ? codebase.FindFunction(full)
                : (Symbol?)codebase.FindConstant(full);
            return rival is null || rival == symbol ? [symbol] : throw new InputException($"{rival} exists already.");
        }
        List<Symbol> family = [];
        HashSet<ClassSymbol> seen = [owner];
        for (Queue<ClassSymbol> next = new(seen); next.TryDequeue(out var each);)
        {
            if (MemberOf(each, symbol.Name) is not { } member)
                continue;
            if (MemberOf(each, wanted) is { } rival && rival != member)
                throw new InputException($"{rival} exists already.");
            family.Add(member);
            foreach (var relative in each.Lineage.Ancestors.Concat(codebase.Descendants(each)).Where(seen.Add))
                next.Enqueue(relative);
        }
        return family;

        Symbol? MemberOf(ClassSymbol holder, Name name) =>
            symbol is FunctionSymbol ? holder.FindMethod(name)
            : symbol is PropertySymbol ? holder.FindProperty(name)
            : holder.FindConstant(name);
    }

    [GeneratedRegex(@"^[A-Za-z_\x80-\xff][A-Za-z0-9_\x80-\xff]*\z")]
    private static partial Regex PlainName();

    private IEnumerable<Document> Mentioning(string word)
    {
        var evidence = new Evidence();
        if (Analyzer.Run(project.WithoutWholeProgram(), observer: evidence).Faults is [var fault, ..])
            throw new InputException($"Not every use can be found. {fault.Message}");
        return evidence
            .FirstBodies.Select(body => body.File.Source)
            .Where(file => file.Translation is null && ByteString.From(file.Bytes).Contains(word, StringComparison.OrdinalIgnoreCase))
            .Select(file => new Document(evidence, file));
    }
}
