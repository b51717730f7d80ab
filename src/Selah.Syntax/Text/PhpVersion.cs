namespace Selah.Syntax;

public readonly record struct PhpVersion(int Major, int Minor)
{
    public static PhpVersion Latest => new(8, 5);

    public bool AtLeast(int major, int minor) => Major > major || (Major == major && Minor >= minor);

    public override string ToString() => $"{Major}.{Minor}";
}
