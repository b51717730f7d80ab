using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A call whose receiver and arguments have been evaluated.</summary>
/// <param name="Class">The class that the method is called on, if one is known.</param>
/// <param name="Values">One for each argument.</param>
public sealed record CallValues(
    Expr Node,
    Name? Name,
    ClassSymbol? Class,
    FunctionSymbol? Target,
    Expr? Receiver,
    FlowNode? This,
    Argument[] Arguments,
    FlowNode?[] Values
)
{
    /// <summary>What a sink is named after, if the class has no symbol here.</summary>
    internal Name? ClassName { get; init; }

    /// <summary>Each value is that of its argument's syntax, which a callback's are not.</summary>
    internal bool IsAsWritten => Node is CallExpr { IsFirstClassCallable: false } or ArrayFetch or Binary;

    /// <summary>With the named arguments in their positions, as far as none before them is left out.</summary>
    internal CallValues InOrder()
    {
        if (Target is null || Arguments is not [.., { Name: not null }])
            return this;
        int[] order = [.. Enumerable.Range(0, Arguments.Length).OrderBy(i => ProjectCalls.ParameterIndex(Target.Signature, Arguments, i))];
        bool IsInPlace(int from, int to) =>
            Arguments[from].Name is { } name && Target.Signature.At(to) is { IsVariadic: false } own && own.Name == name.Name;
        return this with
        {
            Arguments = [.. order.Select((from, to) => IsInPlace(from, to) ? Argument.Implied(Arguments[from].Value) : Arguments[from])],
            Values = Array.ConvertAll(order, from => Values[from]),
        };
    }
}

/// <summary>What a framework adds to taint analysis beyond a table of models. Packs are shared between threads and hold no state.</summary>
public interface ITaintPack
{
    /// <summary>Adds the pack's declarative models.</summary>
    void AddModels(ModelTable table);

    /// <summary>At the start of a body, after its parameters are bound.</summary>
    void Enter(BodyFlows body) { }

    /// <summary>At the end of a body, with the variables as they are at all its returns.</summary>
    void Leave(BodyFlows body) { }

    /// <summary>What the framework itself passes for a parameter of a function or a closure.</summary>
    FlowNode? Parameter(BodyFlows body, ParameterSyntax parameter) => null;

    /// <summary>What one outcome of a condition shows to have happened; see <see cref="BodyFlows.Holds"/>.</summary>
    (Key Happening, bool WhenTrue)? ShownBy(BodyFlows body, Expr condition) => null;

    /// <summary>May take over a call; true if it has, and then <paramref name="result"/> is the call's value.</summary>
    bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        return false;
    }

    /// <summary>What the framework does with the result of a function or a closure.</summary>
    void Return(BodyFlows body, Expr returned, FlowNode value) { }

    /// <summary>May replace the value that reading a property gives.</summary>
    FlowNode? ReadProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value) => value;

    /// <summary>Gives what the object itself holds of a value that is written to its property.</summary>
    FlowNode? WriteProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value) => value;
}
