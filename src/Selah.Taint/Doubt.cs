namespace Selah.Taint;

/// <summary>Why a flow is of low confidence.</summary>
public enum Doubt : byte
{
    None,
    Defused,
    OwnClient,
    Setting,
    Server,
    Session,
    Decrypted,
    Unseen,
    NotHtml,
    Segment,
    HostTested,
    StackTrace,
    OwnScript,
    Repeated,
    Crowded,
    Long,
    Unnamed,
    Matched,
}

internal static class Doubts
{
    /// <summary>The kinds of a source that this reason is about.</summary>
    public static ulong Concerns(this Doubt doubt) =>
        doubt switch
        {
            Doubt.OwnClient => TaintKinds.Html | TaintKinds.HasQuotes | TaintKinds.Header | TaintKinds.Cookie,
            Doubt.Setting => TaintKinds.Path | TaintKinds.Host | TaintKinds.Ldap | TaintKinds.Callable | TaintKinds.Unserialize,
            Doubt.Segment => TaintKinds.Path | TaintKinds.Redirect,
            Doubt.OwnScript => TaintKinds.Path,
            Doubt.NotHtml => TaintKinds.Html | TaintKinds.HasQuotes,
            Doubt.HostTested => TaintKinds.Host | TaintKinds.File,
            _ => TaintKinds.All,
        };

    public static string? Reason(this Doubt doubt) =>
        doubt switch
        {
            Doubt.Defused => "the sink's own API defuses the value",
            Doubt.OwnClient => "the value goes back only to the client that sent it",
            Doubt.Setting => "a stored path, address, class name or serialised value is mostly a setting, or was written by the application",
            Doubt.Server => "the value comes from a server that the application calls",
            Doubt.Session => "nothing is seen to put input into this entry of the session",
            Doubt.Decrypted => "decrypted text need not be a secret",
            Doubt.Unseen => "the value passes through code that is not installed or not known",
            Doubt.NotHtml => "the response is declared or encoded as something other than HTML",
            Doubt.Segment => "a segment of a route, a host or the name of an upload cannot hold a slash",
            Doubt.HostTested => "the URL's host is tested on the way",
            Doubt.StackTrace => "a stack trace holds input only if some call in it was given input",
            Doubt.OwnScript => "a path made from the script's own name is mostly made on the command line",
            Doubt.Repeated => "the same value reaches many places, and mending the nearest ones at their source mends this one",
            Doubt.Crowded => "so many keys pass through one place on the way that they are no longer told apart",
            Doubt.Unnamed => "the value was stored under a key that is not known, and is read by a fixed one",
            Doubt.Matched => "the value has matched a pattern that is not a constant",
            Doubt.Long => "the way is so long that something on it most likely checks or replaces the value",
            _ => null,
        };
}
