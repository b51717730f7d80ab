using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Places that share one value, through <c>=&amp;</c>.</summary>
internal static class References
{
    public static PhpType Assign(Checker c, Assignment assignment)
    {
        PhpType type = ArrayWrites.ReadForWrite(c, assignment.Value) ?? PhpType.Null;
        c.Model.Record(assignment.Value, type);
        Place? source = c.PlaceOf(assignment.Value);
        if (assignment.Value is PropertyFetch or StaticPropertyFetch && assignment.Target is Variable)
        {
            c.Report(IssueKind.UnsupportedPropertyReferenceUsage, assignment, "Writes through a reference to a property cannot be checked");
        }
        else if (assignment.Value is ArrayFetch { Index: not null } && (source is null || source.Index is { Kind: not PlaceKind.Variable }))
        {
            c.Report(IssueKind.UnsupportedReferenceUsage, assignment, "This reference cannot be followed; put the offset in a variable first");
        }
        if (assignment.Target is not Variable variable)
        {
            Assignments.Assign(c, assignment.Target, type, assignment.Value, InlineTags.None);
            return type;
        }

        Place reference = c.Body.Places.Variable(variable.Name);
        Break(c, reference);
        Variables.Bind(c, reference, c.Model.Record(variable, type));
        // A cursor that walks down an array, or stands for a property, is meant to stay a reference.
        if (source?.DependsOn(reference) == true || source?.Kind == PlaceKind.Property)
            c.Body.Volatile.Add(reference);
        if (source is null || source.DependsOn(reference))
            return type;
        c.Flow[source] = c.Flow[reference];
        c.Flow.Aliases = [.. c.Flow.Aliases, (reference, source), .. AliasesOf(c.Flow, source).Select(other => (reference, other))];
        return type;
    }

    /// <summary>The variable stops being a reference: it is unset, or bound anew.</summary>
    public static void Break(Checker c, Place variable)
    {
        if (c.Flow.Aliases.Length > 0)
            c.Flow.Aliases = Array.FindAll(c.Flow.Aliases, pair => pair.A != variable && pair.B != variable);
        c.Flow.Replace(variable, null);
    }

    public static Place[] AliasesOf(FlowState flow, Place place) =>
        flow.Aliases.Length == 0 ? [] : PairedWith(flow, place);

    private static Place[] PairedWith(FlowState flow, Place place) =>
        [.. flow.Aliases.Where(pair => pair.A == place || pair.B == place).Select(pair => pair.A == place ? pair.B : pair.A)];
}
