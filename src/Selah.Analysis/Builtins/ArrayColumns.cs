using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>array_column</c>.</summary>
internal static class ArrayColumns
{
    public static PhpType? Result(Checker c, ArrayAtom rows, Args args)
    {
        if (args[1] is not { } column)
            return null;
        PhpType? index = args[2] is { Kinds: not Kinds.Null } given ? given : null;
        if (rows is { IsSealed: true, IsShape: true } && RowByRow(c, rows, column, index) is { } exact)
            return exact;
        Field? cell = Cell(c, rows.Values, column);
        bool nonEmpty = rows.IsNonEmpty && cell is { IsOptional: false };
        PhpType values = cell?.Type ?? PhpType.Mixed;
        return index is null
            ? ArrayAtom.ListOf(values, nonEmpty)
            : ArrayAtom.Of(ArrayOperations.AsKey(Cell(c, rows.Values, index)?.Type ?? PhpType.Mixed), values, nonEmpty);
    }

    /// <summary>Null unless it is known of every row whether it has the column, and under which key.</summary>
    private static ArrayAtom? RowByRow(Checker c, ArrayAtom rows, PhpType column, PhpType? index)
    {
        var builder = new ArrayBuilder();
        foreach (Field row in rows.Fields)
        {
            if (column.Kinds != Kinds.Null && Lacks(row.Type, column))
                continue;
            if (Cell(c, row.Type, column) is not { IsOptional: false } cell)
                return null;
            if (index is null)
                builder.Append(cell.Type, row.IsOptional);
            else if (Cell(c, row.Type, index) is not { IsOptional: false } key || ArrayKey.Of(key.Type) is not { } known)
                return null;
            else
                builder.Set(new Field(known, cell.Type, row.IsOptional));
        }

        ArrayAtom built = builder.Build();
        return built with { IsList = built.IsList && ArrayAtom.AreListKeys(built.Fields) };
    }

    private static bool Lacks(PhpType row, PhpType column) =>
        row.IsOnly(Kinds.AnyScalar | Kinds.Null)
        || (row.Single is ArrayAtom { IsSealed: true } array && ArrayKey.Of(column) is { } key && array.Find(key) is null);

    private static Field? Cell(Checker c, PhpType row, PhpType name)
    {
        if (name.Kinds == Kinds.Null)
            return new Field(default, row);
        if (ArrayKey.Of(name) is not { } key || row.Erased().Single is not { } atom)
            return null;
        if (atom is ArrayAtom array)
            return array.Find(key) ?? (array.IsSealed ? null : new Field(key, array.RestValue, IsOptional: true));
        return PropertyLookup.Find(c, atom, Name.Of(key.ToString()), isWrite: false) is { Status: PropertyStatus.Found } found
            ? new Field(key, found.Type)
            : null;
    }
}
