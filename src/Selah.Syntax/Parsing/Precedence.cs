namespace Selah.Syntax;

/// <summary>From the loosest binding to the tightest.</summary>
internal enum Precedence : byte
{
    None,
    Lowest,
    LogicalOr,
    LogicalXor,
    LogicalAnd,
    Assignment,
    Ternary,
    Coalesce,
    Or,
    And,
    BitwiseOr,
    BitwiseXor,
    BitwiseAnd,
    Equality,
    Comparison,
    Pipe,
    Concat,
    Shift,
    Additive,
    Multiplicative,
    InstanceOf,
    Unary,
    Power,
    Clone,
}
