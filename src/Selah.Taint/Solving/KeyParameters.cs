using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Keeps the entries of a registry apart across <c>set($name, $value)</c> and <c>get($name)</c>. A function's key parameter is the one
/// of its first two that it uses as the key of an array, or passes on as another function's key.
/// </summary>
internal sealed class KeyParameters(FileFlows[] files, Links links)
{
    private const int MostForwardings = 4;
    private readonly Dictionary<(InFile, int), int> _found = [];

    /// <summary>As an argument of a call: the key that the caller was itself given.</summary>
    public static Key Forwarded => new(1);

    /// <summary>How a call records an argument that is its own function's parameter.</summary>
    public static Key OfParameter(int index) => new((ulong)index + 1);

    /// <summary>An exact key, <see cref="Forwarded"/>, or the default if it is not known.</summary>
    public Key PassedBy(InFile call)
    {
        Key key = Argument(call, MostForwardings);
        if (key == default || PathKeys.IsExact(key))
            return key;
        return key == OfParameter(Of(call with { Number = files[call.File].Calls[call.Number].Function }, MostForwardings)) ? Forwarded : default;
    }

    private Key Argument(InFile call, int forwardings)
    {
        Recursion.Guard();
        ref readonly PackedCall packed = ref files[call.File].Calls[call.Number];
        if ((packed.FirstKey == default && packed.SecondKey == default) || links.CalleeOf(call) is not { } callee)
            return default;
        return Of(callee, forwardings) switch
        {
            0 => packed.FirstKey,
            1 => packed.SecondKey,
            _ => default,
        };
    }

    private int Of(InFile function, int forwardings)
    {
        FileFlows file = files[function.File];
        int parameter = file.Functions[function.Number].KeyParameter;
        if (parameter >= 0 || forwardings == 0)
            return parameter;
        if (_found.TryGetValue((function, forwardings), out parameter))
            return parameter;
        parameter = -1;
        for (
            int i = file.Functions[function.Number].FirstCall;
            parameter < 0 && i < file.Calls.Length && file.Calls[i].Function == function.Number;
            i++
        )
        {
            if (Argument(function with { Number = i }, forwardings - 1) is var key && !PathKeys.IsExact(key))
                parameter = (int)key.Value - 1;
        }
        return _found[(function, forwardings)] = parameter;
    }
}
