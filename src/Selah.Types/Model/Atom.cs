using Selah.Syntax;

namespace Selah.Types;

/// <summary>One bit for each sort of union member, so that most questions about a type are one mask test.</summary>
[Flags]
public enum Kinds
{
    None = 0,
    Null = 1,
    False = 1 << 1,
    True = 1 << 2,
    Bool = 1 << 3,
    Int = 1 << 4,
    Float = 1 << 5,
    String = 1 << 6,
    Mixed = 1 << 7,
    ClassString = 1 << 8,
    ArrayKey = 1 << 9,
    Numeric = 1 << 10,
    Scalar = 1 << 11,
    Array = 1 << 12,
    Iterable = 1 << 13,
    Instance = 1 << 14,
    Object = 1 << 15,
    Closure = 1 << 16,
    Callable = 1 << 17,
    Resource = 1 << 18,
    ClosedResource = 1 << 19,
    Void = 1 << 20,
    Template = 1 << 21,
    Derived = 1 << 22,

    AnyBool = False | True | Bool,
    AnyString = String | ClassString,
    AnyNumber = Int | Float | Numeric,
    AnyKey = Int | AnyString | ArrayKey,
    AnyScalar = AnyBool | AnyNumber | AnyKey | Scalar,
    AnyObject = Instance | Object | Closure,
}

/// <summary>One member of a union.</summary>
public abstract record Atom(Kinds Kind)
{
    /// <summary>Holds a template, <c>static</c> or a derived type, so that substitution may change it.</summary>
    public virtual bool IsOpen => false;

    /// <summary>How many atoms it has when written out.</summary>
    internal virtual int Size => 1;

    public bool Is(Kinds kinds) => (Kind & kinds) != 0;

    public sealed override string ToString() => TypePrinter.Print(this);

    private protected static bool IsOpenPart(Atom part)
    {
        Recursion.Guard();
        return part.IsOpen;
    }
}

/// <summary>What a condition has shown about a value whose type is too wide to split.</summary>
public enum Truth : byte
{
    Unknown,
    Truthy,
    Falsy,
    NotNull,
}

/// <summary>A type that is just its keyword.</summary>
public sealed record KeywordAtom(Kinds Kind, Truth Truth = Truth.Unknown) : Atom(Kind);

/// <summary>Every int is a range: a literal is a range of one, and <c>int</c> is the widest.</summary>
public sealed record IntAtom(long Min, long Max, bool FromLiterals = false) : Atom(Kinds.Int)
{
    public static readonly IntAtom Any = new(long.MinValue, long.MaxValue);

    public bool IsLiteral => Min == Max;
    public bool IsUnbounded => Min == long.MinValue && Max == long.MaxValue;

    public bool Contains(long value) => value >= Min && value <= Max;
}

public sealed record FloatAtom(double? Value) : Atom(Kinds.Float)
{
    public static readonly FloatAtom Any = new((double?)null);
}
