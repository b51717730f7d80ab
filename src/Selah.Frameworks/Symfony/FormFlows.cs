using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>
/// A form holds the input of its text fields, and writes it to its object. Both are done where it is made, since only there is its type known.
/// </summary>
internal static class FormFlows
{
    private static readonly Name Form = Symfony.Of(@"Component\Form\FormInterface"),
        Builder = Symfony.Of(@"Component\Form\FormBuilderInterface");

    private static readonly Key Data = PathKeys.Property(Name.Of("form data"));

    public static bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is not { Node: MethodCall or ArrayFetch, Name.Folded.Text: var name })
            return false;
        if (call.Class?.IsA(Form) == true)
        {
            result = name switch
            {
                "getdata" or "getnormdata" or "getviewdata" => body.Graph.HandedOn(call.Node, call.Name, call.This.At(Data)),
                "get" or "offsetget" when call.Arguments is [var field] =>
                    call.This.At(Data).At(PathKeys.Element(body.TypeOf(field.Value))).Under(Data),
                "handlerequest" or "submit" or "add" or "remove" or "setdata" => call.This,
                _ => null,
            };
            return true;
        }
        if (call.Node is not MethodCall written || name != written.CalledName())
            return false;
        if (call.Class?.IsA(Builder) != true)
            return Creates(body, call, out result);
        if (name != "getform")
            return false;
        CallExpr[] chain = [.. written.Chain()];
        Expr? data = Array.Find(chain, each => each.CalledName() == "createformbuilder")?.At(0);
        result = call.This.Only(Data).Or(Fill(body, written, Forms.FieldsAddedBy(chain, body.Analysis.Codebase), data, null));
        return true;
    }

    /// <summary>Any call that is given a form type and gives a form, be it the factory's, a controller's or a helper of the project's own.</summary>
    private static bool Creates(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        Codebase codebase = body.Analysis.Codebase;
        int position = Array.FindIndex(call.Arguments, each => each.Value.ClassName() is not null);
        if (position < 0 || codebase.FindClass(call.Arguments[position].Value.ClassName()!) is not { } type || !type.IsA(Forms.Type))
            return false;
        if (!body.Values.ClassesOf(body.TypeOf(call.Node)).Any(each => each.IsA(Form) || each.IsA(Builder)))
            return false;
        if (call.Target?.File.Origin == SymbolOrigin.Project)
            body.Calls.Default(call);
        Expr? data = call.Arguments.ElementAtOrDefault(position + 1)?.Value;
        result = Fill(body, call.Node, Forms.FieldsOf(type, codebase), data, Forms.DataClassOf(type, codebase));
        return true;
    }

    private static FlowNode? Fill(BodyFlows body, Expr at, IEnumerable<FormField> fields, Expr? data, ClassSymbol? declared)
    {
        ClassSymbol? given = data is null ? null : body.Values.ClassesOf(body.TypeOf(data)).FirstOrDefault(),
            owner = given ?? declared;
        FlowNode? held = null;
        foreach (FormField field in fields)
        {
            var property = Name.Of(Illuminate.Camel(field.Name));
            ulong kinds = field.Kinds & (field.IsMapped ? Constraints.LeftOn(owner?.FindProperty(property)) : TaintKinds.All);
            FlowNode? input = body.Graph.Source(at, TaintKinds.Input, "request_input").Keep(kinds);
            held = held.Or(input.Under(PathKeys.Element(field.Name)));
            if (owner is not null && field.IsMapped && input is not null)
                held = held.Or(Hydration.Write(body, at, owner, property, given is null ? null : data, input).Under(PathKeys.Property(property)));
        }
        return held.Under(Data);
    }
}
