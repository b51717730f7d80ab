using System.Runtime.CompilerServices;

namespace Selah.Syntax;

public static class Recursion
{
    // The complement of the lowest address at which this thread has been seen to have room, so that it starts above them all.
    [ThreadStatic]
    private static nuint deepest;

    /// <summary>
    /// Throws if the stack is nearly used up. An overflow would end the process, where an exception is a fault of one file.
    /// Every cycle of calls passes through this; a test reads the call graph to make sure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Guard()
    {
        Unsafe.SkipInit(out byte local);
        var depth = ~(nuint)Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref local);
        if (depth > deepest)
            Descend(depth);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Descend(nuint depth)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        deepest = depth;
    }
}
