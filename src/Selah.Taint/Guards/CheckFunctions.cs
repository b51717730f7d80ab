using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>What a function's result, or its returning at all, proves about its arguments.</summary>
/// <remarks>
/// A function hands each argument back as it stands at the returns that may give true, at those that may give false, and at all of them;
/// its caller goes on with that. An argument that comes back untouched by some return is not handed back for that verdict at all, which
/// is the common case and costs nothing. Names play no part.
/// </remarks>
internal sealed class CheckFunctions(BodyFlows body)
{
    private const Kinds Checkable = Kinds.AnyString | Kinds.Mixed | Kinds.Array | Kinds.ArrayKey | Kinds.Scalar | Kinds.Template;

    // What each parameter held at the start, and what it holds at the returns so far.
    private FlowNode?[] _given = [];
    private readonly List<(int Output, FlowNode Value)> _handedBack = [];

    private ulong _reached;

    private ulong Open
    {
        get => body.Graph.Body.Checks;
        set => body.Graph.Body.Checks = value;
    }

    public void Enter(FunctionSymbol function)
    {
        Parameter[] parameters = function.Syntax!.IsGenerator ? [] : function.Signature.Parameters;
        _given = new FlowNode?[Math.Min(parameters.Length, Ports.MostChecked)];
        for (int i = 0; i < _given.Length; i++)
        {
            if (!IsHandedBack(parameters[i]))
                continue;
            _given[i] = body.WritesOf(parameters[i].Name).FirstOrDefault();
            Open |= 7 * Ports.CheckBit(Ports.Check(i, Verdict.False));
        }
    }

    /// <summary>At a <c>return</c> or at the end of the body.</summary>
    public void Leave(Expr? result)
    {
        if (Open == 0 || body.Closure is not null || body.Current is not { } state)
            return;
        HandBack(Verdict.Returns);
        bool? truth =
            result is null ? false
            : body.TypeOf(result) is { FromDocblock: false } type ? Truthiness.Of(type)
            : null;
        foreach (bool outcome in (ReadOnlySpan<bool>)[true, false])
        {
            if (truth == !outcome)
                continue;
            body.In(state.Copy(), () =>
            {
                if (result is Unary { Operator: UnaryOperator.Not } or Binary { Operator: BinaryOperator.And or BinaryOperator.Or })
                    body.Require(result, outcome);
                else if (result is not null)
                    body.Guards.Apply(Array.FindAll(body.Guards.ShownBy(result), each => each.Subject != result), outcome);
                HandBack(outcome ? Verdict.True : Verdict.False);
            });
        }
    }

    /// <summary>At the end of the walk, when it is known which verdicts prove anything.</summary>
    public void Finish()
    {
        Open &= _reached;
        foreach ((int output, FlowNode value) in _handedBack)
            if ((Open & Ports.CheckBit(output)) != 0)
                body.Graph.Output(output, value);
    }

    public void After(CallValues call, FlowCall site)
    {
        if (call.Node is not CallExpr || !call.IsAsWritten || body.Body.Model.TargetsOf(call.Node).Length > 1)
            return;
        bool isStatement = (body.Statement as ExpressionStatement)?.Expression == call.Node;
        Vetting[] shown = [];
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            (Argument argument, FunctionSymbol? target) = (call.Arguments[i], call.Target);
            int index = target is null ? i : ProjectCalls.ParameterIndex(target.Signature, call.Arguments, i);
            if (call.Values[i] is null || argument.Unpack || index >= Ports.MostChecked || body.TypeOf(argument.Value)?.Has(Checkable) == false)
                continue;
            if (target is not null && !IsHandedBack(target.Signature.At(index)))
                continue;
            Vetting By(Verdict verdict) =>
                new(argument.Value, verdict != Verdict.False) { Callee = new CalleeCheck(site, Ports.Check(index, verdict), call) };
            if (argument.Value is Variable || isStatement)
                body.Guards.Apply([By(Verdict.Returns)], outcome: true);
            if (!isStatement)
                shown = [.. shown, By(Verdict.True), By(Verdict.False)];
        }
        if (shown is not [])
            body.Guards.Note(call.Node, shown);
    }

    private static bool IsHandedBack(Parameter? parameter) =>
        parameter is { ByReference: false, IsVariadic: false }
        && parameter.Type.Has(Checkable)
        && !parameter.Type.Has(Kinds.Instance | Kinds.Callable);

    private void HandBack(Verdict verdict)
    {
        for (int i = 0; i < _given.Length && body.Current is not null; i++)
        {
            (int output, Name name) = (Ports.Check(i, verdict), body.Body.Function!.Signature.Parameters[i].Name);
            if ((Open & Ports.CheckBit(output)) == 0)
                continue;
            FlowNode[] values = body.WritesOf(name);
            _reached |= Ports.CheckBit(output);
            if (body.Writes.IsReplaced(name) || values.Contains(_given[i]))
                Open &= ~Ports.CheckBit(output);
            foreach (FlowNode value in values)
                _handedBack.Add((output, value));
        }
    }
}
