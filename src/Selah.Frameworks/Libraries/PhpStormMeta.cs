using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The results that <c>override(f(0), …)</c> in PhpStorm's metadata gives calls, going by one of their arguments.</summary>
public sealed class PhpStormMeta : IAnalysisPack
{
    public const string FileName = ".phpstorm.meta.php";

    private readonly Codebase _codebase;
    private readonly ILookup<Name, Override> _byFunction;

    private PhpStormMeta(Codebase codebase, IEnumerable<Override> overrides) =>
        (_codebase, _byFunction) = (codebase, overrides.ToLookup(each => each.Function.Folded));

    /// <summary>Null if the project's metadata overrides nothing.</summary>
    public static PhpStormMeta? Of(Codebase codebase)
    {
        Override[] overrides =
        [
            .. codebase
                .Files.Where(file => file.Origin == SymbolOrigin.Stub && file.Source.Path.Contains(FileName, StringComparison.Ordinal))
                .SelectMany(file => file.Tree.Statements.Find<FunctionCall>())
                .Select(Read)
                .OfType<Override>(),
        ];
        return overrides is [] ? null : new PhpStormMeta(codebase, overrides);
    }

    /// <summary>A function with templates says more of its result than a rule can.</summary>
    public PhpType? ResultOf(CheckedCall call)
    {
        foreach (Override rule in _byFunction[call.Target.Name.Folded])
        {
            if (
                Concerns(rule, call)
                && call.Target.Signature.Templates is []
                && call.Arguments.ElementAtOrDefault(rule.Position) is { Name: null, Unpack: false } argument
                && call.Model.TypeOf(argument.Value) is { HasMixed: false } given
                && Apply(rule.Directive, given) is { } result
            )
                return result.AsDeduced();
        }
        return null;
    }

    private static Override? Read(FunctionCall call)
    {
        if (call.CalledName() != "override" || call.At(0) is not CallExpr subject || call.At(1) is not FunctionCall directive)
            return null;
        int position = (int)(((directive.At(0) as IntLiteral) ?? (subject.At(0) as IntLiteral))?.Value ?? 0);
        return subject switch
        {
            StaticCall { Class: NameRef owner, Name: Identifier method } => new(owner.Resolved, method.Name, position, directive),
            FunctionCall { Callee: NameRef function } => new(null, function.Fallback ?? function.Resolved, position, directive),
            _ => null,
        };
    }

    private bool Concerns(Override rule, CheckedCall call) =>
        rule.Owner is null
            ? call.Target.Owner is null
            : call.Target.Owner is { } owner && (_codebase.FindClass(call.Receiver?.Class ?? owner.Name) ?? owner).IsA(rule.Owner.Folded);

    private PhpType? Apply(FunctionCall directive, PhpType given) =>
        directive.CalledName().ToUpperInvariant() switch
        {
            "TYPE" => given,
            "ELEMENTTYPE" => (given.Single as ArrayAtom)?.Values,
            "MAP" when given.StringValue is { } key => Mapped(directive.At(0), key),
            _ => null,
        };

    /// <summary>The entry without a key is a pattern, in which <c>@</c> stands for the argument.</summary>
    private PhpType? Mapped(Expr? map, string key)
    {
        ArrayItem[] items = [.. (map as ArrayLiteral)?.Items.OfType<ArrayItem>() ?? []];
        Expr? value = (
            Array.Find(items, item => (item.Key.Text() ?? item.Key.ClassName()?.Text) == key)
            ?? Array.Find(items, item => item.Key is null || item.Key.Text() == "")
        )?.Value;
        if ((value.Text()?.Replace("@", key, StringComparison.Ordinal) ?? value.ClassName()?.Text) is not { } written)
            return null;
        InstanceAtom[] classes =
        [
            .. written
                .Split('|', '&')
                .Select(name => _codebase.FindClass(Name.Of(name.TrimStart('\\'))))
                .OfType<ClassSymbol>()
                .Select(symbol => new InstanceAtom(symbol.Name)),
        ];
        return classes is [] ? null
            : written.Contains('&', StringComparison.Ordinal) ? classes.Aggregate((all, each) => (InstanceAtom)all.And(each))
            : PhpType.Union(classes.Select(each => (PhpType)each));
    }

    /// <param name="Owner">Null for a function.</param>
    private sealed record Override(Name? Owner, Name Function, int Position, FunctionCall Directive);
}
