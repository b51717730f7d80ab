using Selah.Syntax;

namespace Selah.Types;

/// <summary>Where inside two compound types the first one stops fitting the second.</summary>
public static class Difference
{
    /// <summary>A clause to end a message with; null where the types differ at the top.</summary>
    public static string? Between(PhpType given, PhpType wanted, Subtyping subtyping) =>
        Inside(given, wanted, "", subtyping) is { } found ? $": {found}" : null;

    private static string? Inside(PhpType given, PhpType wanted, string path, Subtyping subtyping)
    {
        Recursion.Guard();
        if (given.Find<ArrayAtom>() is not { } have || wanted.Find<ArrayAtom>() is not { } want)
            return null;
        foreach (Field field in want.Fields)
        {
            Field? own = have.Find(field.Key);
            if (!field.IsOptional && (own?.IsOptional ?? have.IsShape))
                return $"key {path}[{field.Key.Atom}] {(own is null && have.IsSealed ? "is" : "may be")} missing";
            if (own is not null && At(own.Value.Type, field.Type, $"{path}[{field.Key.Atom}]") is { } found)
                return found;
        }
        foreach (Field field in have.Fields.Where(each => want.IndexOf(each.Key) < 0))
        {
            if (want.IsSealed)
                return $"key {path}[{field.Key.Atom}] is not allowed";
            if (At(field.Type, want.RestValue, $"{path}[{field.Key.Atom}]") is { } found)
                return found;
        }
        return want.IsSealed || subtyping.Fits(have.RestValue, want.RestValue)
            ? null
            : Inside(have.RestValue, want.RestValue, path + "[]", subtyping);

        string? At(PhpType value, PhpType required, string key) =>
            subtyping.Fits(value, required) ? null : Inside(value, required, key, subtyping) ?? $"key {key} should be {required}, but is {value}";
    }
}
