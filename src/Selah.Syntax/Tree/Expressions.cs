namespace Selah.Syntax;

/// <summary>The name has no <c>$</c>.</summary>
public sealed class Variable(Name name) : Expr(NodeKind.Variable)
{
    public Name Name { get; } = name;
}

/// <summary><c>$$name</c> and <c>${expr}</c>.</summary>
public sealed class DynamicVariable(Expr nameExpr) : Expr(NodeKind.DynamicVariable)
{
    public Expr NameExpr { get; } = nameExpr;
}

public sealed class IntLiteral(long value) : Expr(NodeKind.IntLiteral)
{
    public long Value { get; } = value;
}

public sealed class FloatLiteral(double value) : Expr(NodeKind.FloatLiteral)
{
    public double Value { get; } = value;
}

/// <summary>Any string without interpolation. The value is a <see cref="ByteString"/> with escapes decoded.</summary>
public sealed class StringLiteral(string value) : Expr(NodeKind.StringLiteral)
{
    public string Value { get; } = value;
}

/// <summary>A double-quoted string or heredoc; the text between expressions is <see cref="StringLiteral"/> parts.</summary>
public sealed class Interpolation(Expr[] parts) : Expr(NodeKind.Interpolation)
{
    public Expr[] Parts { get; } = parts;
}

public sealed class ShellExec(Expr[] parts) : Expr(NodeKind.ShellExec)
{
    public Expr[] Parts { get; } = parts;
}

public enum MagicKind : byte
{
    Line,
    File,
    Dir,
    Function,
    Class,
    Trait,
    Method,
    Namespace,
    Property,
}

public sealed class MagicConstant(MagicKind which, NameScope scope) : Expr(NodeKind.MagicConstant)
{
    public MagicKind Which { get; } = which;
    public NameScope Scope { get; } = scope;
}

/// <summary><c>true</c>, <c>false</c> and <c>null</c> resolve to those lower-case names, with no fallback.</summary>
public sealed class ConstantFetch(NameRef name) : Expr(NodeKind.ConstantFetch)
{
    public NameRef Name { get; } = name;
}

/// <summary>The class is a <see cref="NameRef"/> or an expression; the name is an <see cref="Identifier"/> or an expression.</summary>
public sealed class ClassConstantFetch(Node classRef, Node name) : Expr(NodeKind.ClassConstantFetch)
{
    public Node Class { get; } = classRef;
    public Node Name { get; } = name;
}

/// <summary>Also <c>list(...)</c> and <c>[...]</c> as assignment targets, where a skipped position is null.</summary>
public sealed class ArrayLiteral(ArrayItem?[] items) : Expr(NodeKind.ArrayLiteral)
{
    public ArrayItem?[] Items { get; } = items;
}

public sealed class ArrayItem(Expr? key, Expr value, bool byReference, bool unpack) : Node(NodeKind.ArrayItem)
{
    public Expr? Key { get; } = key;
    public Expr Value { get; } = value;
    public bool ByReference { get; } = byReference;
    public bool Unpack { get; } = unpack;
}

public sealed class ArrayFetch(Expr array, Expr? index) : Expr(NodeKind.ArrayFetch)
{
    public Expr Array { get; } = array;
    public Expr? Index { get; } = index;
}

/// <summary>The name is an <see cref="Identifier"/> or an expression.</summary>
public sealed class PropertyFetch(Expr target, Node name, bool nullsafe) : Expr(NodeKind.PropertyFetch)
{
    public Expr Object { get; } = target;
    public Node Name { get; } = name;
    public bool Nullsafe { get; } = nullsafe;
}

public sealed class StaticPropertyFetch(Node classRef, Node name) : Expr(NodeKind.StaticPropertyFetch)
{
    public Node Class { get; } = classRef;
    public Node Name { get; } = name;
}

/// <summary>The body of an arrow function is one <see cref="ReturnStatement"/> with the span of its expression.</summary>
public sealed class Closure(FunctionSyntax function, ClosureUse[] uses, bool isStatic, bool isArrow) : Expr(NodeKind.Closure)
{
    public FunctionSyntax Function { get; } = function;
    public ClosureUse[] Uses { get; } = uses;
    public bool IsStatic { get; } = isStatic;
    public bool IsArrow { get; } = isArrow;
}

public sealed class ClosureUse(Variable variable, bool byReference) : Node(NodeKind.ClosureUse)
{
    public Variable Variable { get; } = variable;
    public bool ByReference { get; } = byReference;
}

public sealed class Assignment(Expr target, Expr value, bool byReference) : Expr(NodeKind.Assignment)
{
    public Expr Target { get; } = target;
    public Expr Value { get; } = value;
    public bool ByReference { get; } = byReference;
}

public sealed class CompoundAssignment(BinaryOperator op, Expr target, Expr value) : Expr(NodeKind.CompoundAssignment)
{
    public BinaryOperator Operator { get; } = op;
    public Expr Target { get; } = target;
    public Expr Value { get; } = value;
}

public sealed class Binary(BinaryOperator op, Expr left, Expr right) : Expr(NodeKind.Binary)
{
    public BinaryOperator Operator { get; } = op;
    public Expr Left { get; } = left;
    public Expr Right { get; } = right;
}

public enum UnaryOperator : byte
{
    Not,
    Negate,
    Plus,
    BitwiseNot,
    Silence,
}

public sealed class Unary(UnaryOperator op, Expr operand) : Expr(NodeKind.Unary)
{
    public UnaryOperator Operator { get; } = op;
    public Expr Operand { get; } = operand;
}

public sealed class IncDec(Expr target, bool increment, bool prefix) : Expr(NodeKind.IncDec)
{
    public Expr Target { get; } = target;
    public bool Increment { get; } = increment;
    public bool Prefix { get; } = prefix;
}

public enum CastKind : byte
{
    Int,
    Float,
    String,
    Bool,
    Array,
    Object,
    Unset,
    Void,
}

public sealed class Cast(CastKind to, Expr operand) : Expr(NodeKind.Cast)
{
    public CastKind To { get; } = to;
    public Expr Operand { get; } = operand;
}

public sealed class Ternary(Expr condition, Expr? then, Expr otherwise) : Expr(NodeKind.Ternary)
{
    public Expr Condition { get; } = condition;
    public Expr? Then { get; } = then;
    public Expr Else { get; } = otherwise;
}

public sealed class InstanceOf(Expr operand, Node classRef) : Expr(NodeKind.InstanceOf)
{
    public Expr Operand { get; } = operand;
    public Node Class { get; } = classRef;
}

public sealed class Isset(Expr[] operands) : Expr(NodeKind.Isset)
{
    public Expr[] Operands { get; } = operands;
}

public sealed class Empty(Expr operand) : Expr(NodeKind.Empty)
{
    public Expr Operand { get; } = operand;
}

public sealed class Include(Expr path, bool require, bool once) : Expr(NodeKind.Include)
{
    public Expr Path { get; } = path;
    public bool Require { get; } = require;
    public bool Once { get; } = once;
}

public sealed class Eval(Expr code) : Expr(NodeKind.Eval)
{
    public Expr Code { get; } = code;
}

public sealed class Exit(Expr? status) : Expr(NodeKind.Exit)
{
    public Expr? Status { get; } = status;
}

public sealed class Print(Expr operand) : Expr(NodeKind.Print)
{
    public Expr Operand { get; } = operand;
}

/// <summary><c>clone $a</c> and <c>clone($a)</c>. PHP 8.5's form with more arguments is a <see cref="FunctionCall"/>.</summary>
public sealed class Clone(Expr operand) : Expr(NodeKind.Clone)
{
    public Expr Operand { get; } = operand;
}

public sealed class Throw(Expr exception) : Expr(NodeKind.Throw)
{
    public Expr Exception { get; } = exception;
}

public sealed class Yield(Expr? key, Expr? value) : Expr(NodeKind.Yield)
{
    public Expr? Key { get; } = key;
    public Expr? Value { get; } = value;
}

public sealed class YieldFrom(Expr source) : Expr(NodeKind.YieldFrom)
{
    public Expr Source { get; } = source;
}

public sealed class Match(Expr subject, MatchArm[] arms) : Expr(NodeKind.Match)
{
    public Expr Subject { get; } = subject;
    public MatchArm[] Arms { get; } = arms;
}

/// <summary>The default arm has no conditions.</summary>
public sealed class MatchArm(Expr[] conditions, Expr body) : Node(NodeKind.MatchArm)
{
    public Expr[] Conditions { get; } = conditions;
    public Expr Body { get; } = body;
}

/// <summary>Stands where the parser reported that an expression is missing.</summary>
public sealed class MissingExpr() : Expr(NodeKind.Missing);

/// <summary><c>and</c> and <c>or</c> are <see cref="And"/> and <see cref="Or"/>: the tree already holds their precedence.</summary>
public enum BinaryOperator : byte
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Concat,
    BitwiseAnd,
    BitwiseOr,
    BitwiseXor,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Coalesce,
    Equal,
    NotEqual,
    Identical,
    NotIdentical,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Spaceship,
    Pipe,
}
