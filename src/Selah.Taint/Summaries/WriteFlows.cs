using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Assignments. An object is followed as a value, so separate instances stay apart; each property write also goes to a cell
/// for its class, which is read only where an object's origin is unknown.
/// </summary>
public sealed class WriteFlows(BodyFlows body)
{
    private readonly HashSet<Name> _reassigned = [];
    private readonly Dictionary<Name, int> _parameters = [];
    private readonly Dictionary<Name, Key> _cells = [];

    private GraphBuilder Graph => body.Graph;

    internal Aliases Aliases { get; } = new(body);

    /// <summary>The position of the parameter that the expression is, if it still holds what was passed.</summary>
    internal int? UnchangedParameter(Expr expr) =>
        expr is Variable variable && _parameters.TryGetValue(variable.Name, out int index) && index >= 0 && !_reassigned.Contains(variable.Name)
            ? index
            : null;

    /// <summary>A closure's parameter hides the function's own of that name.</summary>
    internal void Shadow(Name variable) => _reassigned.Add(variable);

    /// <summary>Reads or wraps at an index. A parameter that is used as one is left for each call to fill in.</summary>
    internal FlowNode? AtIndex(ArrayFetch fetch, FlowOp op, FlowNode? value)
    {
        Key key = PathKeys.Element(fetch.Index is null ? null : body.TypeOf(fetch.Index));
        if (value is null || PathKeys.IsExact(key) || fetch.Index is null || UnchangedParameter(fetch.Index) is not (< 2 and int index))
            return Graph.Apply(fetch, op, value, key);
        if (Graph.Summary.KeyParameter < 0)
            Graph.Summary.KeyParameter = index;
        return Graph.Apply(
            fetch,
            Graph.Summary.KeyParameter != index ? op
                : op == FlowOp.Read ? FlowOp.ReadKeyed
                : FlowOp.WrapKeyed,
            value,
            key
        );
    }

    internal void Drop(Variable owner, Key property) => ChangeVariable(owner, owner.Name, property, null, isMutation: true, property);

    internal void BindParameters(FunctionSymbol function)
    {
        FunctionSyntax syntax = function.Syntax!;
        if (function is { Owner: { } owner, IsStatic: false })
        {
            FlowNode self = Graph.Summary.Parameters[FlowSummary.This] = new FlowNode();
            _parameters[Known.This] = FlowSummary.This;
            if (IsService(owner))
                self = Graph.Node(syntax, FlowOp.Kill, PathKeys.Whole).From(self);
            body.Bind(
                Known.This,
                function.IsConstructor ? self : body.Values.WithAnyInstance(syntax, self, PhpType.Of(owner.Name), onlyIfUncalled: true)
            );
        }

        // What func_get_args() gives comes in as one more parameter.
        if (syntax.ReadsArguments)
            Graph.Summary.Parameters[syntax.Parameters.Length] = Graph.Node(syntax, FlowOp.Pass, slot: 17);
        for (int i = 0; i < syntax.Parameters.Length; i++)
        {
            (ParameterSyntax each, Parameter parameter) = (syntax.Parameters[i], function.Signature.Parameters[i]);
            bool promoted = each.Modifiers != Modifiers.None;
            FlowNode value = Graph.Summary.Parameters[i] = body.WithInjected(
                each,
                Graph.Named(each.Variable, promoted ? "$this->" + parameter.Name.Text : null)
            );
            (value.IsGiven, _parameters[parameter.Name]) = (true, i);
            FlowNode? held = body.Values.WithAnyInstance(
                each,
                Graph.Keep(each, value, parameter.IsVariadic ? TaintKinds.All : ValueFlows.KindsAllowedBy(parameter.NativeType)),
                parameter.DeclaredType,
                onlyIfUncalled: true
            );
            body.Bind(parameter.Name, held);
            if (!promoted || function.Owner is null)
                continue;
            FlowNode? wrapped = Graph.Apply(each, FlowOp.Wrap, held, PathKeys.Property(parameter.Name));
            if (function.Owner.FindProperty(parameter.Name) is { } property)
                StoreInClass(each, property, function.Owner.ThisType, held, wrapped);
            ChangeVariable(each, Known.This, null, wrapped, isMutation: true);
        }
    }

    internal void OutputReferences(FunctionSymbol function)
    {
        foreach (ParameterSyntax each in function.Syntax!.Parameters)
        {
            if (each.ByReference)
                Graph.Output(function.Syntax, _parameters[each.Variable.Name], body.Read(each, each.Variable.Name));
        }
    }

    /// <summary>Ties a <c>global</c> or <c>static</c> variable to its cell. Once the body has assigned it, it holds only that.</summary>
    internal void BindCell(Variable variable, Key cell)
    {
        body.Bind(variable.Name, Graph.Named(variable).From(Graph.Load(variable, cell)));
        _cells[variable.Name] = cell;
    }

    internal FlowNode? Assign(Assignment assignment, ulong escaped)
    {
        if (assignment is { ByReference: true, Target: Variable alias, Value: Variable original })
        {
            FlowNode first = body.Share(alias, alias.Name),
                second = body.Share(original, original.Name);
            return first.From(second.From(first));
        }
        FlowNode? value = Graph.Keep(assignment, body.Values.Of(assignment.Value), ~escaped, slot: 1);
        if (assignment is { ByReference: true, Target: Variable reference, Value: ArrayFetch or PropertyFetch })
            Add(assignment.Value, body.Share(reference, reference.Name));
        body.Closures.NoteHeld(assignment.Target, assignment.Value);
        value = Assign(assignment.Target, value);
        Aliases.Note(assignment.Target, assignment.Value);
        return value;
    }

    /// <summary>Stores a value in a target, and returns what reading the target then gives.</summary>
    public FlowNode? Assign(Expr target, FlowNode? value)
    {
        Recursion.Guard();
        switch (target)
        {
            case Variable variable:
                _reassigned.Add(variable.Name);
                Aliases.Forget(variable.Name);
                value = value is null ? null : Graph.Named(variable).From(value);
                body.Bind(variable.Name, value);
                if (body.Body.Function is null)
                    Graph.Store(variable, Cells.Global(variable.Name.Text), value);
                else if (_cells.TryGetValue(variable.Name, out Key cell))
                    Graph.Store(variable, cell, value);
                break;
            case DynamicVariable computed when body.TypeOf(computed.NameExpr)?.StringValue is { } name:
                body.Bind(Name.Of(name), value);
                break;
            case ArrayLiteral list:
                for (int i = 0; i < list.Items.Length; i++)
                {
                    if (list.Items[i] is { } item)
                        Assign(
                            item.Value,
                            Graph.Apply(item, FlowOp.Read, value, item.Key is null ? PathKeys.Element(i) : PathKeys.Element(body.TypeOf(item.Key)))
                        );
                }
                break;
            default:
                Change(target, value, isWhole: true, isMutation: false);
                // Overwriting drops only the taint that is known to sit at that key, and not that of the container as a whole.
                if (value is null or { Op: FlowOp.Keep } && Place.Of(body, target) is { } place)
                    body.Current?.Learn(new Knowledge(place, value?.Value ?? 0));
                break;
        }
        return value;
    }

    /// <summary>Adds to what an expression's value holds, as a call that changes an object does.</summary>
    public void Add(Expr target, FlowNode? added)
    {
        if (added is not null)
            Change(target, added, isWhole: false, isMutation: true);
    }

    /// <param name="isWhole">The target's old value is gone.</param>
    /// <param name="isMutation">The change goes through an object, so that the caller sees it too.</param>
    /// <param name="part">The key within the target that the change is under.</param>
    private void Change(Expr target, FlowNode? added, bool isWhole, bool isMutation, Key? replaced = null, Key? part = null)
    {
        Recursion.Guard();
        switch (target)
        {
            case Variable variable:
                ChangeVariable(variable, variable.Name, replaced, added, isMutation, part);
                break;
            case ArrayFetch fetch when Cells.Global(body, fetch) is { } cell:
                Graph.Store(fetch, cell, added);
                break;
            case ArrayFetch fetch:
                FlowNode? index = fetch.Index is null ? null : body.Values.Of(fetch.Index);
                if (
                    isWhole
                    && body.Calls.Implied(
                        fetch,
                        fetch.Array,
                        body.Values.Of(fetch.Array),
                        "offsetSet",
                        [(fetch.Index ?? fetch, index), (fetch, added)],
                        out _
                    )
                )
                    break;
                Key key = PathKeys.Element(fetch.Index is null ? null : body.TypeOf(fetch.Index));
                Change(
                    fetch.Array,
                    Graph.Join(fetch, AtIndex(fetch, FlowOp.Wrap, added), Graph.Apply(fetch, FlowOp.Wrap, index, PathKeys.Keys), slot: 2),
                    false,
                    isMutation,
                    isWhole && PathKeys.IsExact(key) ? key : null,
                    key
                );
                break;
            case PropertyFetch fetch:
                ChangeProperty(fetch, added, isWhole);
                break;
            case MethodCall call when added is not null:
                ChangeResult(call, added);
                break;
            case StaticPropertyFetch fetch when Cells.StaticProperty(body, fetch) is { } cell:
                Graph.Store(fetch, cell, added);
                break;
        }
    }

    /// <summary>Input is decoded into records, and never into an object that is built from other services.</summary>
    private bool IsService(ClassSymbol owner)
    {
        foreach (ParameterSyntax each in owner.FindMethod(Known.Construct)?.Syntax?.Parameters ?? [])
        {
            if (
                (each.Type is { Form: TypeHintKind.Nullable } optional ? optional.Parts[0] : each.Type)
                is not { Form: TypeHintKind.Class, Name: { } name }
            )
                continue;
            if (body.Analysis.Codebase.FindClass(name) is { Form: ClassKind.Interface, IsBuiltin: false })
                return true;
        }
        return false;
    }

    /// <summary>What a fluent method gives is its receiver, and what a getter gives is a part of that.</summary>
    private void ChangeResult(MethodCall call, FlowNode added)
    {
        // The bound keeps a very long chain from being walked for each of its links.
        for (int links = 0; links < 32 && body.Body.Model.TargetsOf(call) is [FunctionSymbol { Owner: { } owner } method]; links++)
        {
            if (method.ReturnedProperty is { } property)
                added = Graph.Node(call, FlowOp.Wrap, PathKeys.Property(property), slot: 3).From(added);
            else if (!IsFluent(method, owner))
                return;
            if (call.Object is not MethodCall earlier)
            {
                Add(call.Object, added);
                return;
            }
            call = earlier;
        }
    }

    /// <summary>By convention a method named <c>with…</c> gives a copy.</summary>
    private static bool IsFluent(FunctionSymbol method, ClassSymbol owner) =>
        method.Signature.Return?.Single is InstanceAtom result
        && result.Is(owner.Name.Folded)
        && !method.Name.Text.StartsWith("with", StringComparison.Ordinal);

    private void ChangeProperty(PropertyFetch fetch, FlowNode? added, bool isWhole)
    {
        if (added is not null && fetch is { Object: Variable, Name: Identifier })
            added = Graph.Named(fetch, slot: -2).From(added);
        foreach (ITaintPack pack in body.Analysis.Packs)
            pack.WriteProperty(body, fetch, added);
        Symbol[] targets = body.Body.Model.TargetsOf(fetch);
        if (
            isWhole
            && targets is [.., FunctionSymbol { File.Origin: SymbolOrigin.Project }]
            && body.Calls.Implied(fetch, fetch.Object, body.Values.Of(fetch.Object), "__set", [(fetch.Object, null), (fetch, added)], out _)
        )
            return;
        Key key = PathKeys.Property((fetch.Name as Identifier)?.Name);
        FlowNode? wrapped = Graph.Apply(fetch, FlowOp.Wrap, added, key);
        foreach (Symbol target in targets)
            if (target is PropertySymbol property)
                StoreInClass(fetch, property, body.TypeOf(fetch.Object), added, wrapped);
        if (fetch.Object is CallExpr)
            body.Values.Of(fetch.Object);
        Change(fetch.Object, wrapped, isWhole: false, isMutation: true, isWhole && PathKeys.IsExact(key) ? key : null, key);
    }

    private void StoreInClass(Node at, PropertySymbol property, PhpType? receiver, FlowNode? value, FlowNode? wrapped)
    {
        if (value is null)
            return;
        (Key own, Key? common) = Cells.Fields(body, property, receiver, isWrite: true);
        Graph.StoreField(at, own, PathKeys.Property(property.Name), value);
        if (common is not null)
            Graph.StoreField(at, common.Value, PathKeys.Property(property.Name), value);
        ClassSymbol owner = property.Owner;
        if (!owner.Doc.Has("taint-specialize") && owner.Purity > Purity.ReadsSelf)
            Graph.Store(at, Cells.Instance(owner), wrapped);
    }

    private void ChangeVariable(Node at, Name name, Key? replaced, FlowNode? added, bool isMutation, Key? part = null)
    {
        if (added is not null && !isMutation)
            added = Graph.Named(at, slot: -2).From(added);
        if (_cells.TryGetValue(name, out Key cell))
            Graph.Store(at, cell, added);
        FlowNode? old = body.Read(at, name);
        if (added is null && (replaced is null || old is null))
            return;
        FlowNode? kept = replaced is null ? old : Graph.Apply(at, FlowOp.Kill, old, replaced.Value);
        body.Bind(name, Graph.Node(at, FlowOp.Pass, added is null ? replaced!.Value : default, slot: 3).From(kept).From(added), part);
        if (isMutation && added is not null)
            Aliases.Repeat(at, name, added);
        if (isMutation && _parameters.TryGetValue(name, out int index))
            Graph.Output(body.Body.Function!.Syntax!, index, added);
    }
}
