using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>What checking found out that fixes are made from: each body's outcome, and what the program passes and assigns.</summary>
public sealed class Evidence : IBodyPass
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, List<CheckedBody>> bodies = [];
    private readonly Dictionary<object, List<PhpType>> given = [];
    private readonly HashSet<ClassSymbol> changedFromOutside = [];

    public void Visit(CheckedBody body)
    {
        var nodes = body.Statements.Descendants(entersDeclarations: false);
        lock (gate)
        {
            (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(bodies, body.File.Source.Path, out _) ??= []).Add(body);
            foreach (var node in nodes)
            {
                if (node is CallExpr call)
                    NoteCall(body.Model, call);
                else if (((node as Assignment)?.Target ?? (node as CompoundAssignment)?.Target ?? (node as IncDec)?.Target) is { } target)
                    NoteWrite(body, target);
            }
        }
    }

    public IReadOnlyList<CheckedBody> BodiesIn(SourceFile file) => bodies.GetValueOrDefault(file.Path) ?? [];

    /// <summary>One for each checked file, in the order of their paths.</summary>
    public IReadOnlyList<CheckedBody> FirstBodies => [.. bodies.OrderBy(each => each.Key, StringComparer.Ordinal).Select(each => each.Value[0])];

    /// <summary>All that a parameter's syntax is passed, or a property is assigned; never if nothing is.</summary>
    internal PhpType GivenTo(object receiver) =>
        PhpType.Union((given.GetValueOrDefault(receiver) ?? []).OrderBy(type => type.ToString(), StringComparer.Ordinal));

    internal bool IsChangedFromOutside(ClassSymbol symbol) => changedFromOutside.Contains(symbol);

    private void NoteCall(SemanticModel model, CallExpr call)
    {
        foreach (var target in model.TargetsOf(call).OfType<FunctionSymbol>())
        {
            var parameters = target.Syntax?.Parameters ?? [];
            var isOpaque = call.IsFirstClassCallable || Array.Exists(call.Arguments, argument => argument.Unpack);
            foreach (var (index, parameter) in parameters.Index().Where(each => each.Item.Type is null))
            {
                var argument = Array.Find(call.Arguments, each => each.Name?.Name == parameter.Variable.Name)
                    ?? call.Arguments.TakeWhile(each => each.Name is null).ElementAtOrDefault(index);
                if (isOpaque || argument is not null)
                    Give(parameter, isOpaque ? null : model.TypeOf(argument!.Value));
            }
        }
    }

    private void NoteWrite(CheckedBody body, Expr target)
    {
        while (target is ArrayFetch element)
            target = element.Array;
        foreach (var property in body.Model.TargetsOf(target).OfType<PropertySymbol>())
        {
            Give(property, body.Model.TypeOf(target));
            if (body.Self != property.Owner)
                changedFromOutside.Add(property.Owner);
        }
    }

    private void Give(object receiver, PhpType? type) =>
        (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(given, receiver, out _) ??= []).Add(type ?? PhpType.Mixed);
}
