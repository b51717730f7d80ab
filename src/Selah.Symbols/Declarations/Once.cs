namespace Selah.Symbols;

/// <summary>
/// Lazy values without locks. Each is a pure function of frozen data, so threads that race compute the same thing,
/// and all go on with the first to be published.
/// </summary>
internal static class Once
{
    public static T Publish<T>(ref T? slot, T value)
        where T : class => Interlocked.CompareExchange(ref slot, value, null) ?? value;
}
