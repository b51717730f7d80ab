using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Works out the file that an include names, without touching the disk.</summary>
public static class IncludePaths
{
    /// <param name="valueOf">The byte string that some other expression is known to hold.</param>
    public static string? Resolve(Expr path, string includingFile, Func<Expr, string?> valueOf) =>
        Evaluate(path, includingFile, valueOf) is { Length: > 0 } text && !text.Contains('\0', StringComparison.Ordinal)
            ? Path.GetFullPath(Path.Combine(Path.GetDirectoryName(includingFile) ?? "", text))
            : null;

    private static string? Evaluate(Expr expr, string file, Func<Expr, string?> valueOf)
    {
        Recursion.Guard();
        switch (expr)
        {
            case StringLiteral literal:
                return ByteString.ToText(literal.Value);
            case MagicConstant { Which: MagicKind.File or MagicKind.Dir } magic:
                return magic.Which == MagicKind.File ? file : Path.GetDirectoryName(file);
            case ConstantFetch constant when constant.Name.Global.Text == "DIRECTORY_SEPARATOR":
                return "/";
            case Binary { Operator: BinaryOperator.Concat } concat:
                return Evaluate(concat.Left, file, valueOf) is { } left && Evaluate(concat.Right, file, valueOf) is { } right ? left + right : null;
            case FunctionCall { Callee: NameRef name, Arguments: [var first, ..] } call
                when name.Global.Folded.Text == "dirname":
                long? levels = call.Arguments is [_, var second] ? (second.Value as IntLiteral)?.Value : 1;
                string? path = levels is null ? null : Evaluate(first.Value, file, valueOf);
                for (; levels > 0 && path is not null; levels--)
                    path = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path));
                return path;
            default:
                return valueOf(expr) is { } value ? ByteString.ToText(value) : null;
        }
    }
}
