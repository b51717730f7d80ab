namespace Selah.Syntax;

/// <summary>A node's class, for switches that compile to a jump table.</summary>
public enum NodeKind : byte
{
    Identifier,
    NameRef,
    Argument,
    ArrayItem,
    MatchArm,
    Parameter,
    ClosureUse,
    Function,
    Attribute,
    TypeHint,
    ClassDeclaration,
    Method,
    PropertyGroup,
    Property,
    PropertyHook,
    ClassConstantGroup,
    Constant,
    EnumCase,
    TraitUse,
    TraitAdaptation,
    ElseIf,
    Else,
    SwitchCase,
    Catch,
    StaticVariable,
    UseItem,

    Variable,
    DynamicVariable,
    IntLiteral,
    FloatLiteral,
    StringLiteral,
    Interpolation,
    ShellExec,
    MagicConstant,
    ConstantFetch,
    ClassConstantFetch,
    ArrayLiteral,
    ArrayFetch,
    PropertyFetch,
    StaticPropertyFetch,
    FunctionCall,
    MethodCall,
    StaticCall,
    New,
    Closure,
    Assignment,
    CompoundAssignment,
    Binary,
    Unary,
    IncDec,
    Cast,
    Ternary,
    InstanceOf,
    Isset,
    Empty,
    Include,
    Eval,
    Exit,
    Print,
    Clone,
    Throw,
    Yield,
    YieldFrom,
    Match,
    Missing,

    ExpressionStatement,
    Echo,
    InlineHtml,
    Return,
    If,
    While,
    DoWhile,
    For,
    Foreach,
    Switch,
    Break,
    Continue,
    Try,
    Block,
    Global,
    Static,
    Unset,
    Goto,
    Label,
    Declare,
    Namespace,
    Use,
    ConstStatement,
    FunctionStatement,
    ClassStatement,
    HaltCompiler,
    Nop,
}

/// <summary>
/// Only the parser writes to a node. Parentheses have no node: they lie outside the span of what they enclose, and
/// inside the span of its parent.
/// </summary>
public abstract class Node(NodeKind kind)
{
    public NodeKind Kind { get; } = kind;
    public int Start { get; internal set; }
    public int End { get; internal set; }
    public Span Span => new(Start, End);

    public static implicit operator Span(Node node) => node.Span;
}

public abstract class Expr(NodeKind kind) : Node(kind)
{
    /// <summary>Dense within a file, below <see cref="SyntaxTree.ExpressionCount"/>: the index into side tables.</summary>
    public int Id { get; internal set; }

    /// <summary>The grammar lets it be assigned to, or a reference be taken to it.</summary>
    public bool IsWritable =>
        Kind
            is NodeKind.Variable
                or NodeKind.DynamicVariable
                or NodeKind.ArrayFetch
                or NodeKind.PropertyFetch
                or NodeKind.StaticPropertyFetch
                or NodeKind.FunctionCall
                or NodeKind.MethodCall
                or NodeKind.StaticCall;
}

public abstract class Statement(NodeKind kind) : Node(kind)
{
    /// <summary>The docblocks directly above, in source order. A declaration's own is also on the declaration.</summary>
    public DocComment[] Docs { get; internal set; } = [];
}

/// <summary>A bare name that is not resolved: a member, a label, a named argument. Never holds the <c>$</c>.</summary>
public sealed class Identifier(Name name) : Node(NodeKind.Identifier)
{
    public Name Name { get; } = name;
}

/// <summary>A class, function or constant name, resolved against the namespace and imports.</summary>
public sealed class NameRef(Name resolved, Name? fallback) : Node(NodeKind.NameRef)
{
    /// <summary>Fully qualified, without the leading backslash; <c>self</c>, <c>static</c> and <c>parent</c> in lower case.</summary>
    public Name Resolved { get; } = resolved;

    /// <summary>For an unqualified function or constant inside a namespace: the global name that PHP tries next.</summary>
    public Name? Fallback { get; } = fallback;

    /// <summary>The name to compare with those of built-in functions and constants.</summary>
    public Name Global => Fallback ?? Resolved;
}

/// <summary>A <c>/** */</c> comment, with the names that were in scope there.</summary>
public sealed class DocComment(Span span, NameScope scope)
{
    public Span Span { get; } = span;
    public NameScope Scope { get; } = scope;

    /// <summary>The outermost node that starts right after the comment; a <see cref="NopStatement"/> at the end of a block.</summary>
    public Node? Owner { get; internal set; }
}
