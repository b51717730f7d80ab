using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>WordPress's API as <c>wordpress.models</c> states it. The database is a global, so it is known by its name where its type is not.</summary>
internal sealed class WordPressTaint : ITaintPack
{
    private static readonly Name Database = Name.Of("wpdb");

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("wordpress.models"));

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is not { Class: null, Name: { } method, Receiver: Variable { Name.Text: "wpdb" } or PropertyFetch { Name: Identifier { Name.Text: "wpdb" } } or ArrayFetch { Index: StringLiteral { Value: "wpdb" } } }) return false;
        ClassSymbol? database = body.Analysis.Codebase.FindClass(Database);
        result = body.Calls.Modelled(call with { Class = database, Target = database?.FindMethod(method) }, body.Analysis.Models.ForMethod(Database, method));
        return true;
    }
}
