using System.Text.RegularExpressions;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Input that SQL in the code stores in a column is there wherever SQL in the code selects that column.</summary>
/// <remarks>
/// One cell holds every table's columns. The text of a <c>SELECT</c> carries its rows at <see cref="Rows"/>, where no sink looks; the
/// models of the drivers move them to the statement and take them out at a fetch, so a project's own wrappers need nothing. A query's
/// other input is dropped there. Columns that are named as keys are left out: they hold numbers, whatever is given for them.
/// </remarks>
internal sealed partial class StoredColumns(BodyFlows body)
{
    private static readonly Key Database = Key.Of("the database");

    // The statements that each variable has been given since it was last passed on, and those that values are now bound to.
    private readonly Dictionary<Name, List<string>> _assigned = [];
    private List<string> _prepared = [];

    public static Key Rows { get; } = PathKeys.CallArgument(-4);

    /// <summary>Stores a value that follows this much of a statement, if that is the place of a column's value.</summary>
    public static void Store(string before, FlowNode? value)
    {
        if (value is null || !MayBeStatement(before) || Write().Match(before) is not { Success: true } write)
            return;
        string? column = write.Groups["values"].Success
            ? write.Groups["columns"].Value.Split(',').ElementAtOrDefault(SqlText.Items(write.Groups["values"].Value).Count - 1)
            : Assigned().Match(before) is { Success: true } set && !before.Contains("where", StringComparison.OrdinalIgnoreCase) ? set.Groups[1].Value
            : null;
        if (column is null || KeyColumn().IsMatch(column = Unquoted(column)))
            return;
        FlowNode? text = value.AsText();
        GraphBuilder.Store(
            Database,
            text.Under(PathKeys.Element(column)).Or(text.Under(PathKeys.Property(Name.Of(column)))).Under(TableKey(write.Groups["table"].Value))
        );
    }

    public void NoteAssigned(Name variable, Expr value)
    {
        if (StartsWithText(value) && body.Texts.ShapeOf(value) is var shape && MayBeStatement(shape))
            (GetValueRefOrAddDefault(_assigned, variable, out _) ??= []).Add(shape);
    }

    /// <summary>Sees the evaluated arguments of any call: one may be a statement, and others the values for its placeholders.</summary>
    public void Observe(CallExpr call, string? name, FlowNode?[] values)
    {
        for (int i = 0; i < Math.Min(2, values.Length); i++)
        {
            if (StatementsIn(call.Arguments[i].Value) is not [_, ..] statements)
                continue;
            values[i] = values[i].Or(Selected(call.Arguments[i].Value, statements).Under(Rows));
            _prepared = statements;
            if (i + 1 < values.Length)
                BindAll(values[i + 1]);
            return;
        }
        if (_prepared is not [])
            ObserveBinding(call, name, values);
    }

    private void ObserveBinding(CallExpr call, string? name, FlowNode?[] values)
    {
        int first = name is "mysqli_stmt_bind_param" ? 2 : 1;
        if (name is "execute" && values is [var all])
            BindAll(all);
        else if (
            name is "bind_param" or "mysqli_stmt_bind_param"
            && values.Length > first
            && body.TypeOf(call.Arguments[first - 1].Value)?.StringValue is { } types
        )
            Bind((_, position) => types.ElementAtOrDefault(position) is 'i' or 'd' ? null : values.ElementAtOrDefault(first + position));
        else if (name is "bindvalue" or "bindparam" && values is [_, { } value, ..] && !IsNumberType(call.Arguments.ElementAtOrDefault(2)))
            Bind(
                (placeholder, position) =>
                    body.TypeOf(call.Arguments[0].Value) is { } key
                    && (key.StringValue?.TrimStart(':') == placeholder || key.IntValue == position + 1)
                        ? value
                        : null
            );
    }

    private static bool MayBeStatement(string text) =>
        text.AsSpan().TrimStart() is ['S' or 's' or 'I' or 'i' or 'U' or 'u' or 'R' or 'r', _, _, _, _, _, _, ..] && Start().IsMatch(text);

    private static bool StartsWithText(Expr value) =>
        value is StringLiteral { Value.Length: > 12 } or Interpolation or Binary { Operator: BinaryOperator.Concat }
        || Guards.NameOf(value) == "sprintf";

    private static string Unquoted(string name) =>
        name[(name.LastIndexOf('.') + 1)..].Trim(' ', '\t', '\r', '\n', '`', '"', '[', ']', '{', '}', '_', TextFlows.Hole);

    private static Key TableKey(string name) => Unquoted(name) is [_, ..] table ? PathKeys.Element(table.ToLowerInvariant()) : PathKeys.AnyElement;

    [GeneratedRegex(@"^\s*(?:select|insert|update|replace)\s", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex(
        @"^\s*(?:(?:insert|replace)\s[a-z\s]*?into\s+(?<table>[^\s(]+)\s*(?:\((?<columns>[^)]*)\)\s*values\s*\((?<values>.*)|set\s)"
            + @"|update\s+(?<table>\S+)\s+set\s)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex Write();

    [GeneratedRegex(@"(\w+)[`""]?\s*=\s*['""]?\z", RegexOptions.RightToLeft)]
    private static partial Regex Assigned();

    [GeneratedRegex(@"(?:^|_)(?i:id)$|[a-z]I[dD]$")]
    private static partial Regex KeyColumn();

    [GeneratedRegex(@"\?|(?<![:\w]):(\w+)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^\s*select\s+(?:distinct\s+)?(.*?)\sfrom\s", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Selection();

    [GeneratedRegex(@"\s(?:from|join)\s+([^\s(),;]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Table();

    [GeneratedRegex(@"^\s*([\w.`""]+)(?:\s+(?:as\s+)?([\w`""]+))?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Column();

    private bool IsNumberType(Argument? type) =>
        type is not null && body.Graph.SourceText(type.Value) is "PDO::PARAM_INT" or @"\PDO::PARAM_INT" or "SQLITE3_INTEGER" or "SQLITE3_FLOAT";

    private List<string>? StatementsIn(Expr argument)
    {
        if (argument is Variable variable && _assigned.Count > 0 && _assigned.TryGetValue(variable.Name, out List<string>? assigned))
        {
            _assigned.Remove(variable.Name);
            return assigned;
        }
        return (StartsWithText(argument) || argument is ClassConstantFetch) && body.Texts.ShapeOf(argument) is var shape && MayBeStatement(shape)
            ? [shape] : null;
    }

    private void BindAll(FlowNode? array) =>
        Bind((name, position) =>
            name == "" ? array.At(PathKeys.Element(position)) : array.At(PathKeys.Element(name)).Or(array.At(PathKeys.Element(':' + name)))
        );

    /// <param name="valueOf">By a placeholder's name, which is empty for a question mark, and its position.</param>
    private void Bind(Func<string, int, FlowNode?> valueOf)
    {
        foreach (string statement in _prepared.Where(each => Write().IsMatch(each)))
            foreach ((int position, var placeholder) in Placeholder().Matches(statement).Index())
                Store(statement[..placeholder.Index], valueOf(placeholder.Groups[1].Value, position));
    }

    private FlowNode? Selected(Expr at, List<string> statements) => statements.Select(each => Selected(at, each)).Union();

    private FlowNode? Selected(Expr at, string statement)
    {
        if (Selection().Match(statement) is not { Success: true } selection || Table().Matches(statement) is not [var first, ..] tables)
            return null;
        FlowNode? all = tables.Select(table => body.Graph.Load(Database).At(TableKey(table.Groups[1].Value))).Union(),
            row = null;
        foreach ((int position, string item) in SqlText.Items(selection.Groups[1].Value).Index())
        {
            if (item.TrimEnd() is [.., '*' or TextFlows.Hole])
                row = row.Or(all);
            if (Column().Match(item) is not { Success: true, Groups: [_, var column, var alias] })
                continue;
            (FlowNode? value, string name) = (all.At(PathKeys.Element(Unquoted(column.Value))), Unquoted((alias.Success ? alias : column).Value));
            row = row.Or(value.Under(PathKeys.Element(name)))
                .Or(value.Under(PathKeys.Property(Name.Of(name))))
                .Or(value.Under(PathKeys.Element(position)));
        }
        return row is null ? null : body.Graph.Stored(at, row, ByteString.FromText("SELECT … FROM ") + Unquoted(first.Groups[1].Value));
    }
}
