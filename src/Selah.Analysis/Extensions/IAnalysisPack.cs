using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A method that a class provides without declaring it. With no method it exists, but nothing is known of it.</summary>
/// <param name="Holder">The instance that really runs it, whose type arguments apply and which <c>static</c> stands for.</param>
public sealed record ForwardedMethod(FunctionSymbol? Method, InstanceAtom? Holder);

/// <summary>A call whose arguments have been checked.</summary>
/// <param name="Receiver">For a method, the instance or class that it was called on.</param>
/// <param name="Result">What the declaration gives.</param>
public sealed record CheckedCall(Expr Node, FunctionSymbol Target, InstanceAtom? Receiver, Argument[] Arguments, SemanticModel Model, PhpType Result)
{
    public CallScope Scope { get; init; }
}

/// <summary>
/// What a framework or a plugin adds to type checking. Packs are shared between threads; every answer is a pure function of frozen data.
/// </summary>
public interface IAnalysisPack
{
    /// <summary>Asked first, for any method that the class does not declare or that is not visible.</summary>
    ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic) => null;

    /// <summary>Asked for a property that neither the class nor its docblock declares.</summary>
    PhpType? FindProperty(ClassSymbol symbol, InstanceAtom receiver, Name property, bool isWrite) => null;

    /// <summary>The class of <c>$this</c> in a closure that this function is given, where its docblock does not say.</summary>
    ClassSymbol? BindsClosuresTo(FunctionSymbol callee) => null;

    /// <summary>May give a call a more precise result.</summary>
    PhpType? ResultOf(CheckedCall call) => null;

    /// <summary>Whether the framework itself uses this class, method or property.</summary>
    bool IsUsed(Symbol symbol) => false;

    /// <summary>The methods that the framework calls to get this one its arguments.</summary>
    IEnumerable<FunctionSymbol> CalledFor(FunctionSymbol method) => [];

    /// <summary>Whether the framework sets up an instance's properties after its constructor has run.</summary>
    bool Initialises(ClassSymbol symbol) => false;

    /// <summary>The variables that a template starts with; null if the file is no template.</summary>
    IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file) => null;

    /// <summary>The same, for a pack that checks other files to find them.</summary>
    IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file, AnalysisSettings settings) => VariablesOf(file);

    /// <summary>Whether the framework decides what this method is passed, so that it cannot drop a parameter that it has no use for.</summary>
    bool DictatesParametersOf(FunctionSymbol method) => false;

    /// <summary>Whether a library's class is customarily written with type arguments that it does not declare.</summary>
    bool TakesTypeArguments(ClassSymbol symbol) => false;

    /// <summary>Where a class of the file being checked breaks the framework's own rules.</summary>
    IEnumerable<PackFinding> Inspect(ClassSymbol symbol) => [];

    /// <summary>If not, variables that <see cref="VariablesOf(FileDeclarations)"/> leaves out are taken to exist too.</summary>
    bool KnowsAllVariablesOf(FileDeclarations file) => false;

    /// <summary>Whether this names an issue of the pack's own, which can then be suppressed.</summary>
    bool Raises(string issue) => false;
}
