namespace Selah.Tests;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Builtins { get; } = Path.Combine(Root, "src", "Selah.Symbols", "Builtins");

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Selah.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
