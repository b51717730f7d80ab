using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class ForeachLoops
{
    private static readonly Name GetIterator = Name.Of("getiterator"),
        Current = Name.Of("current"),
        Key = Name.Of("key");

    public static void Check(Checker c, ForeachStatement loop, InlineTags tags)
    {
        PhpType subject = c.Check(loop.Subject);
        (PhpType key, PhpType value) = Entries(c, subject, loop.Subject, loop);
        (key, value) = subject.Has(Kinds.Instance) ? (key.AsDeduced(), value.AsDeduced()) : (key.TakenFrom(subject), value.TakenFrom(subject));
        // Where an array's entries are declared, a bare Traversable beside it is meant to have the same.
        if (subject.Has(Kinds.Instance) && subject.Find<ArrayAtom>() is { Values.HasMixed: false })
            (key, value) = (key.Marked(key.HasMixed ? TypeMarks.Excused : 0), value.Marked(value.HasMixed ? TypeMarks.Excused : 0));
        bool runsOnce = !subject.IsNever && subject.Erased().Atoms.All(atom => atom is ArrayAtom { IsNonEmpty: true });
        FlowState skipped = runsOnce ? c.Flow.DeadFork() : c.Flow.Fork();
        if (subject.Single is ArrayAtom { IsEmpty: false } && loop.Subject is Variable)
            Narrowing.Assume(c, c.Flow, loop.Subject, new Assertion(Claim.CountAtLeast, Number: 1));
        var jumps = new JumpTarget(isLoop: true);
        PhpType written = PhpType.Never;
        Loops.Run(c, loop, jumps, target =>
        {
            if (loop.Key is not null)
                Assignments.Assign(c, loop.Key, tags.Override(c, loop.Key, key, takesUnnamed: false), loop.Key, tags);
            if (loop is { ByReference: true, Value: Variable reference })
                References.Break(c, c.Body.Places.Variable(reference.Name));
            Assignments.Assign(c, loop.Value, tags.Override(c, loop.Value, value, takesUnnamed: false), loop.Value, tags);
            Loops.CheckBody(c, loop.Body, target);
            if (loop.ByReference && c.PlaceOf(loop.Value) is { } element)
                written = c.Union(LeftIn(c.Flow, element), target.Breaks is null ? PhpType.Never : c.Union(value, LeftIn(target.Breaks, element)));
            return c.Flow.Fork();
        });
        if (runsOnce && (jumps.Breaks ?? jumps.Continues) is not null)
            c.Flow.Admit(skipped, c.Types);
        c.Flow = c.Join(skipped, c.Flow);
        if (!written.IsNever && !written.Equals(value))
            StoreElements(c, loop.Subject, written);
        if (loop is { ByReference: true, Value: Variable stray } && c.Body.Places.Variable(stray.Name) is var place)
            c.Flow[place] = c.Flow[place]?.With(BindingState.StrayReference);
    }

    private static PhpType LeftIn(FlowState flow, Place element) => flow.IsDead ? PhpType.Never : flow[element]?.Type ?? PhpType.Never;

    /// <summary>What a loop by reference leaves in its variable, it leaves in the array.</summary>
    private static void StoreElements(Checker c, Expr subject, PhpType written)
    {
        if (subject is Variable && c.PlaceOf(subject) is { } place && c.Flow[place] is { MayBeUnset: false, Type.Single: ArrayAtom array })
            Variables.Bind(c, place, array.MapValues(old => array.IsShape && c.Types.IsSubtype(old, written) ? old : written));
    }

    /// <summary>The keys and values that iterating gives, with a report if it may not work.</summary>
    public static (PhpType Key, PhpType Value) Entries(Checker c, PhpType subject, Expr source, Span whole)
    {
        subject = Derivations.Flatten(subject, c.Types).Erased();
        UnionBuilder keys = new(c.Symbols),
            values = new(c.Symbols);
        Atom? invalid = null,
            raw = null;
        bool anyValid = false;
        foreach (Atom atom in subject.Atoms)
        {
            if (atom.Is(Kinds.Null | Kinds.False))
                continue;
            (PhpType Key, PhpType Value)? entry = EntriesOf(c, atom, source);
            if (atom.Kind == Kinds.Iterable)
                Effects.RequireStrictly(c, IssueKind.ImpureMethodCall, whole, "iterate over what may be a mutable Traversable");
            anyValid |= entry is not null;
            if (entry is null && atom.Is(Kinds.Instance))
                raw = atom;
            else if (entry is null)
                invalid = atom;
            keys.Add(entry?.Key.Marked(MarksOfKeys(atom, entry.Value.Key)) ?? PhpType.Mixed);
            values.Add(entry?.Value ?? PhpType.Mixed);
        }
        if (subject.Kinds == Kinds.Null)
            c.Report(IssueKind.NullIterator, source, "null cannot be iterated");
        else if (subject.MayBeNull())
            c.Report(IssueKind.PossiblyNullIterator, source, $"{c.Quote(source)} may be null, which cannot be iterated", finer: subject.IsExcused);
        else if (subject.MayBeFalse())
            c.Report(IssueKind.PossiblyFalseIterator, source, $"{c.Quote(source)} may be false, which cannot be iterated", finer: subject.IsExcused);
        if (subject.MayBeNull() || subject.MayBeFalse())
            return anyValid ? (keys.Build(), values.Build()) : (PhpType.Mixed, PhpType.Mixed);
        if (raw is not null)
            c.Report(
                anyValid ? IssueKind.PossibleRawObjectIteration : IssueKind.RawObjectIteration,
                source,
                $"{raw} is not Traversable, so this iterates over its properties",
                finer: subject.IsDeduced
            );
        if (invalid is not null)
            c.Report(
                anyValid ? IssueKind.PossiblyInvalidIterator : IssueKind.InvalidIterator,
                source,
                $"{invalid} cannot be iterated",
                finer: anyValid && subject.IsExcused
            );
        return anyValid ? (keys.Build(), values.Build()) : (PhpType.Mixed, PhpType.Mixed);
    }

    private static TypeMarks MarksOfKeys(Atom iterated, PhpType keys) =>
        iterated is not ArrayAtom array ? TypeMarks.None
        : array.IsList ? TypeMarks.ListKey
        : keys.Find<StringAtom>() is { Value: null } ? TypeMarks.MayBeIntKey
        : TypeMarks.None;

    private static (PhpType Key, PhpType Value)? EntriesOf(Checker c, Atom atom, Expr source, int depth = 0)
    {
        Recursion.Guard();
        if (atom.Is(Kinds.Mixed | Kinds.Object))
            return Generics.Iterated(atom, c.Symbols) ?? (PhpType.Mixed, PhpType.Mixed);
        if (atom is not InstanceAtom instance)
            return Generics.Iterated(atom, c.Symbols);
        if (ClassNames.Require(c, instance.Class, source) is not { } symbol || instance.Is(Known.StdClass.Folded))
            return (PhpType.Mixed, PhpType.Mixed);
        if (
            instance.Is(Known.Generator.Folded)
            && instance.Arguments is [_, _, { HasMixed: false, IsNullable: false, IsNever: false, Kinds: not Kinds.Void } sent, _]
            && !sent.IsOpen
        )
        {
            c.Report(IssueKind.InvalidIterator, source, $"The generator must be sent {sent}, but iterating sends it null");
        }
        (PhpType Key, PhpType Value)? declared = Generics.Iterated(atom, c.Symbols);
        if (declared is null)
            return null;
        if (symbol.Purity > Purity.ReadsSelf && !instance.Is(Known.Generator.Folded))
            Effects.RequireStrictly(c, IssueKind.ImpureMethodCall, source, "iterate over the mutable ", symbol);
        if (depth > 2)
            return declared;

        // The class's own methods may say more of what it yields than its type arguments do.
        PhpType? ResultOf(Name name) =>
            symbol.FindMethod(name) is { Signature.Return: { } result } method
                ? instance.SubstitutionFor(method.Owner!, c.Symbols).Apply(result)
                : null;
        if (!declared.Value.Value.HasMixed)
        {
            bool isOwn = symbol.IsA(Known.Iterator.Folded) && symbol.FindMethod(Current) is { IsBuiltin: false };
            return
                isOwn
                && ResultOf(Current) is { IsOpen: false, IsNever: false } own
                && !c.Types.IsSubtype(declared.Value.Value.Without(Kinds.Null), own.Without(Kinds.Null | Kinds.False))
                ? (declared.Value.Key, own)
                : declared;
        }
        if (symbol.IsA(Known.IteratorAggregate.Folded))
            return ResultOf(GetIterator)?.Single is { } inner ? EntriesOf(c, inner, source, depth + 1) ?? declared : declared;
        return symbol.IsA(Known.Iterator.Folded)
            ? (ResultOf(Key)?.Without(Kinds.Null) ?? PhpType.Mixed, ResultOf(Current) ?? PhpType.Mixed)
            : declared;
    }
}
