namespace Selah.Types;

/// <summary>The type of an array built entry by entry: a literal, a spread, a merge.</summary>
public sealed class ArrayBuilder
{
    public const int MostFields = 100;
    private const int MostChoices = 8;

    private readonly List<Field> _fields = [];
    private readonly Dictionary<ArrayKey, int> _positions = [];
    private UnionBuilder _restKeys,
        _restValues;
    private long? _nextIndex = 0;
    private int _leastCount;
    private bool _isList = true,
        _hasEntry,
        _isShape = true;

    /// <summary>The largest int is taken, so that appending is an error.</summary>
    public bool IsFull => Has(new ArrayKey(long.MaxValue));

    public bool Has(ArrayKey key) => _positions.ContainsKey(key);

    public void Append(PhpType value, bool optional = false)
    {
        if (_nextIndex is { } index)
        {
            Set(new Field(new ArrayKey(index), value, optional));
            if (optional)
                _nextIndex = null;
        }
        else
        {
            MayLandOnOptional(value, before: long.MaxValue);
            AddRest(_isList ? PhpType.NonNegativeInt : PhpType.Int, value, !optional);
        }
    }

    public void Add(PhpType key, PhpType value)
    {
        if (ArrayKey.Of(key) is { } known)
            Set(new Field(known, value));
        else if (key.Atoms.Count is > 1 and <= MostChoices && key.Atoms.All(atom => ArrayKey.Of(atom) is { IsInt: false }))
        {
            foreach (Atom choice in key.Atoms)
                Set(new Field(ArrayKey.Of(choice)!.Value, value, true));
            _hasEntry = true;
        }
        else
        {
            (_isList, _isShape) = (false, false);
            AddRest(key, value, certain: true);
        }
    }

    public void Set(Field field)
    {
        if (_positions.TryGetValue(field.Key, out int position))
        {
            Field old = _fields[position];
            _fields[position] = field.IsOptional ? old with { Type = old.Type.Or(field.Type) } : field;
            return;
        }
        _isList &= field.Key.IsInt && field.Key.Number == _nextIndex;
        _positions[field.Key] = _fields.Count;
        _fields.Add(field);
        if (field.Key.IsInt && field.Key.Number >= _nextIndex)
            _nextIndex = field.Key.Number == long.MaxValue ? null : field.Key.Number + 1;
    }

    /// <summary>As <c>...</c> and <c>array_merge</c> do it: string keys overwrite, int keys are renumbered.</summary>
    public void Spread(ArrayAtom array)
    {
        bool aligned = array.IsList && _nextIndex is not null;
        long first = _nextIndex ?? 0;
        foreach (Field field in array.Fields)
        {
            if (!field.Key.IsInt)
                Set(field);
            else if (aligned)
                Set(field with { Key = new ArrayKey(first + field.Key.Number) });
            else
                Append(field.Type, field.IsOptional);
        }
        if (array.Fields.Any(field => field is { IsOptional: true, Key.IsInt: true }))
            _nextIndex = null;
        _hasEntry |= array.IsNonEmpty;
        _leastCount += array.MinCount;
        if (array.IsSealed)
            return;
        MayLandOnOptional(array.RestValue, before: aligned ? first : long.MaxValue);
        PhpType keys = array.RestKey.Erased();
        if (!keys.IsOnly(Kinds.Int))
        {
            _isList = false;
            for (int i = 0; i < _fields.Count; i++)
            {
                if (!_fields[i].Key.IsInt && array.IndexOf(_fields[i].Key) < 0)
                    _fields[i] = _fields[i] with { Type = _fields[i].Type.Or(array.RestValue) };
            }
        }
        AddRest(
            array.RestKey.Map(atom => atom is IntAtom range ? (_isList || range.Min >= 0 ? PhpType.NonNegativeInt : PhpType.Int) : null),
            array.RestValue,
            certain: false
        );
    }

    public ArrayAtom Build()
    {
        PhpType values = _restValues.Build(),
            keys = values.IsNever ? values
            : _isList ? PhpType.NonNegativeInt
            : _restKeys.Build();
        var array = new ArrayAtom(_fields.ToArray(), keys, values, _isList, _hasEntry && _fields.TrueForAll(field => field.IsOptional));
        if (_isList && _leastCount > 1 && Counts.AtLeast(array, _leastCount).Single is ArrayAtom longer)
            array = longer;
        return _isShape && _fields.Count <= MostFields ? array : array.Unshaped();
    }

    /// <summary>Any optional position may be the first free one.</summary>
    private void MayLandOnOptional(PhpType value, long before)
    {
        for (int i = 0; i < _fields.Count; i++)
            if (_fields[i] is { IsOptional: true, Key.IsInt: true } open && open.Key.Number < before)
                _fields[i] = open with { Type = open.Type.Or(value) };
    }

    private void AddRest(PhpType key, PhpType value, bool certain)
    {
        _restKeys.Add(key);
        _restValues.Add(value);
        _hasEntry |= certain;
        if (!key.IsOnly(Kinds.AnyString))
            _nextIndex = null;
    }
}
