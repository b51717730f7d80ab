using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Writing <c>$a[$k] = $v</c>: the target is checked from the outside in, then each container is updated from the inside out.</summary>
internal static class ArrayWrites
{
    private static readonly Name OffsetSet = Name.Of("offsetSet"),
        OffsetGet = Name.Of("offsetGet");

    public static void CheckTarget(Checker c, ArrayFetch fetch)
    {
        if (fetch.Array is Variable root && c.Flow[c.Body.Places.Variable(root.Name)] is { MayBeUnset: true })
            c.Check(root);
        c.Body.BeingWritten = fetch.Array;
        c.Model.Record(fetch.Array, ReadForWrite(c, fetch.Array) ?? PhpType.EmptyArray);
        if (fetch.Index is not null)
            c.Check(fetch.Index);
    }

    /// <summary>The value of something about to be changed in place; null if it does not exist yet, which PHP then allows.</summary>
    public static PhpType? ReadForWrite(Checker c, Expr target)
    {
        Recursion.Guard();
        if (target is Variable variable && !target.IsThis() && Globals.Superglobal(c, variable.Name) is null)
        {
            return c.Flow[c.Body.Places.Variable(variable.Name)] is { } binding ? binding.Type
                : c.Body.HasUnknownVariables ? PhpType.Mixed
                : null;
        }
        if (target is not ArrayFetch fetch)
            return c.Check(target);
        CheckTarget(c, fetch);
        if (c.PlaceOf(fetch) is { } place && c.Flow[place] is { } known)
            return known.Type;
        PhpType element = Derivations
            .Flatten(c.TypeOf(fetch.Array), c.Types)
            .Erased()
            .Map(atom =>
                atom switch
                {
                    ArrayAtom when fetch.Index is null => PhpType.Never,
                    ArrayAtom array => PhpType.Union(
                        c.TypeOf(fetch.Index!)
                            .Atoms.Select(each => ArrayKey.Of(each) is { } key ? array.Find(key)?.Type ?? array.RestValue : array.Values)
                    ),
                    InstanceAtom instance when fetch.Index is not null => MethodCalls.CallImplied(
                        c,
                        fetch,
                        fetch.Array,
                        instance,
                        OffsetGet,
                        [Argument.Implied(fetch.Index)],
                        quietly: true
                    ) ?? PhpType.Mixed,
                    { Kind: Kinds.Mixed or Kinds.Instance } => PhpType.Mixed,
                    _ => PhpType.Never,
                }
            );
        return element.IsNever ? null : element;
    }

    public static void Store(Checker c, ArrayFetch fetch, PhpType value, Expr source, bool isPartial)
    {
        PhpType container = Derivations.Flatten(c.TypeOf(fetch.Array), c.Types);
        PhpType? offset = fetch.Index is null ? null : c.TypeOf(fetch.Index);
        if (offset is not null)
            CheckOffset(c, fetch, container, offset);
        PhpType? key = offset is null
            ? null
            : ArrayOperations.AsKey(offset.Atoms.Count > 1 ? offset.Without(offset.MayBeFalse() ? Kinds.Null : Kinds.Null | Kinds.False) : offset);

        Atom? invalid = null;
        PhpType updated = (container.Erased().Has(Kinds.Array) ? container.Erased() : container).Map(atom =>
        {
            switch (atom is TemplateAtom { Bound.Single: { } bound } ? bound : atom)
            {
                case ArrayAtom array:
                    return Put(c, fetch, array, key, Row(value, key, isPartial), isPartial);
                case { Kind: Kinds.Null }:
                    if (container.MayBeNull() && isPartial)
                        c.Report(IssueKind.PossiblyNullArrayAssignment, fetch, $"{c.Quote(fetch.Array)} may be null");
                    return container.Has(Kinds.Instance) ? null : Put(c, fetch, ArrayAtom.Empty, key, value, isPartial);
                case { Kind: Kinds.Mixed }:
                    c.Report(
                        IssueKind.MixedArrayAssignment,
                        fetch,
                        $"The type of {c.Quote(fetch.Array)} is unknown, so it may not take elements",
                        finer: container.IsExcused
                    );
                    return null;
                case StringAtom text when key is not null:
                    if (value.HasMixed)
                        c.Report(IssueKind.MixedStringOffsetAssignment, fetch, "The type of the character put into this string is unknown");
                    return text.Value is null ? null : PhpType.NonEmptyString;
                case InstanceAtom instance when StoreInObject(c, fetch, instance, value, source, isPartial):
                case { Kind: Kinds.False } when !container.MayBeFalse():
                    return null;
                default:
                    invalid = atom;
                    return null;
            }
        });
        if (
            fetch.Array is CallExpr
            && container.IsOnly(Kinds.Array)
            && c.Model.TargetsOf(fetch.Array) is not [Symbols.FunctionSymbol { Syntax.ReturnsReference: true }]
        )
            c.Report(IssueKind.InvalidArrayAssignment, fetch.Array, "This writes to a temporary array, which is then thrown away");
        if (invalid is InstanceAtom lacking)
            MethodCalls.ReportMissing(c, fetch.Array, lacking, OffsetSet, MethodStatus.Undefined, othersHaveIt: false);
        else if (invalid is not null)
            c.Report(
                container.Without(Kinds.Null).Atoms.Count > 1 ? IssueKind.PossiblyInvalidArrayAssignment : IssueKind.InvalidArrayAssignment,
                fetch,
                $"{invalid} cannot take an element",
                finer: container.IsDeduced || container.HasMixed || (invalid.Kind == Kinds.String && container.Has(Kinds.Array))
            );

        // An object is changed through its methods; whatever holds it is not written.
        bool keepsTemplate = container.Single is TemplateAtom && offset?.Single is TemplateAtom { Bound.Single: DerivedAtom };
        if (!container.Erased().IsOnly(Kinds.AnyObject) && !keepsTemplate)
            Assignments.Store(c, fetch.Array, updated.Unmarked(TypeMarks.FromDocblock).TakenFrom(value), source, isPartial: true);
        if (c.PlaceOf(fetch.Array) is { Dependents: { } parts } array && key is not null && ArrayKey.Of(key) is null)
        {
            foreach (Place other in parts)
                if (other.Parent == array && other.Kind == PlaceKind.Element)
                    c.Flow.Replace(other, null);
        }
        if (c.PlaceOf(fetch) is not { } place || !updated.Has(Kinds.Array | Kinds.Mixed))
            return;
        if (isPartial)
            Variables.Update(c, place, value);
        else
            Variables.Bind(c, place, value);
    }

    /// <summary>A row that is filled key by key is joined with its own earlier states, so its keys only seem to be optional.</summary>
    private static PhpType Row(PhpType value, PhpType? key, bool isPartial) =>
        isPartial && key is not null && ArrayKey.Of(key) is null && value.Single is ArrayAtom { IsShape: true } row
            ? ((PhpType)row.MapValues(each => each.Marked(TypeMarks.Deduced))).Marked(value.Marks)
            : value;

    private static void CheckOffset(Checker c, ArrayFetch fetch, PhpType container, PhpType offset)
    {
        if (container.Erased().Has(Kinds.Instance))
            return;
        ArrayReads.CheckNullOffset(c, fetch, offset);
        if (offset.Has(Kinds.Float) && offset.Has(Kinds.AnyString) && !container.IsMixed)
            c.Report(IssueKind.InvalidArrayOffset, fetch, $"An offset of type {offset} may be a float, which loses its fraction as a key");
        PhpType keys = container.IsOnly(Kinds.String) ? PhpType.Int : PhpType.ArrayKey;
        var verdict = new OffsetVerdict();
        foreach (Atom atom in offset.Atoms)
            verdict.Judge(c, atom, keys, null);
        if (!container.IsMixed && !offset.Has(Kinds.AnyString))
            verdict.Report(c, fetch, container, offset, quietly: false);
    }

    private static ArrayAtom Put(Checker c, ArrayFetch fetch, ArrayAtom array, PhpType? key, PhpType value, bool isPartial)
    {
        if (array.MappedClass is { } mapped && key is not null && !isPartial)
        {
            var substitution = new Substitution(c.Symbols);
            substitution.Bind(mapped.Id, InstanceTests.InstancesNamedBy(key));
            if (!value.HasMixed)
                Conformity.Check(
                    c,
                    value,
                    substitution.Apply(array.RestValue),
                    fetch.Array,
                    MisfitIssues.Property,
                    new Destination("An entry of ", c.Quote(fetch.Array))
                );
        }
        if (key is null)
            return ArrayOperations.Append(array, value, c.Body.InLoop || isPartial || fetch.Array is ArrayFetch);

        // A loop whose key runs over known words is taken to write them all.
        if (c.Body.InLoop && array.IsSealed && key.Atoms.Count > 1 && key.Atoms.All(atom => ArrayKey.Of(atom) is { IsInt: false }))
            return key.Atoms.Aggregate(array, (sum, each) =>
                ArrayOperations.Set(sum, each, value.Or(array.Find(ArrayKey.Of(each)!.Value)?.Type ?? value))
            );
        bool inRange =
            array is { IsList: true, IsEmpty: false } && key is { Kinds: Kinds.Int, IntValue: null } && (isPartial || IsKnownEntry(c, fetch, key));
        return inRange ? ArrayAtom.ListOf(array.Values.Or(value), nonEmpty: true) : ArrayOperations.Set(array, key, value);
    }

    /// <summary>The index came out of a list or counts through one, or the code has read or tested that entry.</summary>
    private static bool IsKnownEntry(Checker c, ArrayFetch fetch, PhpType key) =>
        key.Is(TypeMarks.ListKey)
        || (fetch.Index is Variable index && c.Body.JumpTargets.Exists(loop => loop.Counters.Contains(index.Name)))
        || (c.PlaceOf(fetch) is { } entry && (entry.WasRead || c.Flow[entry] is not null));

    private static bool StoreInObject(Checker c, ArrayFetch fetch, InstanceAtom instance, PhpType value, Expr source, bool isPartial)
    {
        if (isPartial || c.Symbols.Class(instance.Class) is not { } symbol || symbol.IsA(Known.SimpleXmlElement.Folded))
            return true;
        PhpType before = c.TypeOf(source);
        c.Model.Record(source, value);
        PhpType? result = MethodCalls.CallImplied(
            c,
            fetch,
            fetch.Array,
            instance,
            OffsetSet,
            [Argument.Implied(fetch.Index ?? source), Argument.Implied(source)],
            quietly: fetch.Index is null
        );
        c.Model.Record(source, before);
        return result is not null;
    }
}
