using static Selah.Syntax.BinaryOperator;
using Lexeme = (Selah.Syntax.TokenKind Kind, int Length, Selah.Syntax.BinaryOperator Operator);

namespace Selah.Syntax;

/// <summary>Picks the longest operator or delimiter that three bytes begin with.</summary>
internal static class Punctuation
{
    public static Lexeme Match(char first, char second, char third) =>
        (first, second, third) switch
        {
            (',', _, _) => Mark(TokenKind.Comma),
            ('(', _, _) => Mark(TokenKind.OpenParen),
            (')', _, _) => Mark(TokenKind.CloseParen),
            ('[', _, _) => Mark(TokenKind.OpenBracket),
            (']', _, _) => Mark(TokenKind.CloseBracket),
            ('{', _, _) => Mark(TokenKind.OpenBrace),
            ('}', _, _) => Mark(TokenKind.CloseBrace),
            ('$', _, _) => Mark(TokenKind.Dollar),
            ('\\', _, _) => Mark(TokenKind.Backslash),
            ('@', _, _) => Mark(TokenKind.At),
            ('~', _, _) => Mark(TokenKind.Tilde),
            ('#', '[', _) => Mark(TokenKind.AttributeStart, 2),
            (':', ':', _) => Mark(TokenKind.DoubleColon, 2),
            (':', _, _) => Mark(TokenKind.Colon),
            ('=', '=', '=') => Infix(Identical, 3),
            ('=', '=', _) => Infix(Equal, 2),
            ('=', '>', _) => Mark(TokenKind.DoubleArrow, 2),
            ('=', _, _) => Mark(TokenKind.Assign),
            ('!', '=', '=') => Infix(NotIdentical, 3),
            ('!', '=', _) or ('<', '>', _) => Infix(NotEqual, 2),
            ('!', _, _) => Mark(TokenKind.Not),
            ('<', '=', '>') => Infix(Spaceship, 3),
            ('<', '=', _) => Infix(LessOrEqual, 2),
            ('<', '<', _) => Assignable(ShiftLeft, 2, third),
            ('<', _, _) => Infix(Less, 1),
            ('>', '=', _) => Infix(GreaterOrEqual, 2),
            ('>', '>', _) => Assignable(ShiftRight, 2, third),
            ('>', _, _) => Infix(Greater, 1),
            ('?', '-', '>') => Mark(TokenKind.NullsafeArrow, 3),
            ('?', '?', _) => Assignable(Coalesce, 2, third),
            ('?', _, _) => Mark(TokenKind.Question),
            ('.', '.', '.') => Mark(TokenKind.Ellipsis, 3),
            ('.', _, _) => Assignable(Concat, 1, second),
            ('+', '+', _) => Mark(TokenKind.Increment, 2),
            ('+', _, _) => Assignable(Add, 1, second, TokenKind.Plus),
            ('-', '-', _) => Mark(TokenKind.Decrement, 2),
            ('-', '>', _) => Mark(TokenKind.Arrow, 2),
            ('-', _, _) => Assignable(Subtract, 1, second, TokenKind.Minus),
            ('*', '*', _) => Assignable(Power, 2, third),
            ('*', _, _) => Assignable(Multiply, 1, second),
            ('/', _, _) => Assignable(Divide, 1, second),
            ('%', _, _) => Assignable(Modulo, 1, second),
            ('^', _, _) => Assignable(BitwiseXor, 1, second),
            ('&', '&', _) => Infix(And, 2),
            ('&', _, _) => Assignable(BitwiseAnd, 1, second, TokenKind.Ampersand),
            ('|', '|', _) => Infix(Or, 2),
            ('|', '>', _) => Infix(Pipe, 2),
            ('|', _, _) => Assignable(BitwiseOr, 1, second, TokenKind.Bar),
            _ => Mark(TokenKind.Invalid),
        };

    private static Lexeme Mark(TokenKind kind, int length = 1) => (kind, length, default);

    private static Lexeme Infix(BinaryOperator op, int length) => (TokenKind.Operator, length, op);

    private static Lexeme Assignable(BinaryOperator op, int length, char next, TokenKind kind = TokenKind.Operator) =>
        next == '=' ? (TokenKind.CompoundAssign, length + 1, op) : (kind, length, op);
}
