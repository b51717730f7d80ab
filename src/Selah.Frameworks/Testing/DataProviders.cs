using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Holds the rows that a data provider declares, or writes out, against the parameters of its test.</summary>
internal sealed class DataProviders(ClassSymbol test, FunctionSymbol method)
{
    private readonly Subtyping _types = new(test.Codebase);

    /// <summary>The providers that a test names, each with its class if that is another.</summary>
    public static IEnumerable<(Name? Class, string Method)> NamedBy(FunctionSymbol method)
    {
        foreach (DocTag tag in method.Doc.Tags.Where(tag => tag.Name.Equals("dataProvider", StringComparison.OrdinalIgnoreCase)))
        {
            string[] parts = method.Doc.Read(tag).Token().TrimEnd('(', ')').Split("::");
            yield return (parts is [not ("self" or "static") and var owner, _] ? Name.Of(owner.TrimStart('\\')) : null, parts[^1]);
        }
        foreach (AttributeSyntax attribute in method.Attributes)
        {
            bool isExternal = attribute.Name.Resolved.Text == PhpUnitTypes.Attributes + "DataProviderExternal";
            if (
                (isExternal || attribute.Name.Resolved.Text == PhpUnitTypes.Attributes + "DataProvider")
                && attribute.Arguments.At(isExternal ? 1 : 0, "methodName").Text() is { } name
            )
                yield return (isExternal && attribute.Arguments.At(0, "className").ClassName() is { Text: not "self" } other ? other : null, name);
        }
    }

    public IEnumerable<PackFinding> Check() => NamedBy(method).SelectMany(each => Check(each.Class, each.Method));

    private IEnumerable<PackFinding> Check(Name? className, string name)
    {
        ClassSymbol? owner = className is null ? test : test.Codebase.FindClass(className);
        if (owner?.FindMethod(Name.Of(name)) is not { } provider)
        {
            // An abstract test may leave its provider to its heirs.
            return owner is { IsAbstract: false, Lineage.Missing: null }
                ? [new(IssueKind.UndefinedMethod, method.NameSpan, $"{owner} has no method {name} to provide the data of {method.Name}")]
                : [];
        }
        bool isHere = provider.File == test.File;
        Span declaredAt = isHere ? provider.NameSpan : method.NameSpan;
        PhpType declared = provider.Signature.Return ?? PhpType.Mixed;
        if (!declared.Has(Kinds.Array | Kinds.Iterable | Kinds.AnyObject | Kinds.Mixed | Kinds.Template))
            return [new(IssueKind.InvalidReturnType, declaredAt, $"A data provider gives an iterable of rows, but {provider} gives {declared}")];
        if (declared.Single is { } whole && Generics.Iterated(whole, test.Codebase)?.Value.Single is ArrayAtom { IsShape: true } row)
            return CheckRow(provider, row, _ => declaredAt, declaredAt);
        return isHere ? WrittenRows(provider).SelectMany(each => CheckWritten(provider, each)) : [];
    }

    private static IEnumerable<ArrayLiteral> WrittenRows(FunctionSymbol provider) =>
        provider
            .ReturnedValues()
            .OfType<ArrayLiteral>()
            .SelectMany(rows => rows.Items.Select(item => item is { Unpack: false } ? item.Value : null))
            .Concat(provider.ReadBody().Find<Yield>(node => node is not Closure).Select(each => each.Value))
            .OfType<ArrayLiteral>()
            .Where(row => Array.TrueForAll(row.Items, item => item is { Unpack: false, Key: null }));

    private IEnumerable<PackFinding> CheckWritten(FunctionSymbol provider, ArrayLiteral row)
    {
        var constants = new ConstantEvaluator(provider.OuterScope);
        IEnumerable<PhpType> values = row.Items()
            .Select(each => each is StringLiteral or IntLiteral or FloatLiteral or ConstantFetch ? constants.Evaluate(each) : PhpType.Mixed);
        return CheckRow(provider, ArrayAtom.Tuple(values), position => row.Items[position]!.Span, row.Span);
    }

    private IEnumerable<PackFinding> CheckRow(FunctionSymbol provider, ArrayAtom row, Func<int, Span> placeOf, Span whole)
    {
        Signature signature = method.Signature;
        bool getsMore =
            method.Doc.Has("depends")
            || Array.Exists(method.Attributes, each => each.Name.Resolved.ShortText.StartsWith("Depends", StringComparison.Ordinal));
        int needed = signature.Parameters.Count(each => !each.IsOptional && !each.IsVariadic);
        if (row.IsSealed && row.Fields.Count < needed && !getsMore)
            yield return new(
                IssueKind.TooFewArguments, whole, $"{method.Name} takes {needed} arguments, but a row of {provider.Name} has {row.Fields.Count}"
            );
        foreach ((int position, Field field) in row.Fields.Index())
        {
            Parameter? parameter = (field.Key.Text is { } key ? signature.Find(Name.Of(key)) : null) ?? signature.At(position);
            if (parameter is null || field.Type.HasMixed || parameter.Type.IsOpen || _types.Fits(field.Type, parameter.Type))
                continue;
            bool mayFit = _types.PartlyFits(field.Type, parameter.Type) || _types.IsSubtype(parameter.Type, field.Type);
            yield return new(
                mayFit ? IssueKind.PossiblyInvalidArgument : IssueKind.InvalidArgument,
                placeOf(position),
                $"${parameter.Name} of {method.Name} should be {parameter.Type}, but {provider.Name} gives {field.Type}"
            );
        }
    }
}
