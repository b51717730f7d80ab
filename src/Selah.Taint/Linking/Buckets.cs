namespace Selah.Taint;

/// <summary>Many short lists, numbered from 0, in two arrays. Each keeps the order in which it was filled, and may grow while it is read.</summary>
internal sealed class Buckets<T>
    where T : struct
{
    private (int First, int Last)[] _ends = new (int, int)[64];

    // The first entry is never used, so that 0 ends a list.
    private (T Item, int Next)[] _entries = new (T, int)[64];
    private int _count = 1;

    public Enumerator this[int bucket] => new(this, bucket < _ends.Length ? _ends[bucket].First : 0);

    public void Add(int bucket, T item)
    {
        if (bucket >= _ends.Length)
            Array.Resize(ref _ends, Math.Max(bucket + 1, 2 * _ends.Length));
        if (_count == _entries.Length)
            Array.Resize(ref _entries, 2 * _count);
        _entries[_count].Item = item;
        ref (int First, int Last) ends = ref _ends[bucket];
        if (ends.First == 0)
            ends.First = _count;
        else
            _entries[ends.Last].Next = _count;
        ends.Last = _count++;
    }

    public struct Enumerator(Buckets<T> owner, int first)
    {
        private int _at;

        public readonly T Current => owner._entries[_at].Item;

        public readonly Enumerator GetEnumerator() => this;

        public bool MoveNext() => (_at = _at == 0 ? first : owner._entries[_at].Next) != 0;
    }
}
