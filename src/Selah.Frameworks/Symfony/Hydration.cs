using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Input that a library writes into an object of the project, where no call in the project shows both.</summary>
internal static class Hydration
{
    private const string AdminFields = @"EasyCorp\Bundle\EasyAdminBundle\Field\";

    /// <summary>Through the setter, or else the property. Gives the input as far as their types take it.</summary>
    public static FlowNode? Write(BodyFlows body, Expr at, ClassSymbol owner, Name field, Expr? target, FlowNode? input)
    {
        FlowNode? As(PhpType? type) => type?.Has(Kinds.Instance) == true ? input.Converted() : input.Keep(ValueFlows.KindsAllowedBy(type));

        FlowNode? value = null;
        if (owner.FindMethod(Name.Of("set" + field.Text)) is { Signature.Parameters: [var parameter, ..] } setter)
        {
            value = As(parameter.NativeType);
            body.Optionally(() => body.Calls.Default(new CallValues(at, setter.Name, owner, setter, null, null, [Argument.Implied(at)], [value])));
        }
        else if (owner.FindProperty(field) is { } property && property.IsPublic())
            StoredFields.Write(body, property, value = As(property.NativeType));
        if (target is not null)
            body.Writes.Add(target, value.Under(PathKeys.Property(field)));
        return value;
    }

    /// <summary>A form type fills its entity wherever it is used: inside another form, or by a controller that serves many.</summary>
    public static void Enter(BodyFlows body)
    {
        if (body.Body is not { Self: { } type, Function: { } method })
            return;
        if (type.IsA(Forms.Type) && Forms.DataClassOf(type, body.Analysis.Codebase) is { } entity)
        {
            foreach (FormField field in Forms.FieldsAddedBy(method.Calls(), body.Analysis.Codebase).Where(each => each.IsMapped))
                Store(body, field.Written, entity, Name.Of(Illuminate.Camel(field.Name)), field.Kinds);
        }
        else if (
            type.FindMethod(Name.Of("getEntityFqcn"))?.ReturnedValues().FirstOrDefault().ClassName() is { } name
            && body.Analysis.Codebase.FindClass(name) is { } managed
        )
        {
            foreach (StringLiteral field in method.Calls().Where(IsTextField).Select(call => call.At(0)).OfType<StringLiteral>())
                Store(body, field, managed, Name.Of(field.Value), TaintKinds.Input);
        }
    }

    /// <summary>API Platform calls the setters of a resource's columns with what a client sends.</summary>
    public static FlowNode? GivenToResource(BodyFlows body, FunctionSymbol method, ParameterSyntax parameter) =>
        method is { Name.Text: ['s', 'e', 't', .. var rest], Owner: { } owner }
        && owner.FindProperty(Name.Of(Illuminate.Camel(rest))) is { } property
        && Annotation.On(owner).Any(each => each.IsIn("ApiPlatform") && each.Class.ShortText == "ApiResource")
        && StoredFields.HoldsText(body, property)
            ? body.Graph.Source(parameter.Variable, StoredAttributes.Markup, "request_input").Keep(Constraints.LeftOn(property))
            : null;

    /// <summary>The serializer fills the columns of the entity that it is asked for.</summary>
    public static void Observe(BodyFlows body, CallValues call)
    {
        if (
            call is not { Name.Text: "deserialize" or "denormalize", Values: [{ } data, _, ..], Target: not { File.Origin: SymbolOrigin.Project } }
            || call.Arguments[1].Value.ClassName() is not { } name
            || body.Analysis.Codebase.FindClass(name) is not { } entity
        )
            return;
        foreach (PropertySymbol property in entity.Lineage.LookupOrder.SelectMany(each => each.Members.Properties.Values))
            if (StoredFields.HoldsText(body, property))
                Write(body, call.Node, entity, property.Name, null, data.AsText().Keep(Constraints.LeftOn(property)));
    }

    private static bool IsTextField(CallExpr call) =>
        call is StaticCall { Class: NameRef field }
        && field.Resolved.Text.StartsWith(AdminFields, StringComparison.Ordinal)
        && field.Resolved.ShortText is "TextField" or "TextareaField" or "TextEditorField" or "CodeEditorField" or "UrlField";

    private static void Store(BodyFlows body, Expr at, ClassSymbol entity, Name field, ulong kinds)
    {
        if (entity.FindProperty(field) is { } property && StoredFields.HoldsText(body, property))
            Write(body, at, entity, field, null, body.Graph.Source(at, TaintKinds.Input, "request_input").Keep(kinds & Constraints.LeftOn(property)));
    }
}
