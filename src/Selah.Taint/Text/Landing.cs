namespace Selah.Taint;

/// <summary>Where in a longer text a value lands, as far as the constant parts before it show.</summary>
[Flags]
internal enum Landing
{
    Anywhere = 0,

    /// <summary>In a URL, past its host.</summary>
    AfterHost = 1,

    /// <summary>After the slash that starts a URL, where a second one would name a host.</summary>
    AfterSlash = 2,

    /// <summary>In a URL that is fetched over HTTP, and so is no file.</summary>
    Remote = 4,

    /// <summary>Between two quotes.</summary>
    Quoted = 8,

    /// <summary>In SQL, outside quotes.</summary>
    BareSql = 16,
    HtmlText = 32,
    DoubleQuotedAttribute = 64,
    SingleQuotedAttribute = 128,

    /// <summary>In an attribute without quotes, or in an event handler: escaping for HTML does not help.</summary>
    BareAttribute = 256,

    /// <summary>In a script, outside its strings.</summary>
    Script = 512,
}

internal static class Landings
{
    /// <summary>The kinds that a text with these can have, wherever it has landed.</summary>
    public static ulong OnceLanded(ulong kinds) =>
        kinds
        | ((kinds & TaintKinds.BareSql) != 0 ? TaintKinds.SqlSyntax : 0)
        | ((kinds & TaintKinds.BareHtml) != 0 ? TaintKinds.Tags : 0)
        | ((kinds & TaintKinds.HasQuotes) != 0 ? TaintKinds.Quotes | TaintKinds.BrokenOut : 0);

    public static KindChange Change(this Landing landing)
    {
        bool Is(Landing place) => (landing & place) != 0;
        ulong kept = ~(
            (Is(Landing.AfterHost) ? TaintKinds.Host : 0)
            | (Is(Landing.AfterSlash) ? TaintKinds.Scheme | TaintKinds.Ssrf : 0)
            | (Is(Landing.Remote) ? TaintKinds.Path : 0)
            | (Is(Landing.Quoted) ? TaintKinds.BareSql | TaintKinds.BareHtml : 0)
        );
        const ulong quotes = TaintKinds.Quotes | TaintKinds.DoubleQuotes;
        ulong placed = kept & ~quotes & ~TaintKinds.BareHtml;
        return Is(Landing.BareSql) ? new(kept, TaintKinds.SqlSyntax, TaintKinds.BareSql)
            // Quotes do nothing in text. Beside tags they are still reported, as Psalm does.
            : Is(Landing.HtmlText) ? new(placed, TaintKinds.Quotes, TaintKinds.TagsAndQuotes)
            : Is(Landing.DoubleQuotedAttribute) ? new(placed, TaintKinds.BrokenOut, TaintKinds.DoubleQuotes)
            : Is(Landing.SingleQuotedAttribute) ? new(placed, TaintKinds.BrokenOut, TaintKinds.Quotes)
            : Is(Landing.BareAttribute) ? new(kept, TaintKinds.Tags, TaintKinds.BareHtml)
            // JSON is a script's own escaping, and all else is code there.
            : Is(Landing.Script) ? new(placed & ~TaintKinds.Html, TaintKinds.Tags, TaintKinds.BareHtml)
            : new(kept);
    }
}
