namespace Selah.Taint;

/// <summary>Items that several threads add and that never move. Their numbers depend on the threads, so nothing may go by their order.</summary>
internal sealed class Arena<T>
    where T : struct
{
    private const int Shift = 10,
        Mask = (1 << Shift) - 1;

    private readonly Lock _gate = new();
    private T[][] _blocks = new T[16][];

    /// <summary>Above every number that has been given out.</summary>
    public int Limit { get; private set; }

    public ref T this[int number] => ref _blocks[number >> Shift][number & Mask];

    /// <summary>The number of a new item.</summary>
    /// <param name="cursor">The calling thread's own, which starts at 0.</param>
    public int Add(ref int cursor)
    {
        if ((cursor & Mask) == 0)
            cursor = AddBlock();
        return cursor++;
    }

    private int AddBlock()
    {
        var block = new T[Mask + 1];
        lock (_gate)
        {
            if (Limit >> Shift == _blocks.Length)
                _blocks = [.. _blocks, .. new T[_blocks.Length][]];
            _blocks[Limit >> Shift] = block;
            Limit += block.Length;
            return Limit - block.Length;
        }
    }
}
