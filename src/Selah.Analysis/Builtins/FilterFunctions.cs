using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>filter_var</c> and <c>filter_input</c>, by their filter, flags and options.</summary>
internal static class FilterFunctions
{
    private const long Int = 257,
        Bool = 258,
        Float = 259,
        Url = 273,
        Domain = 277,
        Unsafe = 516,
        Callback = 1024;
    private const long RequireArray = 1 << 24,
        ForceArray = 1 << 26,
        NullOnFailure = 1 << 27;

    public static readonly Provider[] Providers = [new("filter_var", args => Result(args, at: 1)), new("filter_input", args => Result(args, at: 2))];

    /// <param name="at">The position of the filter.</param>
    private static PhpType? Result(Args args, int at)
    {
        ArrayAtom? settings = args.ArrayAt(at + 1),
            options = settings?.Find(ArrayKey.Of("options"))?.Type.Find<ArrayAtom>();
        long? filter = args[at] is null ? Unsafe : args[at]!.IntValue;
        long? flags =
            args[at + 1] is null ? 0
            : settings is null ? args[at + 1]!.IntValue
            : settings.Find(ArrayKey.Of("flags")) is { } given ? given.Type.IntValue
            : settings.IsSealed ? 0
            : null;
        if (filter is null or Callback || flags is null)
            return null;

        PhpType? Option(string key) => options?.Find(ArrayKey.Of(key))?.Type;
        PhpType valid = filter switch
        {
            Int
                when (Option("min_range")?.IntValue ?? long.MinValue) is var min
                    && (Option("max_range")?.IntValue ?? long.MaxValue) is var max
                    && min <= max => new IntAtom(min, max),
            Int => PhpType.Int,
            Bool => PhpType.Bool,
            Float => PhpType.Float,
            >= Url and < Domain => PhpType.NonFalsyString,
            _ => PhpType.String,
        };
        bool nullOnFailure = (flags & NullOnFailure) != 0;
        if (nullOnFailure && Option("default") is not null)
            args.C.Report(IssueKind.RedundantFlag, args.Site.NameSpan, "With a default, FILTER_NULL_ON_FAILURE has no effect");
        PhpType failure = Option("default") ?? (nullOnFailure ? PhpType.Null : PhpType.False),
            result = valid.Or(failure);
        if ((flags & (RequireArray | ForceArray)) != 0)
            result = ((PhpType)ArrayAtom.Of(PhpType.ArrayKey, result)).Or((flags & ForceArray) != 0 ? PhpType.Never : failure);
        return args.Name == "filter_var" ? result : result.Or(Option("default") ?? (nullOnFailure ? PhpType.False : PhpType.Null));
    }
}
