using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

internal enum Column : byte
{
    Other,
    Bool,
    Int,
    Float,
    Text,
    Decimal,
    Time,
}

/// <summary>The tables as the schema dumps and then the migrations, in the order of their names, leave them.</summary>
internal sealed partial class Schema
{
    public static readonly string[] DumpEndings = [".sql", ".dump"];

    private static readonly Key Subject = Key.Of("schema");

    private readonly Dictionary<string, Dictionary<string, Column>> _tables = [];
    private readonly MentionIndex _mentions;

    public Schema(Codebase codebase)
    {
        _mentions = codebase.Mentions;
        FileDeclarations[] files = [.. codebase.Files.Where(file => IsDefinedIn(file.Source))];
        foreach (SourceFile dump in files.Select(file => file.Source).Where(IsDump))
            ReadDump(ByteString.From((dump.Translation?.Template ?? dump).Bytes));
        foreach (FileDeclarations migration in files.OrderBy(file => Path.GetFileName(file.Source.Path), StringComparer.Ordinal))
        {
            foreach (CallExpr call in migration.Tree.Statements.Find<CallExpr>(node => node is not FunctionSyntax { Name.Name.Folded.Text: "down" }))
                if (call.Chain().Last() is StaticCall { Class: NameRef facade })
                    Apply(facade.Resolved.ShortText, call);
        }
    }

    public static bool IsDefinedIn(SourceFile file) => file.IsBelow("migrations") || IsDump(file);

    public static IEnumerable<Mention> MentionsIn(FileDeclarations file) =>
        IsDefinedIn(file.Source)
            ? [new(Subject, Key.Of(Path.GetFileName(file.Source.Path) + ByteString.From((file.Source.Translation?.Template ?? file.Source).Bytes)))]
            : [];

    public static bool IsDump(SourceFile file) => Array.Exists(DumpEndings, ending => file.Path.EndsWith(ending, StringComparison.Ordinal));

    public Column Find(ClassSymbol model, Name attribute) => TableOf(model)?.GetValueOrDefault(attribute.Text) ?? Column.Other;

    public IEnumerable<string> ColumnsOf(ClassSymbol model) => TableOf(model)?.Keys ?? Enumerable.Empty<string>();

    /// <summary>The one that the model names, or else each way in which English may form the plural of its class.</summary>
    private static string[] TablesOf(ClassSymbol model)
    {
        if (model.FindMethod(Name.Of("getTable")) is { File.Origin: SymbolOrigin.Project })
            return [];
        if (model.FindProperty(Name.Of("table"))?.Default is { } named)
            return named.Text() is { } table ? [table] : [];
        string one = Illuminate.Snake(model.Name.ShortText);
        return [one + "s", one + "es", one[..^1] + "ies", one[..^1] + "ves", one + "ren", one.Replace("person", "people", StringComparison.Ordinal)];
    }

    private Dictionary<string, Column>? TableOf(ClassSymbol model)
    {
        _mentions.DependOn(Subject);
        return TablesOf(model).Select(_tables.GetValueOrDefault).FirstOrDefault(table => table is not null);
    }

    private void Apply(string facade, CallExpr call)
    {
        if (call.At(0).Text() is not { } name)
            return;
        switch (facade, call.CalledName())
        {
            case ("Schema", "create" or "table") when call.At(1) is Closure { Function: { Parameters: [var blueprint, ..], Body: { } body } }:
                if (call.CalledName() == "create" || !_tables.ContainsKey(name))
                    _tables[name] = [];
                foreach (
                    Expr step in body.Find<Statement>()
                        .Select(each => (each as ExpressionStatement)?.Expression ?? (each as ReturnStatement)?.Value)
                        .OfType<Expr>()
                )
                    if (step.Chain().LastOrDefault() is MethodCall { Object: Variable receiver } first && receiver.Name == blueprint.Variable.Name)
                        Alter(_tables[name], first);
                break;
            case ("Schema", "rename") when call.At(1).Text() is { } renamed && _tables.Remove(name, out Dictionary<string, Column>? columns):
                _tables[renamed] = columns;
                break;
            case ("Schema", "drop" or "dropifexists"):
                _tables.Remove(name);
                break;
            case ("DB", "statement" or "unprepared") when name.Contains("alter", StringComparison.OrdinalIgnoreCase):
                Forget(name.Split([' ', '`', '"', ',', '\n', '\t', '('], StringSplitOptions.RemoveEmptyEntries));
                break;
        }
    }

    /// <summary>What raw SQL does to the columns that it names is not known.</summary>
    private void Forget(string[] words)
    {
        foreach (Dictionary<string, Column> table in words.Select(_tables.GetValueOrDefault).OfType<Dictionary<string, Column>>())
            foreach (string word in words)
                table.Remove(word);
    }

    private static void Alter(Dictionary<string, Column> table, CallExpr call)
    {
        (string method, string? name) = (call.CalledName(), call.At(0).Text());
        switch (method)
        {
            case "dropcolumn" or "dropconstrainedforeignid":
                foreach (Expr dropped in call.Arguments.SelectMany(each => each.Value.Items()))
                    table.Remove(dropped.Text() ?? "");
                break;
            case "renamecolumn" when name is not null && call.At(1).Text() is { } renamed && table.Remove(name, out Column column):
                table[renamed] = column;
                break;
            case "id" or "uuid" or "ulid":
                table[name ?? method] = method == "id" ? Column.Int : Column.Text;
                break;
            case "morphs" or "nullablemorphs" when name is not null:
                table[name + "_type"] = Column.Text;
                break;
            case "index" or "unique" or "primary" or "foreign" or "fulltext" or "spatialindex" or "comment" or ['d', 'r', 'o', 'p', ..]:
                break;
            case var _ when name is not null:
                table[name] = TypeOf(method);
                break;
        }
    }

    /// <param name="name">A method of the blueprint, or a type of SQL, in lower case.</param>
    private static Column TypeOf(string name) =>
        name switch
        {
            "boolean" or "bool" or "tinyint(1)" => Column.Bool,
            "float" or "double" or "real" => Column.Float,
            "foreignid" or "int" or "tinyint" or "smallint" or "mediumint" or "bigint" or "serial" or "bigserial" => Column.Int,
            "string" or "char" or "varchar" or "character" or "enum" or "uuid" or "foreignuuid" or "foreignulid" or "ipaddress" => Column.Text,
            _ when name.EndsWith("integer", StringComparison.Ordinal) || name.EndsWith("increments", StringComparison.Ordinal) => Column.Int,
            _ when name.EndsWith("text", StringComparison.Ordinal) => Column.Text,
            "decimal" or "unsigneddecimal" or "numeric" => Column.Decimal,
            "date" or "datetime" or "datetimetz" or "time" or "timetz" or "timestamp" or "timestamptz" or "year" => Column.Time,
            _ => Column.Other,
        };

    private void ReadDump(string sql)
    {
        foreach (GroupCollection table in CreateTable().Matches(sql).Select(each => each.Groups))
        {
            Dictionary<string, Column> columns = _tables[table["name"].Value] = [];
            foreach (GroupCollection column in ColumnDefinition().Matches(table["columns"].Value).Select(each => each.Groups))
                columns.TryAdd(column["name"].Value, TypeOf(column["type"].Value.ToLowerInvariant()));
        }
    }

    [GeneratedRegex("""CREATE TABLE (IF NOT EXISTS )?(\w+\.)?[`"]?(?<name>\w+)[`"]?\s*\((?<columns>[^;]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex CreateTable();

    [GeneratedRegex("""(^|,)\s*[`"]?(?<name>\w+)[`"]? +(?<type>tinyint\(1\)|\w+)(\([^()]*\)|[^,])*""", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnDefinition();
}
