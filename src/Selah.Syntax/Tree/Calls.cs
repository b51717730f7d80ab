namespace Selah.Syntax;

public abstract class CallExpr(NodeKind kind, Argument[] arguments, bool isFirstClassCallable) : Expr(kind)
{
    public Argument[] Arguments { get; } = arguments;

    /// <summary>Written <c>f(...)</c>: makes a closure and calls nothing.</summary>
    public bool IsFirstClassCallable { get; } = isFirstClassCallable;
}

public sealed class Argument(Identifier? name, Expr value, bool unpack) : Node(NodeKind.Argument)
{
    public Identifier? Name { get; } = name;
    public Expr Value { get; } = value;
    public bool Unpack { get; } = unpack;

    /// <summary>An argument that the source implies: the left side of a pipe, the offset given to <c>offsetGet</c>.</summary>
    public static Argument Implied(Expr value) => new(null, value, false) { Start = value.Start, End = value.End };

    /// <summary>An array that a call implies is unpacked, as by <c>call_user_func_array</c>.</summary>
    public static Argument Spread(Expr array) => new(null, array, true) { Start = array.Start, End = array.End };
}

/// <summary>The callee is a <see cref="NameRef"/> or an expression.</summary>
public sealed class FunctionCall(Node callee, Argument[] arguments, bool isFirstClassCallable)
    : CallExpr(NodeKind.FunctionCall, arguments, isFirstClassCallable)
{
    public Node Callee { get; } = callee;
}

/// <summary>The name is an <see cref="Identifier"/> or an expression.</summary>
public sealed class MethodCall(Expr target, Node name, bool nullsafe, Argument[] arguments, bool isFirstClassCallable)
    : CallExpr(NodeKind.MethodCall, arguments, isFirstClassCallable)
{
    public Expr Object { get; } = target;
    public Node Name { get; } = name;
    public bool Nullsafe { get; } = nullsafe;
}

public sealed class StaticCall(Node classRef, Node name, Argument[] arguments, bool isFirstClassCallable)
    : CallExpr(NodeKind.StaticCall, arguments, isFirstClassCallable)
{
    public Node Class { get; } = classRef;
    public Node Name { get; } = name;
}

/// <summary>The class is a <see cref="NameRef"/>, an expression or an anonymous <see cref="ClassDeclaration"/>.</summary>
public sealed class NewExpr(Node classRef, Argument[] arguments, bool isFirstClassCallable) : CallExpr(NodeKind.New, arguments, isFirstClassCallable)
{
    public Node Class { get; } = classRef;
}
