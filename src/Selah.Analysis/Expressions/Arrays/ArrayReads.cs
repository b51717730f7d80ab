using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Reading <c>$a[$k]</c> from arrays, strings and <c>ArrayAccess</c> objects.</summary>
internal static class ArrayReads
{
    private static readonly Name OffsetGet = Name.Of("offsetGet");

    public static PhpType Check(Checker c, ArrayFetch fetch, bool quietly)
    {
        Receiver receiver = Receiver.Check(c, fetch.Array, quietly);
        PhpType offset = fetch.Index is null ? PhpType.Int : c.Check(fetch.Index);
        Place? place = c.PlaceOf(fetch);
        place?.WasRead |= !quietly;
        if (place is not null && c.Flow[place] is { } known && !(known.Type.IsMixed && receiver.Type.IsMixed))
            return known.Type;
        int mark = c.Issues.Mark;
        PhpType type = Element(c, fetch, receiver.Type, offset, quietly);
        if (!quietly && c.Issues.Mark > mark)
            c.Remember(fetch, type);
        return receiver.Finish(c, fetch, type);
    }

    private static PhpType Element(Checker c, ArrayFetch fetch, PhpType container, PhpType offset, bool quietly)
    {
        if (container.Single is TemplateAtom && offset.Single is TemplateAtom { Bound.Single: DerivedAtom { How: Derivation.KeyOf } })
            return new DerivedAtom(Derivation.Offset, [container, offset]);
        container = container.Erased();
        if (container.Kinds == Kinds.Null && !quietly)
            c.Report(IssueKind.NullArrayAccess, fetch, $"{c.Quote(fetch.Array)} is null, which has no elements");
        else if (container.MayBeNull() && !quietly)
            c.Report(
                IssueKind.PossiblyNullArrayAccess,
                fetch,
                $"{c.Quote(fetch.Array)} may be null, which has no elements",
                finer: container.IsExcused
            );
        CheckNullOffset(c, fetch, offset, isTested: quietly);
        if (offset.Is(TypeMarks.IgnoreFalse) && offset.Atoms.Count > 1)
            offset = offset.Without(Kinds.False);

        var result = new UnionBuilder(c.Symbols);
        var offsets = new OffsetVerdict();
        Atom? invalid = null;
        bool anyValid = false;
        foreach (Atom atom in container.Atoms)
        {
            if (atom.Is(Kinds.Null | Kinds.Void) || (atom.Kind == Kinds.False && !container.MayBeFalse()))
            {
                if (quietly || (atom.Kind != Kinds.False && container.MayBeNull()))
                    result.Add(PhpType.Null);
                continue;
            }
            PhpType? element = atom switch
            {
                ArrayAtom { IsEmpty: true } when container.HasMixed && !quietly => PhpType.Never,
                ArrayAtom array => OfArray(c, fetch, array, offset, quietly, ref offsets),
                { Kind: Kinds.String or Kinds.ClassString } => OfString(c, atom, offset, quietly, ref offsets),
                InstanceAtom instance => OfObject(c, fetch, instance, quietly, ref offsets),
                { Kind: Kinds.Mixed } => OfMixed(c, fetch, quietly, ref offsets),
                _ => null,
            };
            anyValid |= element is not null;
            if (element is null)
                invalid = atom;
            result.Add(element ?? (quietly ? PhpType.Null : PhpType.Never));
        }
        if (invalid is not null && !(quietly && anyValid))
            c.Report(
                anyValid && container.Has(Kinds.Array | Kinds.Instance | Kinds.Mixed)
                    ? IssueKind.PossiblyInvalidArrayAccess
                    : IssueKind.InvalidArrayAccess,
                fetch,
                $"{c.Quote(fetch.Array)} {(anyValid ? "may be" : "is")} {invalid}, which has no elements",
                finer: container.IsDeduced || container.HasMixed
            );
        offsets.Report(c, fetch, container, offset, quietly);
        PhpType type = result.Build();
        return (type.IsNever && !container.IsNever && !c.Body.Postpone()) || (invalid is not null && !anyValid) ? PhpType.Mixed : type;
    }

    public static void CheckNullOffset(Checker c, ArrayFetch fetch, PhpType offset, bool isTested = false)
    {
        if (offset.Kinds == Kinds.Null)
            c.Report(IssueKind.NullArrayOffset, fetch, "The offset is null; it should be an int or a string");
        else if (offset.MayBeNull())
            c.Report(IssueKind.PossiblyNullArrayOffset, fetch.Array, "The offset may be null; it should be an int or a string", finer: isTested);
        if (offset.IsMixed)
            c.Report(IssueKind.MixedArrayOffset, fetch, "The type of the offset is unknown", finer: offset.IsExcused);
    }

    private static PhpType OfMixed(Checker c, ArrayFetch fetch, bool quietly, ref OffsetVerdict verdict)
    {
        verdict.Accept();
        if (!quietly)
            c.Report(
                IssueKind.MixedArrayAccess,
                fetch,
                $"The type of {c.Quote(fetch.Array)} is unknown, so it may have no elements",
                finer: c.TypeOf(fetch.Array).IsExcused || (fetch.Index is Variable && c.PlaceOf(fetch) is { } place && c.Flow[place] is not null)
            );
        return PhpType.Mixed;
    }

    private static PhpType OfArray(Checker c, ArrayFetch fetch, ArrayAtom array, PhpType offset, bool quietly, ref OffsetVerdict verdict)
    {
        if (array.IsEmpty)
        {
            if (!quietly)
                c.Report(IssueKind.EmptyArrayAccess, fetch, $"{c.Quote(fetch.Array)} is always empty");
            return quietly ? PhpType.Null : PhpType.Never;
        }
        if (array.MappedClass is { } mapped)
        {
            var substitution = new Substitution(c.Symbols);
            substitution.Bind(mapped.Id, InstanceTests.InstancesNamedBy(offset));
            return substitution.Apply(array.RestValue).Or(quietly ? PhpType.Null : PhpType.Never).AsDeduced();
        }

        // A counter over a list is taken to stay within it, whether or not its values are known.
        bool isOneOfMany = array.IsList && offset.Atoms.Count > 1;
        var result = new UnionBuilder(c.Symbols);
        foreach (Atom atom in offset.Atoms)
        {
            if (atom.Kind == Kinds.Null && offset.Atoms.Count > 1)
                continue;
            ArrayKey? known = ArrayKey.Of(atom);
            if (known is not null && array.Find(known.Value) is { } field)
            {
                verdict.Accept();
                // Whoever silences the finding vouches for the key.
                bool mayBeAbsent = field.IsOptional && (quietly || (!isOneOfMany && c.Issues.Accepts(IssueKind.PossiblyUndefinedArrayOffset, fetch)));
                if (mayBeAbsent && !quietly)
                {
                    // Where no more is known of this key than of the others, it is no more doubtful than they are.
                    bool isLikeRest = array.RestValue.HasMixed
                        ? !field.Type.FromDocblock
                        : array is { IsSealed: false, IsList: false } && c.Types.IsSubtype(array.RestValue, field.Type);
                    bool finer = isLikeRest || field.Type.IsExcused || field.Type.IsDeduced;
                    c.Report(IssueKind.PossiblyUndefinedArrayOffset, fetch, $"{c.Quote(fetch.Array)} may lack the key {atom}", finer: finer);
                }

                result.Add(mayBeAbsent ? field.Type.Or(PhpType.Null).Marked(quietly || field.Type.IsNullable ? 0 : TypeMarks.Excused) : field.Type);
                continue;
            }
            verdict.Judge(c, known?.Atom ?? atom, known is null ? array.Keys : array.RestKey, array);
            if (known is not null && !quietly && !array.IsSealed && atom == offset.Atoms[0])
                CheckUnprovenKey(c, fetch, array, known.Value);
            PhpType value =
                known is null ? array.Values
                : array.IsSealed ? (quietly ? PhpType.Never : PhpType.Mixed)
                : array.RestValue;
            result.Add(quietly && !value.HasMixed ? value.Or(PhpType.Null) : value);
        }
        return offset.IsNever ? array.Values
            : offset.Atoms.Count > 1 && array.IsShape ? result.Build().AsDeduced()
            : result.Build();
    }

    private static void CheckUnprovenKey(Checker c, ArrayFetch fetch, ArrayAtom array, ArrayKey key)
    {
        if (array is { IsList: true, HasEntry: true } && key == new ArrayKey(0))
            return;
        if (key.IsInt ? c.Settings.EnsureArrayIntOffsetsExist : c.Settings.EnsureArrayStringOffsetsExist)
        {
            c.Report(
                key.IsInt ? IssueKind.PossiblyUndefinedIntArrayOffset : IssueKind.PossiblyUndefinedStringArrayOffset,
                fetch,
                $"Nothing shows that {c.Quote(fetch.Array)} has the key {key.Atom}"
            );
        }
        if (c.Settings.DisallowLiteralKeysOnUnshapedArrays && !array.IsShape)
            c.Report(
                IssueKind.LiteralKeyUnshapedArray,
                fetch,
                $"{array} is read with a literal key; declare it as a shape",
                finer: c.TypeOf(fetch.Array).IsDeduced
            );
    }

    private static PhpType OfString(Checker c, Atom text, PhpType offset, bool quietly, ref OffsetVerdict verdict)
    {
        PhpType positions = text is StringAtom { Value: { } value }
            ? (value == "" ? PhpType.Never : new IntAtom(-value.Length, value.Length - 1))
            : PhpType.Int;
        foreach (Atom atom in offset.Without(Kinds.Null).Atoms)
            verdict.Judge(c, ArrayKey.Of(atom)?.Atom ?? atom, positions, null);
        return quietly ? PhpType.NonEmptyString.Or(PhpType.Null) : PhpType.NonEmptyString;
    }

    private static PhpType OfObject(Checker c, ArrayFetch fetch, InstanceAtom instance, bool quietly, ref OffsetVerdict verdict)
    {
        instance = instance.Also.OfType<InstanceAtom>().FirstOrDefault(side => c.Types.HasMethod(side, OffsetGet.Folded)) ?? instance;
        if (c.Symbols.Class(instance.Class) is not { } symbol)
            return PhpType.Mixed;
        PhpType? element =
            symbol.IsA(Known.SimpleXmlElement.Folded) ? PhpType.Of(symbol.Name).Or(PhpType.Null).Marked(TypeMarks.IgnoreNull)
            : symbol.IsBuiltin && !symbol.HasMethod(OffsetGet)
                ? (symbol.HasMethod(Name.Of("item")) ? Generics.Iterated(instance, c.Symbols)?.Value.Or(PhpType.Null) : null)
            : MethodCalls.CallImplied(
                c,
                fetch,
                fetch.Array,
                instance,
                OffsetGet,
                fetch.Index is null ? [] : [Argument.Implied(fetch.Index)],
                quietly || fetch.Index is null
            );
        verdict.Accept();
        // An object of an interface may have offsets besides, which the docblocks of such code say with a union.
        using (c.Issues.Excusing(symbol.Form == ClassKind.Interface && c.TypeOf(fetch.Array).Atoms.Count > 2))
            if (element is null && symbol.Lineage.Missing is null)
                MethodCalls.ReportMissing(c, fetch.Array, instance, OffsetGet, MethodStatus.Undefined, othersHaveIt: false);
        return quietly && element is { HasMixed: false } ? element.Or(PhpType.Null) : element ?? PhpType.Mixed;
    }
}
