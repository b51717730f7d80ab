using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// The project's own validators. Such a function hands each argument back as it stands at the returns that may give true, and at those
/// that may give false; its caller goes on with that. The name only picks the functions that are worth the cost: the body decides.
/// </summary>
internal sealed partial class CheckFunctions(BodyFlows body)
{
    private readonly bool _isCheck = body.Body.Function is { } function && IsCheck(function);

    /// <summary>At a <c>return</c> or at the end of the body.</summary>
    public void Leave(Expr? result)
    {
        if (!_isCheck || body.IsInClosure || body.Current is not { } state)
            return;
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
                if (result is not null)
                    body.Require(result, outcome);
                HandBack(outcome);
            });
        }
    }

    /// <param name="sites">One for each function that the call may run.</param>
    public void After(CallValues call, FlowCall[] sites)
    {
        if (sites.Length == 0 || !IsCheck(call.Target!) || body.Body.Model.TargetsOf(call.Node) is not [var only] || only != call.Target)
            return;
        List<Vetting> shown = [];
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            if (call.Values[i] is null || call.Arguments[i] is not { Name: null, Unpack: false, Value: var argument })
                continue;
            if (!IsHandedBack(call.Target.Signature.Parameters.ElementAtOrDefault(i)) || body.TypeOf(argument)?.Has(Kinds.AnyObject) == true)
                continue;
            (FlowNode ifTrue, FlowNode ifFalse) = (Arrival(argument, sites, i, true), Arrival(argument, sites, i, false));
            body.Narrow(argument, 0, body.Graph.Join(argument, ifTrue, ifFalse, slot: 27));
            // What holds for a whole does not always hold for its parts, so only a variable or a place is vetted.
            if (argument is Variable or ArrayFetch or PropertyFetch or MethodCall)
                shown.AddRange(new Vetting(argument, true, 0, ifTrue), new Vetting(argument, false, 0, ifFalse));
        }
        body.Guards.Note(call.Node, [.. shown]);
    }

    private static bool IsCheck(FunctionSymbol function) =>
        function.Syntax is { Parameters.Length: > 0, IsGenerator: false }
        && CheckName().IsMatch(function.Name.Text.AsSpan(function.Name.Text.LastIndexOf('\\') + 1));

    /// <summary>Any value passes for a bool.</summary>
    private static bool IsHandedBack(Parameter? parameter) =>
        parameter is { ByReference: false, IsVariadic: false } && parameter.NativeType?.Has(Kinds.AnyBool) != true;

    private static int OutputFor(int parameter, bool outcome) => FlowSummary.FirstCheck + (2 * parameter) + (outcome ? 1 : 0);

    [GeneratedRegex(
        "^(?:is|Is|check|assert|ensure|verify|require|guard)(?:[A-Z_]|$)|[Vv]alid|[Aa]llowed|[Ss]afe|[Ee]xists|[Pp]ermitted|[Ww]hitelist|_is_"
    )]
    private static partial Regex CheckName();

    private FlowNode Arrival(Expr argument, FlowCall[] sites, int parameter, bool outcome)
    {
        FlowNode all = body.Graph.Node(argument, FlowOp.Pass, slot: outcome ? 25 : 26);
        foreach (FlowCall site in sites)
            all.From(site.Output(OutputFor(parameter, outcome)));
        return all;
    }

    private void HandBack(bool outcome)
    {
        if (body.Current is null)
            return;
        ParameterSyntax[] parameters = body.Body.Function!.Syntax!.Parameters;
        for (int i = 0; i < parameters.Length; i++)
        {
            Variable variable = parameters[i].Variable;
            FlowNode[] values = body.Writes.UnchangedParameter(variable) is null ? [body.Graph.Summary.Parameters[i]!] : body.WritesOf(variable.Name);
            foreach (FlowNode value in values)
                body.Graph.Output(body.Body.Function.Syntax, OutputFor(i, outcome), value);
        }
    }
}
