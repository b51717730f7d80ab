using Selah.Types;

namespace Selah.Analysis;

/// <summary>The functions that give one key or value of an array, or a marker if there is none.</summary>
internal static class ArrayElements
{
    public static readonly Provider[] Providers =
    [
        ArrayFunctions.OnArray("array_shift", (args, array) => OrMarker(array, First(array), NullFromInternal(args))),
        ArrayFunctions.OnArray("array_pop", (args, array) => OrMarker(array, Last(array), NullFromInternal(args))),
        ArrayFunctions.OnArray("array_first", (_, array) => OrMarker(array, First(array), PhpType.Null)),
        ArrayFunctions.OnArray("array_last", (_, array) => OrMarker(array, Last(array), PhpType.Null)),
        ArrayFunctions.OnArray("key", (args, array) => OrMarker(array, args.KeysAt(0, array), NullFromInternal(args))),
        ArrayFunctions.OnArray("array_key_first array_key_last", (args, array) => OrMarker(array, args.KeysAt(0, array), PhpType.Null)),
        ArrayFunctions.OnArray("current pos reset end", (args, array) => OrMarker(array, array.Values, FalseFromInternal(args))),
        ArrayFunctions.OnArray("next prev", (args, array) => OrMarker(array.Values, FalseFromInternal(args))),
    ];

    private static PhpType First(ArrayAtom array) => array is { IsList: true, IsShape: true } ? array.Fields[0].Type : array.Values;

    private static PhpType Last(ArrayAtom array) =>
        array is { IsList: true, IsSealed: true, IsShape: true } && array.MinCount == array.Fields.Count ? array.Fields[^1].Type : array.Values;

    private static PhpType NullFromInternal(Args args) =>
        PhpType.Null.Marked(args.C.Codebase.Settings.IgnoreInternalFunctionNullReturn ? TypeMarks.IgnoreNull : 0);

    private static PhpType FalseFromInternal(Args args) =>
        PhpType.False.Marked(args.C.Codebase.Settings.IgnoreInternalFunctionFalseReturn ? TypeMarks.IgnoreFalse : 0);

    private static PhpType OrMarker(ArrayAtom array, PhpType found, PhpType marker) => array.IsNonEmpty ? found : OrMarker(found, marker);

    private static PhpType OrMarker(PhpType found, PhpType marker) =>
        found.IsNever ? marker.WithMarks(TypeMarks.None)
        : found.HasMixed ? found
        : found.Or(marker);
}
