namespace Selah.Taint;

/// <summary>The filters of <c>filter_var</c>, by the values of their constants.</summary>
internal static class Filters
{
    private const long Int = 257,
        Bool = 258,
        Float = 259,
        Email = 274,
        Ip = 275,
        Mac = 276;
    private const long String = 513,
        Encoded = 514,
        SpecialChars = 515,
        Digits = 519,
        Decimal = 520,
        FullSpecialChars = 522,
        Slashes = 523;

    public static bool Validates(long filter) => filter is Int or Float or Email or Ip or Mac;

    public static ulong RemovedBy(long? filter) =>
        filter switch
        {
            Int or Bool or Float or Digits or Decimal => ~TaintKinds.OfNumbers,
            Ip => ~TaintKinds.Ssrf,
            Mac => TaintKinds.All,
            Email => TaintKinds.Header,
            String or Encoded or SpecialChars or FullSpecialChars => TaintKinds.Html | TaintKinds.HasQuotes,
            Slashes => TaintKinds.SqlSyntax,
            _ => 0,
        };
}
