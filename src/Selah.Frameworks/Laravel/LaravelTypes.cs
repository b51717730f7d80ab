using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types that Laravel settles at run time, worked out from source alone.</summary>
internal sealed class LaravelTypes(Codebase codebase) : IAnalysisPack
{
    private static readonly Dictionary<Name, PhpType> NoVariables = [];

    private readonly EloquentTypes _eloquent = new(codebase);
    private readonly Services _services = new(codebase);

    // A template's variables have no types, so any member of such a name may be the one that it uses.
    private readonly Lazy<HashSet<Name>> _namedInTemplates = new(() =>
        [
            .. codebase
                .Files.Where(file => BladeTranslator.IsTemplate(file.Source.Path))
                .SelectMany(file => file.Tree.Statements.Find<Identifier>())
                .Select(each => each.Name),
        ]
    );

    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic) =>
        symbol.Lineage.LookupOrder.Any(each => each.Magic.Methods.ContainsKey(method) || each.Magic.StaticMethods.ContainsKey(method))
            ? null
            : _eloquent.FindMethod(symbol, receiver, method) ?? _services.FindMethod(symbol, method);

    public PhpType? FindProperty(ClassSymbol symbol, InstanceAtom receiver, Name property, bool isWrite) =>
        symbol.IsA(Illuminate.Model)
            ? isWrite
                ? PhpType.Mixed
                : _eloquent.PropertyOf(symbol, property)
            : symbol.FindMethod(Name.Of(isWrite ? "__set" : "__get"))?.Owner!.Name.Text.StartsWith(@"Illuminate\", StringComparison.Ordinal) == true
                ? PhpType.Mixed
                : null;

    public PhpType? ResultOf(CheckedCall call) => _eloquent.ResultOf(call) ?? _services.ResultOf(call);

    public bool IsUsed(Symbol symbol) => Conventions.IsUsed(symbol) || (symbol is IMember && _namedInTemplates.Value.Contains(symbol.Name));

    public IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file) =>
        BladeTranslator.IsTemplate(file.Source.Path) ? NoVariables : null;
}
