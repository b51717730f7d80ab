using System.Runtime.CompilerServices;

namespace Selah.Syntax;

public static class Recursion
{
    /// <summary>
    /// Throws if the stack is nearly used up. An overflow would end the process, where an exception is a fault of one file.
    /// Every cycle of calls passes through this; a test reads the call graph to make sure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Guard() => RuntimeHelpers.EnsureSufficientExecutionStack();
}
