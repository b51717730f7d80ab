using System.Diagnostics;

namespace Selah.Types;

/// <summary>
/// Every array type: known fields, then any number of further entries. <c>array&lt;K, V&gt;</c> has no fields; a sealed
/// shape has <c>never</c> for the rest; the empty array has neither. A list's fields are keyed 0, 1, 2, ... in order.
/// </summary>
public sealed record ArrayAtom(Seq<Field> Fields, PhpType RestKey, PhpType RestValue, bool IsList = false, bool HasEntry = false) : Atom(Kinds.Array)
{
    public static readonly ArrayAtom Empty = new([], PhpType.Never, PhpType.Never, IsList: true);

    /// <summary>A changed copy is no longer the sum of the same variants.</summary>
    private ArrayAtom(ArrayAtom other)
        : base(other) =>
        (Fields, RestKey, RestValue, IsList, HasEntry, IsCallable, MappedClass) = (
            other.Fields,
            other.RestKey,
            other.RestValue,
            other.IsList,
            other.HasEntry,
            other.IsCallable,
            other.MappedClass
        );

    /// <summary>
    /// The shapes that this one is the union of, if a tag or a key tells them apart; see <see cref="TaggedShapes"/>. The fields cover
    /// them all, so a rule that ignores the variants is still right, only less precise.
    /// </summary>
    public Seq<ArrayAtom> Variants { get; init; }

    /// <summary>A <c>callable-array</c>.</summary>
    public bool IsCallable { get; init; }

    /// <summary>In a <c>class-string-map</c>, the template that stands for the class in each key and in its value.</summary>
    public TemplateAtom? MappedClass { get; init; }

    public bool IsSealed => RestValue.IsNever;
    public bool IsShape => Fields.Count > 0;
    public bool IsEmpty => !IsShape && IsSealed;
    public bool IsNonEmpty => MinCount > 0;
    public int MaxCount => IsSealed ? Fields.Count : int.MaxValue;

    public int MinCount
    {
        get
        {
            int required = 0;
            foreach (Field each in Fields)
                required += each.IsOptional ? 0 : 1;
            return Math.Max(required, HasEntry ? 1 : 0);
        }
    }

    public override bool IsOpen
    {
        get
        {
            foreach (Field each in Fields)
                if (each.Type.IsOpen)
                    return true;
            return RestKey.IsOpen || RestValue.IsOpen;
        }
    }

    internal override int Size
    {
        get
        {
            int size = 1 + RestValue.Size;
            foreach (Field each in Fields)
                size += each.Type.Size;
            return size;
        }
    }

    public PhpType Keys
    {
        get
        {
            if (!IsShape)
                return RestKey;
            if (IsList && !IsSealed)
                return PhpType.NonNegativeInt;
            var keys = new UnionBuilder();
            foreach (Field each in Fields)
                keys.Add(each.Key.Atom);
            keys.Add(RestKey);
            return keys.Build();
        }
    }

    /// <summary>The keys, with those of a list as one range.</summary>
    public PhpType KeyRange => !IsList ? Keys : (IsShape && IsSealed ? new IntAtom(0, Fields.Count - 1) : Keys).Marked(TypeMarks.ListKey);

    public PhpType Values
    {
        get
        {
            if (!IsShape)
                return RestValue;
            var values = new UnionBuilder();
            foreach (Field each in Fields)
                values.Add(each.Type);
            values.Add(RestValue);
            return values.Build();
        }
    }

    public static ArrayAtom Of(PhpType key, PhpType value, bool nonEmpty = false) =>
        value.IsNever || key.IsNever ? Empty : new([], key, value, HasEntry: nonEmpty);

    public static ArrayAtom ListOf(PhpType value, bool nonEmpty = false) =>
        value.IsNever ? Empty : new([], PhpType.NonNegativeInt, value, IsList: true, nonEmpty);

    /// <summary>A sealed shape, which is a list if its keys make it one.</summary>
    public static ArrayAtom Shape(Seq<Field> fields) => new(fields, PhpType.Never, PhpType.Never, AreListKeys(fields));

    public static ArrayAtom Tuple(IEnumerable<PhpType> items) => Shape(items.Select((item, index) => new Field(new ArrayKey(index), item)).ToArray());

    public static bool AreListKeys(Seq<Field> fields)
    {
        for (int i = 0; i < fields.Count; i++)
        {
            if (fields[i].Key != new ArrayKey(i) || (i > 0 && fields[i - 1].IsOptional && !fields[i].IsOptional))
                return false;
        }
        return true;
    }

    public int IndexOf(ArrayKey key)
    {
        ReadOnlySpan<Field> fields = Fields.Span;
        for (int i = 0; i < fields.Length; i++)
            if (fields[i].Key == key)
                return i;
        return -1;
    }

    public Field? Find(ArrayKey key) => IndexOf(key) is >= 0 and int index ? Fields[index] : null;

    /// <summary>The same entries with the fields forgotten.</summary>
    public ArrayAtom Unshaped() =>
        !IsShape ? this
        : IsList ? ListOf(Values, IsNonEmpty)
        : Of(Keys, Values, IsNonEmpty);

    public ArrayAtom MapValues(Func<PhpType, PhpType> change) =>
        this with
        {
            Fields = Fields.Map(field => field with { Type = change(field.Type) }),
            RestValue = IsSealed ? RestValue : change(RestValue),
        };

    /// <summary>Replaces or adds a field, and leaves the rest, list-ness included, to the caller.</summary>
    public ArrayAtom WithField(Field field)
    {
        Debug.Assert(Fields.DistinctBy(each => each.Key).Count() == Fields.Count, "A shape has each key once.");
        int index = IndexOf(field.Key);
        Field[] fields = index < 0 ? [.. Fields.Span, field] : Fields.Span.ToArray();
        if (index >= 0)
            fields[index] = field;
        return this with { Fields = fields, HasEntry = HasEntry && field.IsOptional };
    }
}
