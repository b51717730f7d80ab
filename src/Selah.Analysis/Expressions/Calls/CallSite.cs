using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>A call as written or implied. It may have several targets; its arguments are evaluated once, for the first.</summary>
internal sealed class CallSite(Expr node, Argument[] arguments, Span nameSpan)
{
    public Expr Node { get; } = node;
    public Argument[] Arguments { get; } = arguments;
    public Span NameSpan { get; } = nameSpan;

    /// <summary>Where to report too many or too few arguments.</summary>
    public Span CountSpan { get; init; } = node is MethodCall ? nameSpan : node;
    public Expr? Receiver { get; init; }

    /// <summary>The class that the callee binds its closure argument to.</summary>
    public Symbols.ClassSymbol? ClosureScope { get; init; }

    /// <summary>The callee binds its closure argument to an object whose class is not written, so that what it sees there is not known.</summary>
    public bool BindsToUnknown { get; init; }

    public bool IsEvaluated { get; set; }

    /// <summary>One of the targets takes all the arguments, and PHP lets the others ignore some.</summary>
    public bool MayHaveExtras { get; set; }

    /// <summary>Only the result is wanted: the arguments are not held against the parameters.</summary>
    public bool IsLenient { get; init; }
}
