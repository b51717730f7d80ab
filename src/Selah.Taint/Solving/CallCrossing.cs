using System.Numerics;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Carries passages across one call. A callee speaks of its parameters, and its caller of what it passes for them.</summary>
internal readonly struct CallCrossing(ProgramGraph graph, int call)
{
    /// <summary>Text and decoded data are no instances of the project's classes, and what a library makes of input is no service.</summary>
    public bool Accepts(in Passage argument, int index)
    {
        if (argument is not { Put: null, Remainder: not Remainder.Intact })
            return true;
        PackedFunction callee = graph.Functions[graph.Calls[call].Callee].Rows;
        return argument.Opacity == Opacity.Any
            ? index != Ports.This || !callee.Traits.HasFlag(BodyTraits.OfService)
            : (callee.Instances & Ports.Bit(index)) == 0;
    }

    /// <summary>An argument as the callee gets it, with what this call makes known of the parameters that it cares about.</summary>
    public Passage Enter(in Passage argument)
    {
        Passage inside = argument;
        inside.LeaveFunction();
        inside.IsFromCaller = true;
        for (ulong left = graph.Functions[graph.Calls[call].Callee].Tested; left != 0 && inside.Doubt != Doubt.Crowded; left &= left - 1)
        {
            int subject = BitOperations.TrailingZeroCount(left);
            Key key = subject == Premises.Receiver ? Receiver(argument.Premises) : graph.Passed(call, subject);
            if (subject != Premises.Receiver && PathKeys.ParameterOf(key) is { } own)
                key = Premises.About(argument.Premises, own);
            else if (subject != Premises.Receiver && PathKeys.IsLocal(key))
                key = argument.KeyIn(key);
            if (key != default)
                inside.Premises = new Premises(subject, key, isDenied: false, inside.Premises);
        }
        return inside;
    }

    /// <summary>What started inside the callee, as it arrives at this call.</summary>
    public bool Return(in Passage output, out Passage arrived)
    {
        arrived = output with { Premises = null, Carrying = default, Put = KeyPath.Map(output.Put, this, static (key, self) => self.Returned(key)) };
        return Grant(output.Premises, ref arrived);
    }

    /// <summary>Does to an argument what a line of the callee's summary says.</summary>
    public bool Replay(in Passage line, ref Passage value)
    {
        Span<Key> buffer = stackalloc Key[Passage.Longest];
        (Key, Key) carrying = value.Carrying;
        foreach (Key key in KeyPath.Reversed(line.Taken, buffer))
            if (!value.Read(Translate(key), graph.Heritage))
                return false;
        if (!Grant(line.Premises, ref value) || !KillAll(line.Skipped, ref value))
            return false;
        if (line.Remainder != Remainder.Intact && !(value.Collapse(line.Remainder, line.Opacity) && KillAll(line.Spared, ref value)))
            return false;
        foreach (Key key in KeyPath.Reversed(line.Put, buffer))
            if (!value.Wrap(Placed(key)))
                return false;
        value.Carrying = carrying;
        value.Doubt = value.Doubt == Doubt.None || line.Doubt == Doubt.Crowded ? line.Doubt : value.Doubt;
        value.Freshness = line.Freshness < value.Freshness ? line.Freshness : value.Freshness;
        return true;
    }

    private static bool KillAll(KeyPath? keys, ref Passage value)
    {
        for (; keys is not null; keys = keys.Rest)
            if (!value.Kill(keys.First))
                return false;
        return true;
    }

    private Key Translate(Key key) => PathKeys.ParameterOf(key) is { } parameter ? PathKeys.AsSortOf(graph.Passed(call, parameter), key) : key;

    private Key Placed(Key key) => PathKeys.ParameterOf(key) is { } parameter ? PathKeys.Named(graph.Passed(call, parameter), key) : key;

    private Key Returned(Key key) => Placed(key) is var placed && PathKeys.IsLocal(placed) ? PathKeys.Unnamed(placed) : placed;

    private Key Receiver(Premises? known)
    {
        Key declared = graph.ReceiverOf(call),
            given = graph.Calls[call].Rows.IsOnThis ? Premises.About(known, Premises.Receiver) : default;
        return given != default && graph.Heritage.IsA(given, declared) ? given : declared;
    }

    /// <summary>Tests the callee's premises against this call. Those about what the caller only passes on become its own.</summary>
    private bool Grant(Premises? claims, ref Passage value)
    {
        for (; claims is not null; claims = claims.Rest)
        {
            int? subject = claims.Subject;
            if (subject == Premises.Receiver)
            {
                if (graph.ReceiverOf(call) is var declared && declared != default && !graph.Heritage.Related(declared).Contains(claims.Key))
                    return false;
                subject = graph.Calls[call].Rows.IsOnThis ? subject : null;
            }
            else if (subject != Premises.List)
            {
                Key passed = graph.Passed(call, claims.Subject);
                subject = PathKeys.ParameterOf(passed);
                if (subject is null && passed != default && !Premises.Allows(passed, claims.Key, claims.IsDenied))
                    return false;
                if (claims.Key == PathKeys.SomeElement && PathKeys.SaysSomething(passed))
                    value.Lower(Doubt.Unnamed);
            }
            if (subject is not null && !Premises.Add(ref value.Premises, subject.Value, claims.Key, claims.IsDenied, graph.Heritage))
                return false;
        }
        return true;
    }
}
