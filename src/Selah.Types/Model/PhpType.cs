using System.Diagnostics.CodeAnalysis;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>Where a type came from. Marks steer which issue is reported; they take no part in equality.</summary>
[Flags]
public enum TypeMarks : ushort
{
    None = 0,
    FromDocblock = 1,
    IgnoreNull = 2,
    IgnoreFalse = 4,

    /// <summary>An int that arithmetic may have overflowed into a float.</summary>
    Calculated = 8,

    /// <summary>An object that nothing else refers to yet, so that changing it is no side effect.</summary>
    Unshared = 16,

    /// <summary>A type argument that was inferred, and so may still widen to the one that is asked for.</summary>
    Inferred = 32,

    /// <summary>A string key of an array, which PHP has made an int if it looked like one.</summary>
    MayBeIntKey = 64,

    /// <summary>A type argument that nothing at the call determined, and that so suits any.</summary>
    Unconstrained = 128,

    /// <summary>A type argument written <c>covariant T</c>: this use of the class only takes values out.</summary>
    Covariant = 256,

    /// <summary>A type argument written <c>contravariant T</c>: this use of the class only puts values in.</summary>
    Contravariant = 512,

    /// <summary>An int that was read off a list as one of its keys.</summary>
    ListKey = 1024,

    /// <summary>
    /// Worked out, and not read off a declaration. Analysers differ in such types, and code tests, casts and annotates them for the
    /// sake of the one that knows less.
    /// </summary>
    Deduced = 2048,

    /// <summary>
    /// Its <c>mixed</c>, <c>null</c> or <c>false</c> member is a finer point: it follows from a fault that has a finding of its own, or
    /// is a built-in's rare failure.
    /// </summary>
    Excused = 4096,

    /// <summary>Written as an imported alias, which Psalm takes for the docblock's word even where a native type enforces it.</summary>
    Imported = 8192,
}

/// <summary>An immutable union of atoms, kept normal by <see cref="UnionBuilder"/>. With none it is <c>never</c>.</summary>
public sealed class PhpType : IEquatable<PhpType>
{
    private const Kinds CommonKinds = (Kinds)0xFF;

    /// <summary>Parts are shared, so each line of code can double a type. Past this size its parts are forgotten.</summary>
    private const int LargestSize = 20_000;

    private const int SmallIntCount = 256;

    private static readonly Atom[] CommonAtoms =
    [
        new KeywordAtom(Kinds.Null),
        new KeywordAtom(Kinds.False),
        new KeywordAtom(Kinds.True),
        new KeywordAtom(Kinds.Bool),
        IntAtom.Any,
        FloatAtom.Any,
        StringAtom.Any,
        new KeywordAtom(Kinds.Mixed),
    ];

    // Every union of the common atoms, without and with the docblock mark: `int|null` costs no allocation.
    private static readonly PhpType[] Common = BuildCommon();

    public static readonly PhpType Never = Common[0],
        Null = Common[(int)Kinds.Null],
        False = Common[(int)Kinds.False],
        True = Common[(int)Kinds.True],
        Bool = Common[(int)Kinds.Bool],
        Int = Common[(int)Kinds.Int],
        Float = Common[(int)Kinds.Float],
        String = Common[(int)Kinds.String],
        Mixed = Common[(int)Kinds.Mixed],
        Number = Common[(int)(Kinds.Int | Kinds.Float)],
        IntOrString = Common[(int)(Kinds.Int | Kinds.String)],
        Void = new KeywordAtom(Kinds.Void),
        Scalar = new KeywordAtom(Kinds.Scalar),
        Numeric = new KeywordAtom(Kinds.Numeric),
        ArrayKey = new KeywordAtom(Kinds.ArrayKey),
        Resource = new KeywordAtom(Kinds.Resource),
        NonNegativeInt = new IntAtom(0, long.MaxValue),
        PositiveInt = new IntAtom(1, long.MaxValue),
        NonEmptyString = new StringAtom(StringTraits.NonEmpty),
        NonFalsyString = new StringAtom(StringTraits.NonFalsy),
        NumericString = new StringAtom(StringTraits.Numeric),
        ClassString = ClassStringAtom.Any,
        Object = ObjectAtom.Any,
        Callable = new CallableAtom(Kinds.Callable),
        Closure = new CallableAtom(Kinds.Closure),
        Array = new ArrayAtom([], ArrayKey, Mixed),
        List = new ArrayAtom([], NonNegativeInt, Mixed, IsList: true),
        EmptyArray = new ArrayAtom([], Never, Never, IsList: true),
        Iterable = new IterableAtom(Mixed, Mixed);

    private static readonly PhpType[] SmallInts = [.. Enumerable.Range(0, SmallIntCount).Select(value => (PhpType)new IntAtom(value, value))];

    private readonly Atom[] _atoms;
    private int _hash;

    private PhpType(Atom[] atoms, TypeMarks marks, bool isCommon = false)
    {
        _atoms = atoms;
        Marks = marks;
        IsCommon = isCommon;
        foreach (Atom atom in atoms)
        {
            Kinds |= atom.Kind;
            IsOpen = IsOpen || atom.IsOpen;
            Size += atom.Size;
        }
    }

    private PhpType(PhpType other, TypeMarks marks) =>
        (_atoms, Marks, IsCommon, Kinds, IsOpen, Size) = (other._atoms, marks, other.IsCommon, other.Kinds, other.IsOpen, other.Size);

    public Seq<Atom> Atoms => _atoms;
    public Kinds Kinds { get; }
    public TypeMarks Marks { get; }

    /// <inheritdoc cref="Atom.IsOpen"/>
    public bool IsOpen { get; }

    /// <summary>Made only of unrefined common atoms, so that <see cref="Kinds"/> says all there is to say.</summary>
    internal bool IsCommon { get; }

    /// <inheritdoc cref="Atom.Size"/>
    internal int Size { get; }

    public Atom? Single => _atoms.Length == 1 ? _atoms[0] : null;
    public bool IsIntersection => Single is IntersectableAtom { Also.Count: > 0 };
    public bool IsNever => _atoms.Length == 0;
    public bool IsMixed => Kinds == Kinds.Mixed;
    public bool HasMixed => Has(Kinds.Mixed);
    public bool IsNullable => Has(Kinds.Null);
    public bool IsExcused => Is(TypeMarks.Excused);
    public bool IsDeduced => Is(TypeMarks.Deduced);
    public bool FromDocblock => Is(TypeMarks.FromDocblock);
    public long? IntValue => Single is IntAtom { IsLiteral: true } number ? number.Min : null;
    public string? StringValue => Single is ClassStringAtom name ? name.ExactName?.Text : (Single as StringAtom)?.Value;

    [return: NotNullIfNotNull(nameof(atom))]
    public static implicit operator PhpType?(Atom? atom) => atom is null ? null
        : IsCommonAtom(atom) ? Common[(int)atom.Kind]
        : Bounded(new PhpType([atom], TypeMarks.None));

    public static PhpType Of(bool value) => value ? True : False;

    public static PhpType Of(long value) => value is >= 0 and < SmallIntCount ? SmallInts[value] : new IntAtom(value, value);

    public static PhpType Of(double value) => new FloatAtom(value);

    public static PhpType Of(string value) => StringAtom.Of(value);

    public static PhpType Of(Name className, params PhpType[] arguments) => new InstanceAtom(className, arguments);

    public static PhpType Union(IEnumerable<PhpType> types)
    {
        var union = new UnionBuilder();
        foreach (PhpType type in types)
            union.Add(type);
        return union.Build();
    }

    public bool Has(Kinds kinds) => (Kinds & kinds) != 0;

    public bool IsOnly(Kinds kinds) => Kinds != 0 && (Kinds & ~kinds) == 0;

    public bool Is(TypeMarks mark) => (Marks & mark) != 0;

    public T? Find<T>()
        where T : Atom
    {
        foreach (Atom atom in _atoms)
            if (atom is T found)
                return found;
        return null;
    }

    /// <summary>The union. With a hierarchy, a class also absorbs its subclasses.</summary>
    public PhpType Or(PhpType other, IClassHierarchy? classes = null)
    {
        if (ReferenceEquals(this, other))
            return this;
        var union = new UnionBuilder(classes);
        union.Add(this);
        union.Add(other);
        return union.Build();
    }

    public PhpType Marked(TypeMarks marks) => WithMarks(Marks | marks);

    /// <summary>A part or a result of a deduced value is no more evident than the value.</summary>
    public PhpType TakenFrom(PhpType whole) =>
        IsNever
            ? this
            : Marked(
                whole.Marks
                    & (
                        !HasMixed ? TypeMarks.Deduced
                        : whole.HasMixed ? TypeMarks.Excused
                        : 0
                    )
            );

    public PhpType AsDeduced() => IsNever || HasMixed ? this : Marked(TypeMarks.Deduced);

    public PhpType Unmarked(TypeMarks marks) => WithMarks(Marks & ~marks);

    public PhpType WithMarks(TypeMarks marks) =>
        marks == Marks ? this
        : IsCommon && marks <= TypeMarks.FromDocblock ? OfCommon(Kinds, marks)
        : new PhpType(this, marks);

    public PhpType Only(Kinds kinds) => Without(~kinds);

    public PhpType Without(Kinds kinds) =>
        !Has(kinds) ? this
        : IsCommon ? OfCommon(Kinds & ~kinds, Marks)
        : Dropping(kinds);

    public PhpType Where(Predicate<Atom> keep)
    {
        Atom[] kept = System.Array.FindAll(_atoms, keep);
        return kept.Length == _atoms.Length ? this : FromNormal(kept, Marks);
    }

    /// <summary>Replaces each atom with a type, keeping the marks. Null leaves an atom as it is.</summary>
    public PhpType Map(Func<Atom, PhpType?> change)
    {
        if (_atoms is [var only])
            return change(only) is not { } other ? this
                : other.IsNever ? Never.WithMarks(Marks)
                : other.Marked(Marks);

        // Members that are only dropped leave a normal union, so merging starts with the first that is replaced.
        List<Atom>? kept = null;
        for (int i = 0; i < _atoms.Length; i++)
        {
            PhpType? changed = change(_atoms[i]);
            if (changed is null)
                kept?.Add(_atoms[i]);
            else if (changed.IsNever)
                kept ??= [.. _atoms.AsSpan(0, i)];
            else
                return MapFrom(i + 1, new UnionBuilder(kept ?? [.. _atoms.AsSpan(0, i)], changed), change);
        }
        return kept is null ? this : FromNormal(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(kept), Marks);
    }

    /// <summary>With each top-level template replaced by its bound: what operations on the value can rely on.</summary>
    public PhpType Erased()
    {
        Recursion.Guard();
        return !Has(Kinds.Template)
            ? this
            : Map(atom =>
                atom is not TemplateAtom template ? null
                : template.Also.Count == 0 ? template.Bound.Erased()
                : template
                    .Bound.Erased()
                    .Map(bound => template.Also.Aggregate(bound, (sum, side) => sum is InstanceAtom instance ? instance.And(side) : side))
            );
    }

    public bool Equals(PhpType? other)
    {
        if (other is null || Kinds != other.Kinds || _atoms.Length != other._atoms.Length)
            return false;
        if (_atoms == other._atoms)
            return true;
        Recursion.Guard();
        for (int i = 0; i < _atoms.Length; i++)
        {
            if (!_atoms[i].Equals(other._atoms[i]) && System.Array.IndexOf(other._atoms, _atoms[i]) < 0)
                return false;
        }
        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as PhpType);

    public override int GetHashCode()
    {
        if (_hash != 0)
            return _hash;
        Recursion.Guard();
        int hash = 1;
        foreach (Atom atom in _atoms)
            hash += atom.GetHashCode();
        return _hash = hash;
    }

    public override string ToString() => TypePrinter.Print(this);

    internal static PhpType OfCommon(Kinds kinds, TypeMarks marks) =>
        marks <= TypeMarks.FromDocblock ? Common[(int)kinds | ((int)marks << 8)] : new PhpType(Common[(int)kinds], marks);

    internal static PhpType FromNormal(ReadOnlySpan<Atom> atoms, TypeMarks marks)
    {
        Kinds kinds = Kinds.None;
        foreach (Atom atom in atoms)
        {
            if (!IsCommonAtom(atom))
                return Bounded(new PhpType(atoms is [var only] ? [only] : atoms.ToArray(), marks));
            kinds |= atom.Kind;
        }
        return OfCommon(kinds, marks);
    }

    private static bool IsCommonAtom(Atom atom) =>
        atom.Is(CommonKinds)
        && atom
            is KeywordAtom { Truth: Truth.Unknown }
                or FloatAtom { Value: null }
                or IntAtom { IsUnbounded: true, FromLiterals: false }
                or StringAtom { Traits: StringTraits.None };

    private static PhpType Bounded(PhpType type) => type.Size > LargestSize ? Widening.Flat(type).Marked(TypeMarks.Excused) : type;

    // Apart from Without, so that its quick ways out allocate no closure.
    private PhpType Dropping(Kinds kinds) => Where(atom => !atom.Is(kinds));

    private PhpType MapFrom(int start, UnionBuilder union, Func<Atom, PhpType?> change)
    {
        for (int i = start; i < _atoms.Length; i++)
        {
            if (change(_atoms[i]) is { } changed)
                union.Add(changed);
            else
                union.Add(_atoms[i]);
        }
        return union.Build().Marked(Marks);
    }

    private static PhpType[] BuildCommon()
    {
        var types = new PhpType[512];
        for (int mask = 0; mask < 256; mask++)
        {
            types[mask] = new PhpType(System.Array.FindAll(CommonAtoms, atom => atom.Is((Kinds)mask)), TypeMarks.None, isCommon: true);
            types[mask + 256] = new PhpType(types[mask], TypeMarks.FromDocblock);
        }
        return types;
    }
}
