using System.Collections.Frozen;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>What a signature cannot say about some built-in functions: a result that depends on the arguments, an effect, a misuse.</summary>
/// <param name="Names">Folded, with spaces between.</param>
/// <param name="Apply">Gets the arguments and the declared result. Gives a better result, or null to keep that one.</param>
internal sealed record Provider(string Names, Func<Args, PhpType, PhpType?> Apply)
{
    public Provider(string names, Func<Args, PhpType?> result)
        : this(names, (args, _) => result(args)) { }

    /// <summary>It is also asked about a call that unpacks an argument.</summary>
    public bool TakesSpreads { get; init; }

    public static Provider Effect(string names, Action<Args> effect) =>
        new(names, args =>
        {
            effect(args);
            return null;
        });
}

/// <summary>The table of providers.</summary>
internal static class BuiltinCalls
{
    private static readonly FrozenDictionary<string, Provider[]> Providers = new[]
    {
        Misuses.Providers,
        ArrayFunctions.Providers,
        ArrayElements.Providers,
        CallbackFunctions.Providers,
        FilterFunctions.Providers,
        FormatStrings.Providers,
        NumberFunctions.Providers,
        ObjectFunctions.Providers,
        RareFailures.Providers,
        ScopeFunctions.Providers,
        StringFunctions.Providers,
    }
        .SelectMany(group => group)
        .SelectMany(provider => provider.Names.Split(' ').Select(name => (name, provider)))
        .GroupBy(each => each.name, each => each.provider)
        .ToFrozenDictionary(same => same.Key, same => same.ToArray());

    public static PhpType Check(Checker c, CallSite site, FunctionSymbol function, PhpType declared)
    {
        if (AwaitsLaterRound(c, site))
            return PhpType.Never;
        foreach (Provider provider in Providers.GetValueOrDefault(function.Name.Folded.Text, []))
        {
            if (Args.Bind(c, site, function, provider.TakesSpreads) is { } args && provider.Apply(args, declared) is { } result)
                declared = result.AsDeduced();
        }
        // Such a function declared bool in earlier releases of PHP, and code still tests it.
        return declared.Kinds == Kinds.True ? declared.AsDeduced() : declared;
    }

    private static bool AwaitsLaterRound(Checker c, CallSite site) =>
        c.Body.InLoop
        && c.Body.Discarded != site.Node
        && site.Arguments is [{ Value: var first }, ..]
        && c.TypeOf(first).IsNever
        && (first is not Variable || c.Flow[c.PlaceOf(first)!] is { Type.IsNever: true })
        && c.Body.Postpone();
}
