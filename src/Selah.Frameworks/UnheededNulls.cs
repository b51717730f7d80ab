using Selah.Types;

namespace Selah.Frameworks;

internal static class UnheededNulls
{
    /// <summary>It may be null, so no test of it is needless, but a use without one is no finding.</summary>
    public static PhpType OrUnheededNull(this PhpType type) => type.Or(PhpType.Null).Marked(TypeMarks.IgnoreNull | TypeMarks.FromDocblock);
}
