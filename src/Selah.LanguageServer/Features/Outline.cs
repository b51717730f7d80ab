using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.LanguageServer;

/// <summary>The declarations of a file, and those of the project that match a query.</summary>
internal static class Outline
{
    private const int MostMatches = 200;

    /// <summary>As the protocol numbers them.</summary>
    private enum Sort
    {
        Class = 5,
        Method = 6,
        Property = 7,
        Enum = 10,
        Interface = 11,
        Function = 12,
        Constant = 14,
        EnumCase = 22,
    }

    public static JsonArray Of(Document document) =>
        (document.Top.File.Source.Translation is null ? EntriesOf(document.Top.File.Tree) : [])
            .Select(each => Nested(each, document.Source))
            .ToJsonArray();

    public static JsonArray Search(IEnumerable<FileDeclarations> files, string query, EditorPaths paths) =>
        (
            from file in files
            where file is { Origin: SymbolOrigin.Project, Source.Translation: null }
            from outer in EntriesOf(file.Tree)
            from entry in outer.Members.Prepend(outer)
            let name = ByteString.ToText(entry.Name.Name.Text)
            where name.Contains(query, StringComparison.OrdinalIgnoreCase)
            orderby entry.Name.Name.ShortText.Length
            select new JsonObject
            {
                ["name"] = name,
                ["kind"] = (int)entry.Sort,
                ["containerName"] = entry == outer ? "" : ByteString.ToText(outer.Name.Name.Text),
                ["location"] = paths.LocationOf(file.Source, entry.Name),
            }
        )
            .Take(MostMatches)
            .ToJsonArray();

    private static JsonObject Nested(Entry entry, SourceFile file) =>
        new()
        {
            ["name"] = ByteString.ToText(entry.Name.Name.ShortText),
            ["kind"] = (int)entry.Sort,
            ["range"] = file.RangeOf(entry.Whole),
            ["selectionRange"] = file.RangeOf(entry.Name),
            ["children"] = entry.Members.Select(each => Nested(each, file)).ToJsonArray(),
        };

    private static IEnumerable<Entry> EntriesOf(SyntaxTree tree) =>
        tree
            .Classes.Where(each => each.Name is not null)
            .Select(each => new Entry(each.Name!, SortOf(each.Form), each) { Members = [.. each.Members.SelectMany(MembersIn)] })
            .Concat(tree.Functions.Select(each => new Entry(each.Name!, Sort.Function, each)))
            .Concat(tree.Constants.SelectMany(each => each.Constants).Select(each => new Entry(each.Name, Sort.Constant, each)))
            .OrderBy(each => each.Whole.Start);

    private static Sort SortOf(ClassKind form) =>
        form == ClassKind.Interface ? Sort.Interface
        : form == ClassKind.Enum ? Sort.Enum
        : Sort.Class;

    private static IEnumerable<Entry> MembersIn(Node member) =>
        member switch
        {
            MethodDeclaration method => [new Entry(method.Function.Name!, Sort.Method, method)],
            PropertyGroup group => group.Properties.Select(each => new Entry(each.Name, Sort.Property, each)),
            ClassConstantGroup group => group.Constants.Select(each => new Entry(each.Name, Sort.Constant, each)),
            EnumCaseDeclaration each => [new Entry(each.Name, Sort.EnumCase, each)],
            _ => [],
        };

    private sealed record Entry(Identifier Name, Sort Sort, Node Whole)
    {
        public Entry[] Members { get; init; } = [];
    }
}
