using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The flow into the value of each kind of expression.</summary>
public sealed class ValueFlows(BodyFlows body)
{
    public const ulong OutputKinds = TaintKinds.Html | TaintKinds.HasQuotes | TaintKinds.Secret;

    private Dictionary<ArrayItem, FlowNode> ItemValues => field ??= [];

    private GraphBuilder Graph => body.Graph;

    /// <summary>What a value of the type can carry. Only types that PHP or the code itself vouches for count.</summary>
    public static ulong KindsAllowedBy(PhpType? type)
    {
        if (type is null || type.IsNever || type.FromDocblock || type.Has(Kinds.Mixed))
            return TaintKinds.All;
        ulong kinds = 0;
        foreach (Atom atom in type.Atoms)
        {
            if (atom.Is(Kinds.AnyBool | Kinds.Null | Kinds.Void) || Narrower.IsOneValue(atom))
                continue;
            if (!atom.Is(Kinds.AnyNumber) && !(atom is StringAtom text && text.Has(StringTraits.Numeric)))
                return TaintKinds.All;
            kinds = TaintKinds.OfNumbers;
        }
        return kinds;
    }

    /// <summary>Evaluates an expression; null if its value cannot be tainted.</summary>
    public FlowNode? Of(Expr expr)
    {
        Recursion.Guard();
        FlowNode? value = body.Analysis.Overrides.Apply(Graph, expr, Evaluate(expr));
        if (value is not null && expr.Kind is NodeKind.ArrayFetch or NodeKind.PropertyFetch or NodeKind.MethodCall or NodeKind.FunctionCall)
            value = body.Narrowed(expr, value);
        value = value is null ? null : value.Keep(KindsAllowedBy(body.TypeOf(expr)));
        return value is not null && expr is Variable or ArrayFetch or PropertyFetch or StaticPropertyFetch or CallExpr
            ? body.Tests.Guarded(value)
            : value;
    }

    /// <summary>Evaluates an expression that is converted to a string.</summary>
    public FlowNode? TextOf(Expr expr) => body.Calls.ToText(expr, Of(expr));

    /// <summary>One element of an evaluated array. That of a literal is taken directly, so it costs no step of a path.</summary>
    public FlowNode? ElementOf(Expr array, FlowNode? value, string key)
    {
        if (array is not ArrayLiteral literal || !System.Array.TrueForAll(literal.Items, item => item?.Key is StringLiteral))
            return value.At(PathKeys.Element(key));
        return System.Array.FindLast(literal.Items, item => ((StringLiteral)item!.Key!).Value == key) is { } found
            ? ItemValues.GetValueOrDefault(found)
            : null;
    }

    /// <summary>The classes whose instances a value may be.</summary>
    public ClassSymbol[] ClassesOf(PhpType? type)
    {
        if (type is null || !type.Has(Kinds.Instance | Kinds.Template))
            return [];
        if (type.Single is InstanceAtom { Also.Count: 0 } plain)
            return body.Analysis.Codebase.FindClass(plain.Class) is { } only ? [only] : [];
        ClassSymbol[] classes = [];
        foreach (Atom atom in type.Erased().Atoms)
        {
            if (atom is not InstanceAtom instance)
                continue;
            foreach (Atom side in instance.Sides)
            {
                if (side is InstanceAtom each && body.Analysis.Codebase.FindClass(each.Class) is { } symbol)
                    classes = [.. classes, symbol];
            }
        }
        return classes;
    }

    /// <summary>An object of unknown origin may hold whatever the program stores in any instance of its class.</summary>
    public FlowNode? WithAnyInstance(FlowNode? value, PhpType? type, bool onlyIfUncalled = false)
    {
        foreach (ClassSymbol symbol in ClassesOf(type))
            if (symbol.File.Origin == SymbolOrigin.Project)
                value = value.Or(Graph.LoadInstance(symbol.Name.Folded.Key, onlyIfUncalled));
        return value;
    }

    /// <summary>Whether each instance keeps its taint to itself, so that its class has no cell.</summary>
    internal static bool IsSpecialised(ClassSymbol symbol) => symbol.Doc.Has("taint-specialize") || symbol.Purity <= Purity.ReadsSelf;

    internal static bool IsWhollyOwn(ClassSymbol symbol) =>
        System.Array.TrueForAll(symbol.Lineage.LookupOrder, each => each.File.Origin == SymbolOrigin.Project || each.Form == ClassKind.Interface);

    /// <summary>
    /// Whether all that a property of this type can hold is in the cells of its classes. It is then not followed as a part of its owner,
    /// which keeps paths short and the summaries of services empty.
    /// </summary>
    internal bool IsInCells(PhpType? type) =>
        type?.IsOnly(Kinds.Instance | Kinds.Null) == true
        && ClassesOf(type) is [_, ..] classes
        && System.Array.TrueForAll(classes, each => each.Form == ClassKind.Class && !IsSpecialised(each) && IsWhollyOwn(each));

    private FlowNode? Evaluate(Expr expr)
    {
        switch (expr)
        {
            case IntLiteral or FloatLiteral or StringLiteral or ClassConstantFetch or MagicConstant:
                return null;
            case ConstantFetch fetch:
                return Constant(fetch);
            case Variable { Name.Text: "_SESSION" }:
                return Graph.Load(Cells.Session);
            case Variable variable:
                return Superglobals.Source(body, expr) ?? body.Read(variable, variable.Name);
            case DynamicVariable computed:
                return body.TypeOf(computed.NameExpr)?.StringValue is { } name ? body.Read(computed, Name.Of(name)) : null;
            case ArrayFetch fetch:
                return Element(fetch);
            case PropertyFetch fetch:
                return Property(fetch);
            case StaticPropertyFetch fetch:
                return Cells.StaticProperty(body, fetch) is { } cell
                    ? WithAnyInstance(Graph.Named(fetch).From(Graph.Load(cell)), body.TypeOf(fetch))
                    : null;
            case ArrayLiteral literal:
                return Array(literal);
            case Interpolation text:
                return body.Texts.Concatenate(text);
            case Assignment assignment:
                return body.Writes.Assign(assignment, escaped: 0);
            case CompoundAssignment compound:
                return Compound(compound);
            case Binary { Operator: BinaryOperator.And or BinaryOperator.Or }:
                body.Visit(expr);
                return null;
            case Binary { Operator: BinaryOperator.Pipe } pipe:
                return body.Calls.Pipe(pipe);
            case Binary binary:
                return Operate(binary, binary.Operator, binary.Left, binary.Right);
            case Unary unary:
                return Of(unary.Operand);
            case IncDec step:
                return Of(step.Target);
            case Cast { To: CastKind.String } cast:
                return TextOf(cast.Operand);
            case Cast { To: CastKind.Object or CastKind.Array } cast
                when body.TypeOf(cast.Operand)?.Has(cast.To == CastKind.Array ? Kinds.AnyObject : Kinds.Array) == true:
                return Of(cast.Operand).Dumped();
            case Cast cast:
                return Of(cast.Operand);
            case Clone clone:
                return Of(clone.Operand);
            case Ternary ternary:
                return Choose(ternary);
            case Match match:
                return Choose(match);
            case CallExpr call:
                return body.Calls.Of(call);
            case Closure closure:
                return body.Closures.Of(closure);
            case Include include:
                return body.Includes.Run(include);
            default:
                Construct(expr);
                return null;
        }
    }

    /// <summary>The expressions that only act.</summary>
    private void Construct(Expr expr)
    {
        switch (expr)
        {
            case Print print:
                body.Texts.Print(print.Operand, "print");
                break;
            case Exit exit:
                if (exit.Status is { } status)
                    body.Texts.Print(status, "exit");
                body.EndPath();
                break;
            case Throw thrown:
                body.Exceptions.Throw(thrown);
                body.EndPath();
                break;
            case Eval eval:
                Graph.Sink(eval.Code, TextOf(eval.Code), TaintKinds.Eval, "eval");
                break;
            case ShellExec shell:
                Graph.Sink(shell, body.Texts.Concatenate(shell.Parts), TaintKinds.Shell, "shell_exec()");
                break;
            case YieldFrom from:
                body.Yield(body.Calls.Iterate(from.Source));
                break;
            case Yield entry:
                if (entry.Key is not null)
                    body.Yield(Of(entry.Key).Under(PathKeys.Keys));
                if (entry.Value is not null)
                    body.Yield(Of(entry.Value).AsElement());
                break;
            case InstanceOf test:
                Of(test.Operand);
                break;
            case Empty { Operand: CallExpr or Assignment } test:
                Of(test.Operand);
                break;
        }
    }

    /// <summary><c>define</c> takes any value.</summary>
    private FlowNode? Constant(ConstantFetch fetch) =>
        KindsAllowedBy(body.TypeOf(fetch)) != 0 && body.Analysis.Codebase.FindConstant(fetch.Name) is { File.Origin: SymbolOrigin.Project } constant
            ? Graph.Named(fetch).From(Graph.Load(Cells.Constant(constant.Name)))
            : null;

    private FlowNode? Element(ArrayFetch fetch)
    {
        if (Superglobals.Source(body, fetch) is var source && (source is not null || Superglobals.IsPartlyInput(fetch)))
            return source;
        if (Cells.Global(body, fetch) is { } cell)
            return Graph.Load(cell);
        FlowNode? container = Of(fetch.Array),
            index = fetch.Index is null ? null : Of(fetch.Index);
        if (fetch.Index is not null && body.Calls.Implied(fetch, fetch.Array, container, "offsetGet", [(fetch.Index, index)], out FlowNode? result))
            return result;
        return body.Keys.Read(container, fetch.Index);
    }

    private FlowNode? Property(PropertyFetch fetch)
    {
        FlowNode? owner = Of(fetch.Object);
        PhpType? type = body.TypeOf(fetch);
        if (!PropertyHooks.Run(body, fetch, "get", owner, null, out FlowNode? value) && !IsInCells(type))
        {
            if (
                body.Body.Model.TargetsOf(fetch) is not [FunctionSymbol { File.Origin: SymbolOrigin.Project }]
                || !body.Calls.Implied(fetch, fetch.Object, owner, "__get", [], out value)
            )
                value = fetch.Name is Identifier name ? owner.At(PathKeys.Property(name.Name)) : body.Keys.Read(owner, fetch);
        }
        if (value is not null && fetch is { Object: Variable, Name: Identifier })
            value = Graph.Named(fetch).From(value);
        foreach (ITaintPack pack in body.Analysis.Packs)
            value = pack.ReadProperty(body, fetch, value);
        return WithAnyInstance(value, type);
    }

    private FlowNode? Array(ArrayLiteral literal)
    {
        FlowNode? array = null;
        long? position = 0;
        foreach (ArrayItem? item in literal.Items)
        {
            if (item is null)
                continue;
            FlowNode? key = item.Key is null ? null : Of(item.Key).Under(PathKeys.Keys);
            FlowNode? value =
                item.Unpack ? body.Calls.Iterate(item.Value)
                : item is { ByReference: true, Value: Variable shared } ? body.Share(shared, shared.Name)
                : Of(item.Value);
            value = body.Analysis.Overrides.Apply(Graph, item, value);
            if (value is not null)
                ItemValues[item] = value;

            // What is spread keeps its string keys, and its positions if nothing comes before it.
            FlowNode? placed =
                item.Unpack ? position == 0 ? value : value.Or(value.Only(PathKeys.AnyIndex))
                : item.Key is null && position is { } index ? value.Under(PathKeys.Element(index))
                : body.Keys.Wrap(value, item.Key);
            position = item.Unpack || item.Key is not (null or StringLiteral) ? null : item.Key is null ? position + 1 : position;
            if (key is not null || placed is not null)
                array = Graph.Gather(literal, Purpose.Elements).From(key).From(placed);
        }
        return array;
    }

    private FlowNode? Compound(CompoundAssignment compound)
    {
        if (compound.Operator == BinaryOperator.Coalesce)
            body.Classes.Assign(compound.Target, compound.Value);
        FlowNode? value = Operate(compound, compound.Operator, compound.Target, compound.Value);
        Action? noteFlag =
            compound.Operator is BinaryOperator.BitwiseAnd or BinaryOperator.Concat
                ? body.Guards.BeforeAssigning(compound.Target, compound, isAdded: true)
                : null;
        value = body.Writes.Extend(compound.Target, value);
        noteFlag?.Invoke();
        return value;
    }

    private FlowNode? Operate(Expr whole, BinaryOperator op, Expr left, Expr right)
    {
        if (op == BinaryOperator.Concat)
            return body.Texts.Concatenate(left, right);
        FlowNode? first = Of(left),
            second = op == BinaryOperator.Coalesce ? Fallback(right) : Of(right);
        if (op == BinaryOperator.Coalesce && right is Throw or Exit)
            body.Guards.Apply(body.Guards.ShownBy(left), outcome: true);
        if (op > BinaryOperator.Coalesce)
        {
            Secrets.CheckComparison(body, whole, op, (left, first), (right, second));
            body.Guards.NoteComparison(whole, op, (left, first), (right, second));
            return null;
        }
        bool keepsValues =
            op is BinaryOperator.Coalesce or BinaryOperator.BitwiseXor
            || (op == BinaryOperator.Add && (body.TypeOf(left)?.Has(Kinds.Array) == true || body.TypeOf(right)?.Has(Kinds.Array) == true));
        return keepsValues ? first.Or(second) : first.Or(second).Keep(TaintKinds.OfNumbers);
    }

    private FlowNode? Fallback(Expr expr)
    {
        FlowNode? value = null;
        body.Optionally(() => value = Of(expr));
        return value;
    }

    private FlowNode? Choose(Ternary ternary)
    {
        FlowNode? first = null,
            second = null;
        if (ternary.Then is null)
            return Of(ternary.Condition).Or(Fallback(ternary.Else));
        body.Branch(ternary.Condition, () => first = Of(ternary.Then), () => second = Of(ternary.Else));
        return first.Or(second);
    }

    private FlowNode? Choose(Match match)
    {
        Of(match.Subject);
        FlowNode? result = null;
        (Statement? branching, body.Tests.Branching) = (body.Tests.Branching, null);
        foreach (MatchArm arm in match.Arms)
        {
            body.Optionally(() =>
            {
                body.Guards.Select(match.Subject, arm.Conditions);
                body.Tests.Select(match.Subject, arm.Conditions, match.Arms.SelectMany(each => each.Conditions));
                result = result.Or(Of(arm.Body));
            });
        }
        body.Tests.Branching = branching;

        // A value that no arm takes makes it throw.
        if (System.Array.TrueForAll(match.Arms, arm => arm.Conditions is not [] || arm.Body is Throw))
            body.Guards.Select(match.Subject, [.. match.Arms.SelectMany(arm => arm.Conditions)]);
        return result;
    }
}
