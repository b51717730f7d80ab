using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// What checking found out about each expression of a file. A trait's methods are checked once for each class that
/// uses them, and each time overwrites the last: read it in an <see cref="IBodyPass"/>.
/// </summary>
public sealed class SemanticModel(int expressionCount)
{
    private readonly PhpType?[] _types = new PhpType?[expressionCount];
    private readonly Symbol[]?[] _targets = new Symbol[]?[expressionCount];

    /// <summary>Null if the expression cannot be reached.</summary>
    public PhpType? TypeOf(Expr expr) => _types[expr.Id];

    /// <summary>The functions that a call may run, or the properties or constants that a fetch may name.</summary>
    public Symbol[] TargetsOf(Expr expr) => _targets[expr.Id] ?? [];

    internal PhpType Record(Expr expr, PhpType type) => _types[expr.Id] = type;

    internal void ClearTargets(Expr expr) => _targets[expr.Id] = null;

    internal void AddTarget(Expr expr, Symbol target)
    {
        Symbol[] known = TargetsOf(expr);
        if (known is [])
            _targets[expr.Id] = target.Alone;
        else if (Array.IndexOf(known, target) < 0)
            _targets[expr.Id] = [.. known, target];
    }
}

/// <summary>A function, a method, or with no function a file's top-level code, just after it was checked.</summary>
public sealed record CheckedBody(
    FileDeclarations File,
    FunctionSymbol? Function,
    ClassSymbol? Self,
    Statement[] Statements,
    SemanticModel Model,
    Codebase Codebase,
    BodyOutcome Outcome
);

/// <param name="FallsOff">The end of the body can be reached.</param>
/// <param name="Throws">Empty unless a setting asks for exceptions to be followed.</param>
public sealed record BodyOutcome(PhpType? Returned, bool FallsOff, Purity Purity, IReadOnlyList<(PhpType Exception, Span Where)> Throws);

/// <summary>An analysis that builds on the types of each body. One instance sees one file.</summary>
public interface IBodyPass
{
    void Visit(CheckedBody body);
}
