using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Each is a PHP file that holds one declaration. What the stub leaves out comes from reflection.</summary>
public sealed record BuiltinSource(byte[]? Reflected, byte[]? Stub);

/// <summary>The functions, classes and constants that one version of PHP declares. Safe to share between threads.</summary>
public sealed class BuiltinLibrary(PhpVersion version)
{
    private static readonly Lazy<ReflectedTable> Functions = new(() => new ReflectedTable(ReadResource("Reflected/functions")));
    private static readonly Lazy<ReflectedTable> Classes = new(() => new ReflectedTable(ReadResource("Reflected/classes")));
    private static readonly Lazy<ReflectedTable> Constants = new(() => new ReflectedTable(ReadResource("Reflected/constants")));
    private static readonly Lazy<StubIndex> Stubs = new(() =>
        new StubIndex(
            typeof(BuiltinLibrary)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith("Stubs/", StringComparison.Ordinal))
                .Select(ReadResource)
        )
    );

    public BuiltinSource? FindFunction(Name folded) => Find(Functions.Value, ImportKind.Function, folded);

    public BuiltinSource? FindClass(Name folded) => Find(Classes.Value, ImportKind.Class, folded);

    public BuiltinSource? FindConstant(Name name) => Find(Constants.Value, ImportKind.Constant, name);

    public IEnumerable<Name> ClassNames => Classes.Value.Names(version).Select(each => Name.Of(each));

    public IEnumerable<Name> FunctionNames => Functions.Value.Names(version).Select(each => Name.Of(each).Folded);

    /// <summary>Whether the function reads or changes anything besides its arguments, or is no built-in at all.</summary>
    public bool HasSideEffects(Name folded) => SideEffects.Has(folded.Text) || Functions.Value.Find(folded.Text, version, out _) is null;

    private BuiltinSource? Find(ReflectedTable table, ImportKind kind, Name name)
    {
        var reflected = table.Find(name.Text, version, out var inAnyVersion);
        if (reflected is null && inAnyVersion)
            return null;
        var stub = Stubs.Value.Find(kind, name.Text, version);
        return reflected is null && stub is null ? null : new BuiltinSource(reflected, stub);
    }

    private static byte[] ReadResource(string name)
    {
        using var stream = typeof(BuiltinLibrary).Assembly.GetManifestResourceStream(name)!;
        var bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        return bytes;
    }
}
