using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The flow into the value of each kind of expression.</summary>
public sealed class ValueFlows(BodyFlows body)
{
    public const ulong OutputKinds = TaintKinds.Html | TaintKinds.HasQuotes | TaintKinds.Secret;

    private readonly Dictionary<ArrayItem, FlowNode> _itemValues = [];

    private GraphBuilder Graph => body.Graph;

    /// <summary>Evaluates an expression; null if its value cannot be tainted.</summary>
    public FlowNode? Of(Expr expr)
    {
        Recursion.Guard();
        FlowNode? value = Evaluate(expr);
        if (value is not null && expr.Kind is NodeKind.ArrayFetch or NodeKind.PropertyFetch or NodeKind.MethodCall)
            value = body.Narrowed(expr, value);
        return value is null ? null : Graph.Keep(expr, value, KindsAllowedBy(body.TypeOf(expr)));
    }

    /// <summary>Evaluates an expression that is converted to a string.</summary>
    public FlowNode? TextOf(Expr expr) => body.Calls.ToText(expr, Of(expr));

    public void Output(Expr value, string construct) => Graph.Sink(value, TextOf(value), OutputKinds, construct);

    /// <summary>One element of an evaluated array. That of a literal is taken directly, so it costs no step of an access path.</summary>
    public FlowNode? ElementOf(Expr array, FlowNode? value, string key)
    {
        if (array is not ArrayLiteral literal || !System.Array.TrueForAll(literal.Items, item => item?.Key is StringLiteral))
            return Graph.Apply(array, FlowOp.Read, value, PathKeys.Element(key), slot: 15);
        return System.Array.FindLast(literal.Items, item => ((StringLiteral)item!.Key!).Value == key) is { } found
            ? _itemValues.GetValueOrDefault(found)
            : null;
    }

    /// <summary>What a value of the type can carry. Only types that PHP or the code itself vouches for count.</summary>
    public static ulong KindsAllowedBy(PhpType? type)
    {
        if (type is null || type.IsNever || type.FromDocblock)
            return TaintKinds.All;
        ulong kinds = 0;
        foreach (Atom atom in type.Atoms)
        {
            if (atom.Is(Kinds.AnyBool | Kinds.Null | Kinds.Void | Kinds.Resource) || Narrower.IsOneValue(atom))
                continue;
            if (!atom.Is(Kinds.AnyNumber) && !(atom is StringAtom text && text.Has(StringTraits.Numeric)))
                return TaintKinds.All;
            kinds = TaintKinds.OfNumbers;
        }
        return kinds;
    }

    /// <summary>The classes whose instances a value may be.</summary>
    public ClassSymbol[] ClassesOf(PhpType? type)
    {
        if (type is null || !type.Has(Kinds.Instance | Kinds.Template))
            return [];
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
    public FlowNode? WithAnyInstance(Node at, FlowNode? value, PhpType? type, bool onlyIfUncalled = false)
    {
        foreach (ClassSymbol symbol in ClassesOf(type))
        {
            foreach (ClassSymbol owner in symbol.Lineage.LookupOrder)
            {
                if (owner is { File.Origin: SymbolOrigin.Project, Members.Properties.Count: > 0 })
                    value = Graph.Node(at, FlowOp.Pass, slot: 7).From(value).From(Graph.Load(at, Cells.Instance(owner), onlyIfUncalled));
            }
        }
        return value;
    }

    private FlowNode? Evaluate(Expr expr)
    {
        switch (expr)
        {
            case IntLiteral or FloatLiteral or StringLiteral or ClassConstantFetch or MagicConstant:
                return null;
            case ConstantFetch fetch:
                return Constant(fetch);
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
                    ? WithAnyInstance(fetch, Graph.Named(fetch).From(Graph.Load(fetch, cell)), body.TypeOf(fetch))
                    : null;
            case ArrayLiteral literal:
                return Array(literal);
            case Interpolation text:
                return Concatenate(text, text.Parts);
            case Assignment assignment:
                return body.Writes.Assign(assignment, escaped: 0);
            case CompoundAssignment compound:
                return body.Writes.Assign(compound.Target, Operate(compound, compound.Operator, compound.Target, compound.Value));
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
                return Graph.Apply(cast, FlowOp.Dump, Of(cast.Operand));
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
                Output(print.Operand, "print");
                break;
            case Exit { Status: { } status }:
                Output(status, "exit");
                body.EndPath();
                break;
            case Exit:
                body.EndPath();
                break;
            case Throw thrown:
                body.Exceptions.Throw(thrown);
                body.EndPath();
                break;
            case Include include:
                Graph.Sink(include.Path, TextOf(include.Path), TaintKinds.Include, "include");
                break;
            case Eval eval:
                Graph.Sink(eval.Code, TextOf(eval.Code), TaintKinds.Eval, "eval");
                break;
            case ShellExec shell:
                Graph.Sink(shell, Concatenate(shell, shell.Parts), TaintKinds.Shell, "shell_exec()");
                break;
            case YieldFrom from:
                body.Yield(body.Calls.Iterate(from.Source));
                break;
            case Yield entry:
                if (entry.Key is not null)
                    body.Yield(Graph.Apply(entry, FlowOp.Wrap, Of(entry.Key), PathKeys.Keys));
                if (entry.Value is not null)
                    body.Yield(Graph.Apply(entry, FlowOp.Wrap, Of(entry.Value), PathKeys.AnyElement));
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
            ? Graph.Named(fetch).From(Graph.Load(fetch, Cells.Constant(constant.Name)))
            : null;

    private FlowNode? Element(ArrayFetch fetch)
    {
        if (Superglobals.Source(body, fetch) is var source && (source is not null || Superglobals.IsPartlyInput(fetch)))
            return source;
        if (Cells.Global(body, fetch) is { } cell)
            return Graph.Load(fetch, cell);
        FlowNode? container = Of(fetch.Array),
            index = fetch.Index is null ? null : Of(fetch.Index);
        if (fetch.Index is not null && body.Calls.Implied(fetch, fetch.Array, container, "offsetGet", [(fetch.Index, index)], out FlowNode? result))
            return result;
        return body.Writes.AtIndex(fetch, FlowOp.Read, container);
    }

    private FlowNode? Property(PropertyFetch fetch)
    {
        FlowNode? owner = Of(fetch.Object),
            value;
        if (
            body.Body.Model.TargetsOf(fetch) is [FunctionSymbol { File.Origin: SymbolOrigin.Project }]
            && body.Calls.Implied(fetch, fetch.Object, owner, "__get", [], out FlowNode? magic)
        )
            value = magic;
        else
            value = Graph.Apply(fetch, FlowOp.Read, owner, PathKeys.Property((fetch.Name as Identifier)?.Name));
        if (KindsAllowedBy(body.TypeOf(fetch)) != 0)
        {
            foreach (Symbol target in body.Body.Model.TargetsOf(fetch))
            {
                if (target is not PropertySymbol property)
                    continue;
                (Key own, Key? common) = Cells.Fields(body, property, body.TypeOf(fetch.Object), isWrite: false);
                value = Graph.Join(fetch, value, Graph.Load(fetch, own), slot: 14);
                if (common is not null)
                    value = Graph.Join(fetch, value, Graph.Load(fetch, common.Value), slot: 14);
            }
        }
        if (value is not null && fetch is { Object: Variable, Name: Identifier })
            value = Graph.Named(fetch).From(value);
        foreach (ITaintPack pack in body.Analysis.Packs)
            value = pack.ReadProperty(body, fetch, value);
        return WithAnyInstance(fetch, value, body.TypeOf(fetch));
    }

    private FlowNode? Array(ArrayLiteral literal)
    {
        FlowNode? array = null;
        long? position = 0;
        foreach (ArrayItem? item in literal.Items)
        {
            if (item is null)
                continue;
            FlowNode? key = item.Key is null ? null : Graph.Apply(item, FlowOp.Wrap, Of(item.Key), PathKeys.Keys);
            if (item.Key is not (null or StringLiteral) || item.Unpack)
                position = null;
            Key at =
                item.Key is not null ? PathKeys.Element(body.TypeOf(item.Key))
                : position is null ? PathKeys.AnyElement
                : PathKeys.Element((position++).Value);
            FlowNode? value =
                item.Unpack ? Graph.Apply(item, FlowOp.Read, body.Calls.Iterate(item.Value), PathKeys.AnyElement)
                : item is { ByReference: true, Value: Variable shared } ? body.Share(shared, shared.Name)
                : Of(item.Value);
            if (value is not null)
                _itemValues[item] = value;
            if (key is not null || value is not null)
                array = Graph.Node(literal, FlowOp.Pass).From(key).From(Graph.Apply(item, FlowOp.Wrap, value, at));
        }
        return array;
    }

    private FlowNode? Concatenate(Expr whole, ReadOnlySpan<Expr> parts)
    {
        FlowNode? text = null;
        foreach (Expr part in parts)
            text = Graph.Apply(whole, FlowOp.Mix, TextOf(part)) ?? text;
        return text is not null && parts[0] is StringLiteral start && Urls.NamesHost(start.Value)
            ? Graph.Keep(whole, text, ~TaintKinds.Ssrf, slot: 5)
            : text;
    }

    private FlowNode? Operate(Expr whole, BinaryOperator op, Expr left, Expr right)
    {
        if (op == BinaryOperator.Concat)
            return Concatenate(whole, [left, right]);
        FlowNode? first = Of(left),
            second = null;
        if (op == BinaryOperator.Coalesce)
            body.Optionally(() => second = Of(right));
        else
            second = Of(right);
        if (op > BinaryOperator.Coalesce)
            Secrets.CheckComparison(body, whole, op, (left, first), (right, second));
        FlowNode? either = op > BinaryOperator.Coalesce ? null : Graph.Join(whole, first, second);
        bool keepsValues =
            op is BinaryOperator.Coalesce or BinaryOperator.BitwiseXor
            || (op == BinaryOperator.Add && (body.TypeOf(left)?.Has(Kinds.Array) == true || body.TypeOf(right)?.Has(Kinds.Array) == true));
        return keepsValues ? either : Graph.Keep(whole, either, TaintKinds.OfNumbers);
    }

    private FlowNode? Choose(Ternary ternary)
    {
        FlowNode? first = null,
            second = null;
        if (ternary.Then is null)
        {
            first = Of(ternary.Condition);
            body.Optionally(() => second = Of(ternary.Else));
        }
        else
        {
            body.Branch(ternary.Condition, () => first = Of(ternary.Then), () => second = Of(ternary.Else));
        }
        return Graph.Join(ternary, first, second);
    }

    private FlowNode? Choose(Match match)
    {
        Of(match.Subject);
        FlowNode? result = null;
        foreach (MatchArm arm in match.Arms)
        {
            body.Optionally(() =>
            {
                body.Guards.Select(match.Subject, arm.Conditions);
                result = Graph.Apply(match, FlowOp.Pass, Of(arm.Body)) ?? result;
            });
        }
        return result;
    }
}
