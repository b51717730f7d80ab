using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Writes down how objects get into untyped variables, properties, parameters and results, as the rules that <see cref="ReceiverClasses"/>
/// solves. A declared class needs no rule beyond itself, and a local variable gets its rules only if another rule or a call asks for it.
/// </summary>
internal sealed class ClassFlows(BodyFlows body, FlowPacker packer)
{
    private const Kinds Unknown = Kinds.Mixed | Kinds.Object | Kinds.Closure | Kinds.Callable | Kinds.Iterable | Kinds.Template;

    private static readonly Key Extracted = Key.Of("extracted variables");

    // By the numbers of the expressions.
    private readonly Dictionary<int, Key?> _holders = [];
    private readonly NameMap<List<Expr>> _assigned = [];
    private readonly List<Name> _wanted = [],
        _globals = [];
    private readonly List<Closure> _closures = [];
    private int _made;

    private bool IsScript => body.Body.Function is null && body.Graph.File.Translation is null;

    /// <summary>What a class's declarations say, for the objects that are reached through an untyped one.</summary>
    public static void Declare(ClassSymbol owner, FlowPacker packer)
    {
        void Holds(Key member, PhpType? type)
        {
            foreach (InstanceAtom instance in type?.Has(Kinds.Instance) == true ? type.Atoms.OfType<InstanceAtom>() : [])
                packer.Add(new ClassRule(ClassRuleForm.Holds, Member(owner, member), instance.Class.Folded.Key));
        }

        foreach (PropertySymbol property in owner.Members.Properties.Values)
            Holds(property.Name.Key, property.Type);
        foreach ((Name name, PhpType type) in owner.Magic.Readable)
            Holds(name.Key, type);
        foreach (FunctionSymbol method in owner.Members.Methods.Values)
            Holds(Port(method.Name, Ports.Result), method.Signature.Return);
    }

    /// <summary>Null if nothing says what objects the expression may give.</summary>
    public Key? HolderOf(Expr expr)
    {
        Recursion.Guard();
        PhpType? type = body.TypeOf(expr);
        if (type?.Has(Unknown | Kinds.Instance | Kinds.Array) == false)
            return null;
        if (_holders.TryGetValue(expr.Id, out Key? known))
            return known;
        List<Key?> holders = [];
        if (type is null || !AddDeclared(type, holders, depth: 0) || expr is ArrayLiteral)
            holders.Add(Traced(expr));
        return _holders[expr.Id] = Merged(holders);
    }

    public void Assign(Expr target, Expr value)
    {
        Recursion.Guard();
        switch (target)
        {
            case Variable variable when IsScript || _globals.Contains(variable.Name):
                Copy(Cells.Global(variable.Name.Text), HolderOf(value));
                break;
            case Variable variable when body.TypeOf(value)?.Has(Unknown | Kinds.Instance | Kinds.Array) != false:
                (_assigned.Slot(variable.Name) ??= []).Add(value);
                break;
            case ArrayFetch fetch when Cells.Global(body, fetch) is { } global:
                Copy(global, HolderOf(value));
                break;
            case ArrayFetch fetch:
                Assign(fetch.Array, value);
                break;
            case ArrayLiteral list:
                foreach (ArrayItem item in list.Items.OfType<ArrayItem>())
                    Assign(item.Value, value);
                break;
            case PropertyFetch or StaticPropertyFetch when body.Body.Model.TargetsOf(target) is [PropertySymbol property]:
                if (property.File.Origin == SymbolOrigin.Project && IsOpen(property.Type))
                    Copy(HolderOf(property), HolderOf(value));
                break;
            case PropertyFetch { Name: Identifier name } fetch when HolderOf(value) is { } from && HolderOf(fetch.Object) is { } owner:
                packer.Add(new ClassRule(ClassRuleForm.Writes, owner, from, name.Name.Key));
                break;
        }
    }

    public void Enter(Closure closure)
    {
        if (!_closures.Contains(closure))
            _closures.Add(closure);
    }

    public void BindGlobal(Name variable) => _globals.Add(variable);

    public void Promote(PropertySymbol property, Name parameter)
    {
        if (IsOpen(property.Type))
            Copy(HolderOf(property), Local(parameter));
    }

    public void Pass(FunctionSymbol callee, int parameter, Expr argument)
    {
        if (IsOpen(callee.Signature.Parameters[parameter].DeclaredType))
            Copy(Member(callee.Owner, Port(callee.Name, parameter)), HolderOf(argument));
    }

    /// <summary>For a call whose receiver's class is still to be found.</summary>
    public void Pass(Key receiver, Name method, Argument[] arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
            if (HolderOf(arguments[i].Value) is { } from)
                packer.Add(new ClassRule(ClassRuleForm.Writes, receiver, from, Port(method, i)));
    }

    public void Return(FunctionSymbol function, Expr value)
    {
        if (IsOpen(function.Signature.Return) && HolderOf(value) is { } from)
            foreach (FunctionSymbol each in WithOverridden(function))
                Copy(Member(each.Owner, Port(each.Name, Ports.Result)), from);
    }

    public void Extract(Expr array) => Copy(Extracted, HolderOf(array));

    /// <summary>An included file sees the variables of a function under the names of globals.</summary>
    public void Include()
    {
        if (body.Body.Function is not null)
            foreach (Name name in body.BoundNames)
                Copy(Cells.Global(name.Text), name == Known.This ? ClassHolder(body.Body.Self) : Local(name));
    }

    public void Finish()
    {
        for (int i = 0; i < _wanted.Count; i++)
        {
            Name name = _wanted[i];
            foreach (Expr value in _assigned.GetValueOrDefault(name) ?? [])
                Copy(Local(name), HolderOf(value));
            if (body.Writes.PositionOf(name) is >= 0 and int position)
                foreach (FunctionSymbol each in WithOverridden(body.Body.Function!))
                    Copy(Local(name), Member(each.Owner, Port(each.Name, position)));
        }
    }

    private static Key Port(Name function, int index) => function.Folded.Key.And(index);

    private static Key Member(ClassSymbol? owner, Key member) => ReceiverClasses.MemberOf(owner?.Name.Folded.Key ?? default, member);

    private static FunctionSymbol[] WithOverridden(FunctionSymbol function) =>
        function.IsConstructor ? [function] : [function, .. function.Overridden()];

    private static Key HolderOf(PropertySymbol property)
    {
        while (property.Overridden is { } parent)
            property = parent;
        return Member(property.Owner, property.Name.Key);
    }

    /// <summary>The type leaves open which objects a value has.</summary>
    private bool IsOpen(PhpType? type) => type is null || !AddDeclared(type, null, depth: 0);

    /// <summary>Adds the classes that a type names, in arrays too; false if it leaves others open.</summary>
    private bool AddDeclared(PhpType type, List<Key?>? holders, int depth)
    {
        Recursion.Guard();
        bool isComplete = !type.Has(Unknown);
        foreach (Atom atom in type.Atoms)
        {
            if (atom is InstanceAtom instance)
            {
                ClassSymbol? symbol = body.Analysis.Codebase.FindClass(instance.Class);
                holders?.Add(ClassHolder(symbol));
                isComplete &= symbol is not null;
            }
            else if (atom is ArrayAtom array)
            {
                isComplete &= depth < 2 && AddDeclared(array.RestValue, holders, depth + 1);
                foreach (Field field in array.Fields)
                    isComplete &= depth < 2 && AddDeclared(field.Type, holders, depth + 1);
            }
        }
        return isComplete;
    }

    /// <summary>Null for a library's class that has no model.</summary>
    private Key? ClassHolder(ClassSymbol? symbol)
    {
        if (symbol is null || (symbol.File.Origin != SymbolOrigin.Project && !body.Analysis.Models.Covers(symbol)))
            return null;
        packer.Add(symbol);
        return Holding(symbol.Name.Folded.Key);
    }

    private Key Holding(Key owner)
    {
        packer.Add(new ClassRule(ClassRuleForm.Holds, owner, owner));
        return owner;
    }

    private Key? Traced(Expr expr) =>
        expr switch
        {
            Variable variable => OfClosure(variable) ?? OfVariable(variable.Name),
            ArrayFetch fetch when Cells.Global(body, fetch) is { } global => global,
            ArrayFetch fetch => body.TypeOf(fetch.Array)?.Has(Kinds.Instance) == true
                ? Read(HolderOf(fetch.Array), Port(Name.Of("offsetGet"), Ports.Result))
                : HolderOf(fetch.Array),
            PropertyFetch or StaticPropertyFetch when body.Body.Model.TargetsOf(expr) is [PropertySymbol property] => HolderOf(property),
            PropertyFetch { Name: Identifier name } fetch => Read(HolderOf(fetch.Object), name.Name.Key),
            ArrayLiteral or CallExpr { IsFirstClassCallable: true } when body.Closures.NamedFunction(expr) is { } named => Forwarder(named),
            ArrayLiteral list => Merged([.. list.Items.Select(item => item is null ? null : HolderOf(item.Value))]),
            Closure closure => Entrance(closure),
            CallExpr call => OfCall(call),
            Ternary choice => Merged([HolderOf(choice.Then ?? choice.Condition), HolderOf(choice.Else)]),
            Binary { Operator: BinaryOperator.Coalesce or BinaryOperator.Add } both => Merged([HolderOf(both.Left), HolderOf(both.Right)]),
            Match choice => Merged([.. choice.Arms.Select(arm => HolderOf(arm.Body))]),
            Assignment assignment => HolderOf(assignment.Value),
            Clone clone => HolderOf(clone.Operand),
            _ => null,
        };

    /// <summary>A closure's parameter holds what its callers pass, which another closure's of the same name does not.</summary>
    private Key? OfClosure(Variable variable) => _closures is [] ? null : AmongClosures(variable);

    private Key? AmongClosures(Variable variable) =>
        _closures.FindLast(each =>
            each.Span.Contains(variable.Start) && Array.Exists(each.Function.Parameters, own => own.Variable.Name == variable.Name)
        )
            is { } closure
            ? Merged([Parameter(closure, variable.Name), Local(variable.Name)])
            : null;

    private Key Parameter(Closure closure, Name name) => body.Graph.Body.Key.And(_closures.IndexOf(closure)).And(name);

    private Key? OfVariable(Name name)
    {
        if (name == Known.This && body.Body.Self is { } self)
            return ClassHolder(self);
        if (IsScript && name != Known.This && body.Locals.Free.Any(each => each.Name == name))
            return Merged([Cells.Global(name.Text), Extracted]);
        return IsScript || _globals.Contains(name) ? Cells.Global(name.Text) : Local(name);
    }

    private Key Local(Name name)
    {
        if (!_wanted.Contains(name))
            _wanted.Add(name);
        return body.Graph.Body.Key.And(name);
    }

    private Key? OfCall(CallExpr call)
    {
        List<Key?> holders = [];
        foreach (FunctionSymbol target in body.Body.Model.TargetsOf(call).OfType<FunctionSymbol>())
        {
            if (target.File.Origin == SymbolOrigin.Project)
                holders.Add(Member(target.Owner, Port(target.Name, Ports.Result)));
            else if (
                target.Owner is null
                && body.Analysis.Models.ForFunction(target.Name) is { Shape: FlowShape.Same or FlowShape.Reindexed or FlowShape.Element }
            )
                holders.AddRange(call.Arguments.Select(each => HolderOf(each.Value)));
        }
        holders.Add(
            call switch
            {
                NewExpr made => ClassHolder(body.Calls.ClassNamedBy(made.Class)),
                MethodCall { Name: Identifier name } method when holders is [] => Read(HolderOf(method.Object), Port(name.Name, Ports.Result)),
                StaticCall { Name: Identifier name } method when holders is [] => Read(
                    ClassHolder(body.Calls.ClassNamedBy(method.Class)),
                    Port(name.Name, Ports.Result)
                ),
                _ => null,
            }
        );

        // A container or a factory gives an object of the class that it is asked for.
        if (call is not NewExpr && call.Arguments is [{ Value: ClassConstantFetch { Name: Identifier { Name.Folded.Text: "class" } } asked }, ..])
            holders.Add(ClassHolder(body.Calls.ClassNamedBy(asked.Class)));
        return Merged(holders);
    }

    /// <summary>Makes a class for a closure, whose <c>__invoke</c> hands its arguments to the closure's parameters through cells.</summary>
    private Key? Entrance(Closure closure)
    {
        if (closure.Function.Parameters is [])
            return null;
        (Key owner, BodyGraph invoke) = Callable();
        foreach ((int i, ParameterSyntax parameter) in closure.Function.Parameters.Index())
        {
            Key cell = ReceiverClasses.MemberOf(owner, Port(Known.Invoke, i));
            GraphBuilder.Store(cell, invoke.Parameters[i] = new FlowNode());
            body.Closures.Parameter(closure, i).From(body.Graph.Load(cell));
            if (parameter.Type is null)
                Copy(Parameter(closure, parameter.Variable.Name), cell);
        }
        packer.Add(invoke);
        return Holding(owner);
    }

    /// <summary>Makes a class for a callable that names a function, whose <c>__invoke</c> calls that.</summary>
    private Key? Forwarder(FunctionSymbol function)
    {
        if (function.File.Origin != SymbolOrigin.Project)
            return null;
        (Key owner, BodyGraph invoke) = Callable();
        FlowCall call = invoke.AddCall(Dispatch.Exact, BodyFlows.KeyOf(function));
        for (int i = 0; i < function.Signature.Parameters.Length; i++)
            call.Input(i, invoke.Parameters[i] = new FlowNode());
        new FlowNode(FlowOp.Output) { Index = Ports.Result }.From(call.Output(Ports.Result));
        packer.Add(invoke);
        return Holding(owner);
    }

    private (Key Owner, BodyGraph Invoke) Callable() =>
        Made() is var owner ? (owner, new BodyGraph(Known.Invoke.Folded.Key.And(owner), owner)) : default;

    // Numbered, and not named by position, so that moving the code changes no shape.
    private Key Made() => body.Graph.Body.Key.And(++_made).And(Extracted);

    private Key? Read(Key? owner, Key member)
    {
        if (owner is not { } from)
            return null;
        Key holder = from.And(member).And(Extracted);
        packer.Add(new ClassRule(ClassRuleForm.Reads, holder, from, member));
        return holder;
    }

    private Key? Merged(List<Key?> holders)
    {
        if (holders.Count < 2)
            return holders is [var single] ? single : null;
        List<Key> known = new(holders.Count);
        foreach (Key? each in holders)
            if (each is { } key && !known.Contains(key))
                known.Add(key);
        if (known.Count < 2)
            return known is [var only] ? only : null;
        Key all = known.Aggregate(Extracted, (sum, each) => sum.And(each));
        foreach (Key each in known)
            Copy(all, each);
        return all;
    }

    private void Copy(Key holder, Key? from)
    {
        if (from is { } source && source != holder)
            packer.Add(new ClassRule(ClassRuleForm.Copies, holder, source));
    }
}
