using System.Diagnostics;

namespace Selah.Types;

/// <summary>
/// Builds a normal union: no member contains another, and there is at most one array, one int range and one refined
/// string. The result contains every input, and may be wider. <c>mixed</c> absorbs nothing, so that <c>mixed|null</c>
/// still warns of the null.
/// </summary>
public struct UnionBuilder(IClassHierarchy? classes = null)
{
    private const int MostLiterals = 500,
        FewestIndexed = 16;

    // Most unions have one distinct input or only common atoms, and never need the list.
    private PhpType? _only;
    private List<Atom>? _atoms;

    // While a long union has only single values, which merge with nothing but themselves, this spares comparing each pair.
    private HashSet<Atom>? _values;
    private bool _hasOthers;
    private TypeMarks _marks;
    private Kinds _mustReport;

    /// <param name="normal">Members that are known not to merge with each other.</param>
    internal UnionBuilder(List<Atom> normal, PhpType next)
        : this(null)
    {
        _atoms = normal.Count > 0 ? normal : null;
        Add(next);
    }

    public void Add(PhpType type)
    {
        if (type.IsNever)
            return;
        bool first = _only is null && _atoms is null;
        const TypeMarks ofAll = TypeMarks.Unshared;
        _marks = first ? type.Marks : ((_marks | type.Marks) & ~ofAll) | (_marks & type.Marks & ofAll);
        if (!type.Is(TypeMarks.IgnoreNull))
            _mustReport |= type.Kinds & Kinds.Null;
        if (!type.Is(TypeMarks.IgnoreFalse))
            _mustReport |= type.Kinds & Kinds.False;

        if (first)
            _only = type;
        else if (_only is { IsCommon: true } && type.IsCommon)
            _only = PhpType.OfCommon(NormalBools(_only.Kinds | type.Kinds), TypeMarks.None);
        else if (_only is null || !_only.Equals(type))
            foreach (Atom atom in type.Atoms)
                Merge(atom);
    }

    public void Add(Atom atom)
    {
        _marks &= ~TypeMarks.Unshared;
        Merge(atom);
    }

    public readonly PhpType Build()
    {
        Debug.Assert(_atoms is null || _atoms.Count(atom => atom.Kind == Kinds.Array) <= 1, "A union has at most one array.");
        Debug.Assert(_atoms is null || _atoms.Distinct().Count() == _atoms.Count, "A union repeats no member.");
        TypeMarks marks = _marks;

        // Where a rare failure meets a plain null or false, analysers differ in which of them counts.
        if (
            (marks & TypeMarks.IgnoreNull) != 0 && (_mustReport & Kinds.Null) != 0
            || (marks & TypeMarks.IgnoreFalse) != 0 && (_mustReport & Kinds.False) != 0
        )
            marks |= TypeMarks.Excused;
        if ((_mustReport & Kinds.Null) != 0)
            marks &= ~TypeMarks.IgnoreNull;
        if ((_mustReport & Kinds.False) != 0)
            marks &= ~TypeMarks.IgnoreFalse;
        return _atoms is null
            ? _only?.WithMarks(marks) ?? PhpType.Never
            : PhpType.FromNormal(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_atoms), marks);
    }

    private static Kinds NormalBools(Kinds kinds) =>
        (kinds & Kinds.AnyBool) is Kinds.None or Kinds.True or Kinds.False ? kinds : (kinds & ~Kinds.AnyBool) | Kinds.Bool;

    private static bool IsValue(Atom atom) =>
        atom
            is StringAtom { Value: not null }
                or IntAtom { IsLiteral: true, FromLiterals: false }
                or InstanceAtom { EnumCase: not null, Also.Count: 0, IsStatic: false };

    private bool AddsValue(Atom atom)
    {
        if (_hasOthers |= !IsValue(atom) || (_values is null && !_atoms!.TrueForAll(IsValue)))
            return false;
        if ((_values ??= [.. _atoms!]).Add(atom))
            _atoms!.Add(atom);
        return true;
    }

    private void Merge(Atom atom)
    {
        _atoms ??= _only is null ? [] : [.. _only.Atoms.Span];
        _only = null;
        if (_atoms.Count >= MostLiterals)
            atom = Widening.Literal(atom) ?? atom;
        if (_atoms.Count >= FewestIndexed && AddsValue(atom))
            return;
        int place = _atoms.Count;
        for (int i = 0; i < _atoms.Count; i++)
        {
            if (AtomMerger.Merge(_atoms[i], atom, classes) is not { } merged)
                continue;
            if (ReferenceEquals(merged, _atoms[i]))
                return;

            // The merged atom is wider than either, and may now absorb one that was passed over.
            _atoms.RemoveAt(i);
            place = Math.Min(place, i);
            i = ReferenceEquals(merged, atom) ? i - 1 : -1;
            atom = merged;
        }
        _atoms.Insert(Math.Min(place, _atoms.Count), atom);
    }
}
