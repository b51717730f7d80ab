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
    // For each variable that has been assigned, its last value as written; null if that was no plain assignment.
    private readonly NameMap<Expr?> _reassigned = [];

    // The variables that are no longer what was passed, even when tidying is overlooked.
    private readonly NameMap<bool> _replaced = [];
    private readonly NameMap<int> _parameters = [];
    private readonly NameMap<Key[]> _cells = [];

    internal Aliases Aliases { get; } = new(body);

    private GraphBuilder Graph => body.Graph;

    /// <summary>Stores a value in a target, and returns what reading the target then gives.</summary>
    public FlowNode? Assign(Expr target, FlowNode? value)
    {
        Recursion.Guard();
        switch (target)
        {
            case Variable variable:
                Shadow(variable.Name);
                Aliases.Forget(variable.Name);
                value = value is null ? null : Graph.Named(variable).From(value);
                body.Bind(variable.Name, value);
                StoreInCells(variable.Name, value);
                break;
            case DynamicVariable computed when body.TypeOf(computed.NameExpr)?.StringValue is { } name:
                body.Bind(Name.Of(name), value);
                break;
            case DynamicVariable computed:
                body.Includes.Gain(computed, body.Keys.Wrap(value, computed.NameExpr));
                break;
            case ArrayLiteral list:
                for (int i = 0; i < list.Items.Length; i++)
                    if (list.Items[i] is { } item)
                        Assign(item.Value, item.Key is null ? value.At(PathKeys.Element(i)) : body.Keys.Read(value, item.Key));
                break;
            default:
                Change(target, value, isWhole: true, isMutation: false);

                // A source gives its input anew at each read, and only the first key of a path is dropped from its container.
                if (
                    target is ArrayFetch fetch
                    && (fetch.Array is not Variable root || Superglobals.IsInput(body, root))
                    && StableValue.Of(body, target) is { } stable
                )
                    body.Current?.Learn(new Knowledge(stable, 0, value is null ? null : Graph.Gather(target, Purpose.Narrowed).From(value)));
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

    /// <summary>A compound assignment, after which a variable still starts as it was last assigned.</summary>
    internal FlowNode? Extend(Expr target, FlowNode? value)
    {
        Expr origin = Origin(target);
        value = Assign(target, value);
        if (target is Variable variable && origin is StringLiteral or Interpolation or Binary { Operator: BinaryOperator.Concat })
            _reassigned[variable.Name] = origin;
        return value;
    }

    /// <summary>The position of the parameter that the expression is, if it still holds what was passed.</summary>
    internal int? UnchangedParameter(Expr expr) =>
        expr is Variable variable && PositionOf(variable.Name) is >= 0 and int index && !IsReassigned(variable.Name) ? index : null;

    internal int? PositionOf(Name variable) => _parameters.TryGetValue(variable, out int index) ? index : null;

    internal bool IsReassigned(Name variable) => _reassigned.ContainsKey(variable);

    /// <summary>It has been given another value than a tidier form of its own, or a part of it has.</summary>
    internal bool IsReplaced(Name variable) => _replaced.GetValueOrDefault(variable);

    /// <summary>What a variable was last assigned, in the order of the text; for any other expression, itself.</summary>
    internal Expr Origin(Expr expr) => (expr is Variable variable ? _reassigned.GetValueOrDefault(variable.Name) : null) ?? expr;

    /// <summary>Notes that a name no longer means the function's own parameter, as when a closure has one of that name.</summary>
    internal void Shadow(Name variable)
    {
        _reassigned[variable] = null;
        _replaced[variable] = true;
    }

    internal void Drop(Variable owner, Key property) => ChangeVariable(owner, owner.Name, property, null, isMutation: true, property);

    internal void BindParameters(FunctionSymbol function)
    {
        FunctionSyntax syntax = function.Syntax!;
        if (function is { Owner: { } owner, IsStatic: false })
        {
            FlowNode self = Graph.Body.Parameters[Ports.This] = new FlowNode();
            _parameters[Known.This] = Ports.This;
            Graph.Body.Traits |= IsService(owner) ? BodyTraits.OfService : 0;
            Graph.Body.Instances |= ValueFlows.IsWhollyOwn(owner) ? Ports.Bit(Ports.This) : 0;
            body.Bind(Known.This, function.IsConstructor ? self : self.Or(Graph.LoadInstance(owner.Name.Folded.Key, onlyIfUncalled: true)));
        }

        // What func_get_args() gives comes in as one more parameter.
        if (syntax.ReadsArguments)
            Graph.Body.Parameters[syntax.Parameters.Length] = new FlowNode();
        for (int i = 0; i < syntax.Parameters.Length; i++)
        {
            (ParameterSyntax each, Parameter parameter) = (syntax.Parameters[i], function.Signature.Parameters[i]);
            bool promoted = each.Modifiers != Modifiers.None;
            FlowNode value = Graph.Body.Parameters[i] = body.WithInjected(
                each,
                Graph.Named(each.Variable, promoted ? "$this->" + parameter.Name.Text : null)
            );
            _parameters[parameter.Name] = i;
            body.Locals.Declare(parameter.Name);
            Graph.Body.Instances |= !parameter.IsVariadic && body.Values.IsInCells(parameter.NativeType) ? Ports.Bit(i) : 0;
            FlowNode? typed = value.Keep(parameter.IsVariadic ? TaintKinds.All : ValueFlows.KindsAllowedBy(parameter.NativeType)),
                held = body.Values.WithAnyInstance(typed, parameter.DeclaredType, onlyIfUncalled: true);
            body.Bind(parameter.Name, held);
            if (!promoted || function.Owner?.FindProperty(parameter.Name) is not { } property)
                continue;
            body.Classes.Promote(property, parameter.Name);
            if (!body.Values.IsInCells(property.Type))
                Initialise(each, parameter.Name, held);
        }
        body.Checks.Enter(function);
    }

    /// <summary>Writes a property of <c>$this</c> that the code does not name.</summary>
    internal void Initialise(Node at, Name property, FlowNode? value)
    {
        FlowNode? wrapped = value.Under(PathKeys.Property(property));
        StoreInClass(body.Body.Self!, isThis: true, wrapped);
        ChangeVariable(at, Known.This, null, wrapped, isMutation: true);
    }

    internal void OutputReferences(FunctionSymbol function)
    {
        foreach (ParameterSyntax each in function.Syntax!.Parameters)
            if (each.ByReference)
                Graph.Output(_parameters[each.Variable.Name], body.Read(each, each.Variable.Name));
    }

    internal void BindGlobal(Variable variable)
    {
        body.Classes.BindGlobal(variable.Name);
        BindCell(variable, Cells.Global(variable.Name.Text), Cells.GlobalOfFunctions(variable.Name.Text));
    }

    /// <summary>Ties a variable to the cells that its writes go to. It holds the first one's value, until the body assigns it.</summary>
    internal void BindCell(Variable variable, params Key[] cells)
    {
        body.Bind(variable.Name, Graph.Named(variable).From(Graph.Load(cells[0])));
        _cells[variable.Name] = cells;
    }

    internal FlowNode? Assign(Assignment assignment, ulong escaped)
    {
        body.Classes.Assign(assignment.Target, assignment.Value);
        if (assignment is { ByReference: true, Target: Variable alias, Value: Variable original })
        {
            FlowNode first = body.Share(alias, alias.Name),
                second = body.Share(original, original.Name).From(Superglobals.Source(body, original));
            return first.From(second.From(first));
        }
        FlowNode? value = body.Values.Of(assignment.Value).Keep(~escaped);
        if (assignment is { ByReference: true, Target: Variable reference, Value: ArrayFetch or PropertyFetch })
            Add(assignment.Value, body.Share(reference, reference.Name));
        body.Closures.NoteHeld(assignment.Target, assignment.Value);
        Action? noteFlag = body.Guards.BeforeAssigning(assignment.Target, assignment.Value, isAdded: false);
        bool isTidied =
            assignment.Target is Variable own
            && !IsReplaced(own.Name)
            && TextParts.Untidied(assignment.Value) is Variable same
            && same.Name == own.Name;
        value = Assign(assignment.Target, value);
        if (assignment.Target is Variable variable)
        {
            _reassigned[variable.Name] = assignment.Value;
            body.Columns.NoteAssigned(variable.Name, assignment.Value);
        }
        if (isTidied)
            _replaced[((Variable)assignment.Target).Name] = false;
        Aliases.Note(assignment.Target, assignment.Value);
        noteFlag?.Invoke();
        return value;
    }

    /// <summary>A method gives its receiver if its body says so. Of one without a body only the type is known.</summary>
    private static bool IsFluent(FunctionSymbol method, ClassSymbol owner) =>
        method is { File.Origin: SymbolOrigin.Project, Syntax: { Body: not null } syntax }
            ? SimpleBodies.ReturnsThis(syntax)
            : method.Signature.Return?.Single is InstanceAtom result && result.Is(owner.Name.Folded) && method.Purity > Purity.ReadsSelf;

    private static void StoreInClass(ClassSymbol owner, bool isThis, FlowNode? wrapped)
    {
        if (owner.File.Origin == SymbolOrigin.Project && !ValueFlows.IsSpecialised(owner))
            wrapped?.Derive(FlowOp.StoreInstance, owner.Name.Folded.Key.Value, isThis ? 1 : 0);
    }

    private void StoreInCells(Name variable, FlowNode? value)
    {
        if (variable.Text == "_SESSION" || (body.Body.Function is null && body.Closure is null))
            GraphBuilder.Store(Cells.Global(variable.Text), value);
        else
            foreach (Key cell in _cells.GetValueOrDefault(variable) ?? [])
                GraphBuilder.Store(cell, value);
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
                GraphBuilder.Store(cell, added);
                break;
            case ArrayFetch fetch:
                ChangeElement(fetch, added, isWhole, isMutation);
                break;
            case PropertyFetch fetch:
                ChangeProperty(fetch, added, isWhole);
                break;
            case MethodCall call when added is not null:
                ChangeResult(call, added);
                break;
            case StaticPropertyFetch fetch when Cells.StaticProperty(body, fetch) is { } cell:
                GraphBuilder.Store(cell, added);
                break;
        }
    }

    private void ChangeElement(ArrayFetch fetch, FlowNode? added, bool isWhole, bool isMutation)
    {
        FlowNode? index = fetch.Index is null ? null : body.Values.Of(fetch.Index);
        if (
            isWhole
            && body.TypeOf(fetch.Array)?.Has(Kinds.Instance | Kinds.Template) == true
            && body.Calls.Implied(
                fetch,
                fetch.Array,
                body.Values.Of(fetch.Array),
                "offsetSet",
                [(fetch.Index ?? fetch, index), (fetch, added)],
                out _
            )
        )
            return;
        Key key = PathKeys.Element(fetch.Index is null ? null : body.TypeOf(fetch.Index));
        FlowNode? placed = body.Keys.Wrap(added, fetch.Index).Or(index.Under(PathKeys.Keys));
        Change(fetch.Array, placed, isWhole: false, isMutation, isWhole && PathKeys.IsExact(key) ? key : null, key);
    }

    private bool IsService(ClassSymbol owner)
    {
        foreach (ParameterSyntax each in owner.FindMethod(Known.Construct)?.Syntax?.Parameters ?? [])
        {
            TypeHint? hint = each.Type is { Form: TypeHintKind.Nullable } optional ? optional.Parts[0] : each.Type;
            if (
                hint is { Form: TypeHintKind.Class, Name: { } name }
                && body.Analysis.Codebase.FindClass(name) is { Form: ClassKind.Interface, IsBuiltin: false }
            )
                return true;
        }
        return false;
    }

    /// <summary>What a fluent method gives is its receiver, and what a getter gives is a part of that.</summary>
    private void ChangeResult(MethodCall call, FlowNode? added)
    {
        // The bound keeps a very long chain from being walked for each of its links.
        for (int links = 0; links < 32 && body.Body.Model.TargetsOf(call) is [FunctionSymbol { Owner: { } owner } method]; links++)
        {
            if (method.ReturnedProperty is { } property && !body.Values.IsInCells(body.TypeOf(call)))
                added = added.Under(PathKeys.Property(property));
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

    private void ChangeProperty(PropertyFetch fetch, FlowNode? added, bool isWhole)
    {
        if (added is not null && fetch is { Object: Variable, Name: Identifier })
            added = Graph.Named(fetch, purpose: Purpose.Written).From(added);
        foreach (ITaintPack pack in body.Analysis.Packs)
            added = pack.WriteProperty(body, fetch, added);
        Symbol[] targets = body.Body.Model.TargetsOf(fetch);
        if (
            isWhole
            && targets is [PropertySymbol { Hooks: [_, ..] }]
            && PropertyHooks.Run(body, fetch, "set", body.Values.Of(fetch.Object), added, out _)
        )
            return;
        if (
            isWhole
            && targets is [.., FunctionSymbol { File.Origin: SymbolOrigin.Project }]
            && body.Calls.Implied(fetch, fetch.Object, body.Values.Of(fetch.Object), "__set", [(fetch.Object, null), (fetch, added)], out _)
        )
            return;
        if (fetch.Object is CallExpr)
            body.Values.Of(fetch.Object);
        if (
            body.Values.IsInCells(
                targets is [PropertySymbol declared] ? declared.Type
                : isWhole ? null
                : body.TypeOf(fetch)
            )
        )
            return;
        Key key = body.Keys.Property(fetch);
        FlowNode? wrapped = fetch.Name is Identifier ? added.Under(key) : body.Keys.Wrap(added, fetch);
        foreach (ClassSymbol owner in wrapped is null ? [] : body.Calls.ClassesOf(fetch.Object))
            StoreInClass(owner, fetch.Object is Variable { Name.Text: "this" }, wrapped);
        Change(fetch.Object, wrapped, isWhole: false, isMutation: true, isWhole && PathKeys.IsExact(key) ? key : null, key);
    }

    private void ChangeVariable(Node at, Name name, Key? replaced, FlowNode? added, bool isMutation, Key? part = null)
    {
        if (!isMutation)
            _replaced[name] = true;
        if (added is not null && !isMutation)
            added = Graph.Named(at, purpose: Purpose.Written).From(added);
        StoreInCells(name, added);
        FlowNode? old = body.Read(at, name);
        if (added is null && (replaced is null || old is null))
            return;
        FlowNode? kept = replaced is { } key ? old.Without(key) : old;
        body.Bind(name, Graph.Gather(at, Purpose.Changed, added is null ? replaced!.Value : default).From(kept).From(added), part);
        if (isMutation && added is not null)
            Aliases.Repeat(at, name, added);
        if (isMutation && _parameters.TryGetValue(name, out int index))
            Graph.Output(index, added);
    }
}
