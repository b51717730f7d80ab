using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The flows of WordPress that <c>wordpress.models</c> cannot state.</summary>
internal sealed class WordPressTaint : ITaintPack
{
    private static readonly Name Database = Name.Of("wpdb"),
        Error = Name.Of("wp_error");
    private static readonly Key Message = PathKeys.Property(Name.Of("error message"));

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("wordpress.models"));

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is { Class: null, Name: { } method } && IsDatabase(call.Receiver))
        {
            ClassSymbol? database = body.Analysis.Codebase.FindClass(Database);
            result = body.Calls.Modelled(
                call with
                {
                    Class = database,
                    Target = database?.FindMethod(method),
                },
                body.Analysis.Models.ForMethod(Database, method)
            );
        }
        else if (call.Class?.IsA(Error) == true)
            result = OfError(body, call);
        else if (call.Node is FunctionCall && call.Name?.Folded.Text == "add_query_arg")
            result = WithQuery(body, call);
        else if (call.Node is FunctionCall search && call.Name?.Folded.Text == "get_search_query")
            result = body.Graph.Source(search, search.At(0) is null ? TaintKinds.Input & ~ValueFlows.OutputKinds : TaintKinds.Input, "request_input");
        else if (IsNumberOrError(call.Target?.Signature.Return))
            body.Calls.Default(call);
        else
            return false;
        return true;
    }

    public FlowNode? ReadProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value) =>
        IsNumberOrError(body.TypeOf(fetch)) || fetch.Name is Identifier { Name.Text: "ID" } ? null : value;

    /// <summary>The database is a global, so it is known by its name where its type is not.</summary>
    private static bool IsDatabase(Expr? receiver) =>
        receiver
            is Variable { Name.Text: "wpdb" }
                or PropertyFetch { Name: Identifier { Name.Text: "wpdb" } }
                or ArrayFetch { Index: StringLiteral { Value: "wpdb" } };

    /// <summary>WordPress declares its types only in docblocks, so here those are trusted.</summary>
    private static bool IsNumberOrError(PhpType? type) =>
        type?.Has(Kinds.Int) == true
        && type.Atoms.All(atom =>
            atom.Is(Kinds.AnyNumber | Kinds.AnyBool | Kinds.Null | Kinds.Void) || (atom is InstanceAtom instance && instance.Is(Error))
        );

    /// <summary>An error holds only its own message. Followed as a class, every message would be in every error.</summary>
    private static FlowNode? OfError(BodyFlows body, CallValues call) =>
        call.Name?.Folded.Text switch
        {
            "__construct" => call.Values.ElementAtOrDefault(1).Under(Message),
            "get_error_message" or "get_error_messages" => call.This.At(Message),
            _ => null,
        };

    /// <summary>The URL follows a key and a value, or an array of them. Without one the request's own is used.</summary>
    private static FlowNode? WithQuery(BodyFlows body, CallValues call)
    {
        GraphBuilder graph = body.Graph;
        ulong inQuery = TaintKinds.Input & ~(TaintKinds.Header | TaintKinds.Ssrf);
        int position =
            call.Arguments is [var first, _, ..] && body.TypeOf(first.Value)?.IsOnly(Kinds.AnyString) == true
                ? 2
                : Math.Max(1, call.Arguments.Length - 1);
        FlowNode? url = position < call.Values.Length ? call.Values[position] : graph.Source(call.Node, inQuery, "request_input");
        foreach (FlowNode? pair in call.Values.Take(position))
            url = url.Or(pair.AsText().Keep(inQuery));
        return url;
    }
}
