using System.Text;

namespace Selah.Syntax;

[Flags]
internal enum BodyFacts : byte
{
    None = 0,
    Yields = 1,
    ReadsArguments = 2,
}

/// <summary>Finds the end of a function body, and what its signature depends on, without parsing it.</summary>
internal static class BodyScanner
{
    /// <returns>The distance from the cursor's opening brace to the closing one.</returns>
    public static int Measure(TokenCursor cursor, out BodyFacts facts)
    {
        const int Outside = int.MaxValue;
        facts = BodyFacts.None;
        int open = 0,
            nestedFunctionAt = Outside;
        var inArrowFunction = false;
        for (var distance = 1; ; distance++)
        {
            var kind = cursor.Peek(distance);
            var isOwn = nestedFunctionAt == Outside && !inArrowFunction;
            if (kind == TokenKind.EndOfFile || (kind == TokenKind.CloseBrace && open == 0))
                return distance;
            if (kind is TokenKind.OpenBrace or TokenKind.DollarBrace)
                open++;
            else if (kind == TokenKind.CloseBrace && --open <= nestedFunctionAt)
                nestedFunctionAt = Outside;
            else if (kind == TokenKind.Semicolon)
                inArrowFunction = false;
            else if (!isOwn || cursor.Peek(distance - 1) is TokenKind.DoubleColon or TokenKind.Arrow)
                continue;
            else if (kind == TokenKind.Function)
                nestedFunctionAt = open;
            else if (kind == TokenKind.Fn)
                inArrowFunction = true;
            else if (kind == TokenKind.Yield)
                facts |= BodyFacts.Yields;
            else if (
                kind is TokenKind.Identifier or TokenKind.QualifiedName
                && ReadsArguments(cursor.TextAt(cursor.Index + distance).TrimStart((byte)'\\'))
            )
                facts |= BodyFacts.ReadsArguments;
        }
    }

    private static bool ReadsArguments(ReadOnlySpan<byte> name) =>
        name.Length is 12 or 13
        && (
            Ascii.EqualsIgnoreCase(name, "func_get_args"u8)
            || Ascii.EqualsIgnoreCase(name, "func_get_arg"u8)
            || Ascii.EqualsIgnoreCase(name, "func_num_args"u8)
        );
}
