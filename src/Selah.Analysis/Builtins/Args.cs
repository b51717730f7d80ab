using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// The arguments of a call in the order of the parameters, however they were written. There is one for each required parameter, and
/// none that no parameter takes: a call that PHP would refuse has no <see cref="Args"/>, so no rule has to expect it.
/// </summary>
internal sealed class Args
{
    private readonly Argument?[] _bound;
    private readonly FunctionSymbol _function;

    private Args(Checker c, CallSite site, FunctionSymbol function, Argument?[] bound) => (C, Site, _function, _bound) = (c, site, function, bound);

    public Checker C { get; }
    public CallSite Site { get; }

    /// <summary>The function's name, folded.</summary>
    public string Name => _function.Name.Folded.Text;

    /// <summary>Up to the last that is given, with those that named arguments skip.</summary>
    public int Count => _bound.Length;

    public IEnumerable<PhpType> All => Enumerable.Range(0, Count).Select(index => this[index]!);

    /// <summary>A skipped parameter has the type of its default. Null from <see cref="Count"/> on.</summary>
    public PhpType? this[int index] =>
        index >= Count ? null
        : _bound[index] is { } given ? Derivations.Flatten(C.TypeOf(given.Value), C.Types)
        : new ConstantEvaluator(_function.OuterScope).Evaluate(_function.Signature.Parameters[index].Default!);

    /// <param name="keepsSpreads">Leaves an unpacked argument as one, where otherwise the positions would be unknown.</param>
    public static Args? Bind(Checker c, CallSite site, FunctionSymbol function, bool keepsSpreads = false)
    {
        Parameter[] parameters = function.Signature.Parameters;
        Argument?[]? bound = InOrder(site.Arguments, parameters);
        if (bound is null || (bound.Length > parameters.Length && function.Signature.At(bound.Length) is null))
            return null;
        if (Array.Exists(bound, argument => argument is { Unpack: true }))
            return keepsSpreads && Array.IndexOf(bound, null) < 0 ? new Args(c, site, function, bound) : null;
        for (int i = 0; i < parameters.Length; i++)
        {
            if (!parameters[i].IsOptional && (i >= bound.Length || bound[i] is null))
                return null;
        }
        return new Args(c, site, function, bound);
    }

    /// <summary>For a checked call of a named function.</summary>
    public static Args? Of(Checker c, Expr expr) =>
        expr is FunctionCall { Callee: NameRef, IsFirstClassCallable: false } call && c.Model.TargetsOf(call) is [FunctionSymbol function, ..]
            ? Bind(c, new CallSite(call, call.Arguments, call.Callee), function)
            : null;

    public Expr? ValueAt(int index) => index < Count ? _bound[index]?.Value : null;

    public bool IsSpread(int index) => _bound[index] is { Unpack: true };

    /// <summary>The array part of an argument; null if it has none, or may be anything.</summary>
    public ArrayAtom? ArrayAt(int index) => this[index]?.Erased() is { HasMixed: false } type ? type.Find<ArrayAtom>() : null;

    /// <summary>The keys of an array argument; of a template, whatever its keys turn out to be.</summary>
    public PhpType KeysAt(int index, ArrayAtom array) =>
        this[index]?.Single is TemplateAtom template ? new DerivedAtom(Derivation.KeyOf, [template]) : array.KeyRange;

    public bool IsTrue(int index) => this[index]?.Kinds == Kinds.True;

    public bool IsFalseOrAbsent(int index) => this[index] is null or { Kinds: Kinds.False };

    private static Argument?[]? InOrder(Argument[] written, Parameter[] parameters)
    {
        int positional = Array.FindIndex(written, argument => argument.Name is not null);
        if (positional < 0)
            return written;
        List<Argument?> bound = [.. written[..positional]];
        foreach (Argument argument in written.AsSpan(positional))
        {
            int index = Array.FindIndex(parameters, parameter => parameter.Name == argument.Name?.Name && !parameter.IsVariadic);
            if (index < 0 || bound.ElementAtOrDefault(index) is not null)
                return null;
            while (bound.Count <= index)
                bound.Add(null);
            bound[index] = argument;
        }
        return [.. bound];
    }
}
