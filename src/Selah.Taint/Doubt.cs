namespace Selah.Taint;

/// <summary>Why a flow is of low confidence.</summary>
public enum Doubt : byte
{
    None,
    Defused,
    OwnClient,
    Setting,
    Server,
    Unseen,
    NotHtml,
    Segment,
    HostTested,
    StackTrace,
    Repeated,
}

internal static class Doubts
{
    public static string? Reason(this Doubt doubt) =>
        doubt switch
        {
            Doubt.Defused => "the sink's own API defuses the value",
            Doubt.OwnClient => "the value goes back only to the client that sent it",
            Doubt.Setting => "the value is a setting",
            Doubt.Server => "the value comes from a server that the application calls",
            Doubt.Unseen => "the value passes through code that is not installed or not known",
            Doubt.NotHtml => "the response is not sent as HTML",
            Doubt.Segment => "a segment of a route cannot hold a slash",
            Doubt.HostTested => "the URL's host is tested on the way",
            Doubt.StackTrace => "a stack trace holds input only if some call in it was given input",
            Doubt.Repeated => "the same value reaches many places, and mending the nearest ones at their source mends this one",
            _ => null,
        };
}
