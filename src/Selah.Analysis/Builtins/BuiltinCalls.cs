using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The arguments of a call of a built-in, by position. Rules that use it do not apply to named or unpacked ones.</summary>
internal readonly struct Args(Checker c, CallSite site)
{
    public CallSite Site { get; } = site;
    public int Count => Site.Arguments.Length;
    public bool ArePlain => Array.TrueForAll(Site.Arguments, argument => argument is { Name: null, Unpack: false });

    public PhpType? this[int index] => index < Count ? Derivations.Flatten(c.TypeOf(Site.Arguments[index].Value), c.Types) : null;

    /// <summary>The array part of an argument; null if it has none, or may be anything.</summary>
    public ArrayAtom? ArrayAt(int index) => this[index]?.Erased() is { HasMixed: false } type ? type.Find<ArrayAtom>() : null;

    /// <summary>The keys of an array argument; of a template, whatever its keys turn out to be.</summary>
    public PhpType KeysAt(int index, ArrayAtom array) =>
        this[index]?.Single is TemplateAtom template ? new DerivedAtom(Derivation.KeyOf, [template]) : array.KeyRange;

    public bool IsTrue(int index) => this[index]?.Kinds == Kinds.True;

    public bool IsFalseOrAbsent(int index) => this[index] is null or { Kinds: Kinds.False };
}

/// <summary>What a signature cannot say about a built-in function: results that depend on the arguments, and effects on variables.</summary>
internal static class BuiltinCalls
{
    public static PhpType Check(Checker c, string name, CallSite site, PhpType declared)
    {
        var args = new Args(c, site);

        if (
            c.Body.InLoop
            && c.Body.Discarded != site.Node
            && site.Arguments is [{ Value: var first }, ..]
            && c.TypeOf(first).IsNever
            && (first is not Variable || c.Flow[c.PlaceOf(first)!] is { Type.IsNever: true })
            && c.Body.Postpone()
        )
            return PhpType.Never;
        if (name is "array_merge" or "array_replace")
            return ArrayFunctions.Merge(c, args, name == "array_merge") ?? declared;
        if (name is "sprintf" or "printf")
            return FormatStrings.Check(c, name, args) ?? declared;
        if (!args.ArePlain)
            return name is "min" or "max" && site.Arguments.All(each => each.Name is null)
                ? NumberFunctions.OfUnpacked(args, name == "max") ?? declared
                : declared;
        Misuses.Check(c, name, args);
        return (
            name.StartsWith("array_", StringComparison.Ordinal)
                ? CallbackFunctions.Result(c, name, args) ?? ArrayFunctions.Result(c, name, args)
                : null
        )
            ?? ArrayFunctions.Element(c, name, args)
            ?? NumberFunctions.Result(name, args)
            ?? StringFunctions.Result(name, args, declared)
            ?? ObjectFunctions.Result(c, name, args)
            ?? FilterFunctions.Result(c, name, args)
            ?? Variables(c, name, args)
            ?? declared;
    }

    private static PhpType? Variables(Checker c, string name, Args args)
    {
        switch (name)
        {
            case "compact":
                var builder = new ArrayBuilder();
                foreach (Argument argument in args.Site.Arguments)
                {
                    if (c.TypeOf(argument.Value).StringValue is not { } variable)
                        return null;
                    Place place = c.Body.Places.Variable(Name.Of(variable));
                    if (c.Flow[place] is null && !c.Body.HasUnknownVariables)
                        c.Report(
                            c.Body.Function is null ? IssueKind.UndefinedGlobalVariable : IssueKind.UndefinedVariable,
                            argument.Value,
                            $"{place} is never assigned before this point",
                            place
                        );
                    builder.Add(PhpType.Of(variable), c.Flow[place]?.Type ?? PhpType.Mixed);
                }
                return builder.Build();
            case "extract":
                Extract(c, args.ArrayAt(0), args[1]?.IntValue ?? (args.Count > 1 ? -1 : 0));
                return null;
            case "trigger_error" or "user_error":
                const int userError = 256;
                bool exits =
                    c.Settings.TriggerErrorExits == TriggerErrorExits.Always
                    || (c.Settings.TriggerErrorExits == TriggerErrorExits.Default && args[1]?.IntValue == userError);
                return exits ? PhpType.Never : null;
            case "in_array" when args.IsTrue(2) && args.ArrayAt(1) is { } haystack && args[0] is { IsNever: false } needle:
                return c.Body.InLoop || c.Types.Overlaps(needle, haystack.Values) ? null : PhpType.False;
            case "file_exists" or "is_file" when args.Count == 1 && c.PlaceOf(args.Site.Arguments[0].Value) is { } path:
                (c.Body.CheckedPaths ??= []).Add(path);
                return null;
            case "func_get_args":
                return PhpType.List;
            default:
                return null;
        }
    }

    private static void Extract(Checker c, ArrayAtom? source, long mode)
    {
        const int overwrite = 0,
            skip = 1;
        bool known = source is { IsSealed: true } && mode is overwrite or skip;
        c.Body.HasUnknownVariables |= !known;
        if (!known && mode != skip)
        {
            foreach (Place place in c.Body.Places.All)
                if (place.Kind == PlaceKind.Variable && place.Name != Known.This && c.Flow[place] is not null)
                    c.Flow.Replace(place, new Binding(PhpType.Mixed));
        }
        foreach (Field field in mode is overwrite or skip ? source?.Fields ?? [] : [])
        {
            Place place = c.Body.Places.Variable(Name.Of(field.Key.ToString()));
            if (mode == overwrite || c.Flow[place] is null)
                Analysis.Variables.Bind(c, place, field.IsOptional && c.Flow[place] is { } old ? old.Type.Or(field.Type) : field.Type);
        }
    }
}
