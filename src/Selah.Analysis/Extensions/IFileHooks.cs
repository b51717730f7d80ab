using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A call of a function or a method by its name, which nothing need declare.</summary>
/// <param name="Class">The class that a method is called on; null for a function.</param>
public sealed record HookedCall(CallExpr Node, Name Name, ClassSymbol? Class, FunctionSymbol? Target)
{
    public InstanceAtom? Receiver { get; init; }
}

/// <summary>What a plugin says of a member. Null leaves a question to the declarations.</summary>
public sealed record MemberVerdict(bool? Exists, bool? IsVisible, PhpType? Type);

/// <summary>
/// Plugins that follow the check of one file, and may overrule its declarations. Unlike a pack it sees the flow, and is not shared
/// between threads. Code in a loop is shown once in each round.
/// </summary>
public interface IFileHooks : IBodyPass
{
    void Before(Statement statement, HookScope scope);

    void After(Statement statement, HookScope scope);

    PhpType After(Expr expr, PhpType type, HookScope scope);

    /// <summary>The name under which an undeclared function is provided, if it is.</summary>
    Name? ProvidedFunction(NameRef name, HookScope scope);

    MemberVerdict? Method(ClassSymbol symbol, Name method, HookScope scope);

    MemberVerdict? Property(ClassSymbol symbol, Name property, bool isWrite, HookScope scope);

    bool ProvidesSignature(HookedCall call);

    Signature? SignatureOf(HookedCall call, HookScope scope);

    /// <param name="declared">Null if it is not known that there is such a method.</param>
    PhpType? ResultOf(HookedCall call, PhpType? declared, HookScope scope);
}

/// <summary>The place that the checker has got to.</summary>
public sealed class HookScope
{
    private readonly Checker _checker;

    internal HookScope(Checker checker) => _checker = checker;

    public SemanticModel Model => _checker.Model;
    public ClassSymbol? Self => _checker.Body.Self;

    /// <summary>The code is typed but not judged, as in a class with a missing ancestor.</summary>
    public bool IsMuted => _checker.Issues.IsMuted;

    /// <summary>What is known now, under names such as <c>$a</c> and <c>$a->b</c>. It is listed only when it is enumerated.</summary>
    public IEnumerable<(string Name, PhpType Type, bool MayBeUnset)> Variables() => Bound(_checker.Body.Places, _checker.Flow.Fork());

    public void Assign(Name variable, PhpType type) => Analysis.Variables.Bind(_checker, _checker.Body.Places.Variable(variable), type);

    private static IEnumerable<(string, PhpType, bool)> Bound(PlaceTable places, FlowState flow)
    {
        foreach (Place place in places.All)
        {
            if (place.Kind is not (PlaceKind.HasMethod or PlaceKind.Description) && flow[place] is { } binding)
                yield return (place.ToString(), binding.Type, binding.MayBeUnset);
        }
    }
}
