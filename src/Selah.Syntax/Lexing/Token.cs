namespace Selah.Syntax;

internal enum TokenKind : byte
{
    EndOfFile, Invalid, InlineHtml, Variable, Integer, Float, SingleQuoted, DoubleQuoted, QualifiedName,

    QuoteStart, BacktickStart, HeredocStart, NowdocStart, StringText, StringOffset, DollarBrace, StringEnd,

    Semicolon, Comma, OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace, AttributeStart, Dollar,
    Backslash, Arrow, NullsafeArrow, DoubleArrow, DoubleColon, Colon, Question, Ellipsis, At, Tilde, Not, Increment,
    Decrement, Assign, CompoundAssign, Plus, Minus, Ampersand, Bar,

    /// <summary>A binary operator that has no other use.</summary>
    Operator,

    // From here on every kind is a word, which can name a member.
    Identifier, Abstract, Array, As, Break, Case, Catch, Class, Clone, Const, Continue, Declare, Default, Do, Echo, Else,
    ElseIf, Empty, EndDeclare, EndFor, EndForeach, EndIf, EndSwitch, EndWhile, Eval, Exit, Extends, Final, Finally, Fn,
    For, Foreach, Function, Global, Goto, HaltCompiler, If, Implements, Include, IncludeOnce, InstanceOf, InsteadOf,
    Interface, Isset, List, LogicalAnd, LogicalOr, LogicalXor, MagicConstant, Match, Namespace, New, Print, Private,
    Protected, Public, Readonly, Require, RequireOnce, Return, Static, Switch, Throw, Trait, Try, Unset, Use, Var, While,
    Yield,
}

internal struct Token
{
    public TokenKind Kind;

    /// <summary>At least one docblock lies between this token and the one before.</summary>
    public bool HasDoc;

    /// <summary>The <see cref="BinaryOperator"/> of an operator, the <see cref="MagicKind"/>, or a heredoc's indentation.</summary>
    public ushort Detail;
    public int Start;
    public int End;

    public readonly Span Span => new(Start, End);
}
