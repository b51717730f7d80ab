using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>
/// Finds the classes of packages that register an autoloader of their own. That is never run, so a class is sought beside it, in the
/// files that are named after the end of the class's name.
/// </summary>
/// <param name="eagerFiles">Those that Composer always loads.</param>
internal sealed class OwnLoaders(IEnumerable<string> eagerFiles)
{
    private readonly Lazy<ILookup<string, string>> byStem = new(() =>
        new FileSet([.. eagerFiles.Where(RegistersLoader).Select(path => Path.GetDirectoryName(path)!).Distinct()], [])
            .List([".php", ".inc"])
            .ToLookup(path => LastWord(Path.GetFileName(path).Split('.')[0]), StringComparer.OrdinalIgnoreCase)
    );

    public SourceFile? Locate(Name className) =>
        byStem.Value[LastWord(ByteString.ToText(className.Text))].Select(Disk.ReadSource).FirstOrDefault(file => Declares(file, className));

    private static string LastWord(string name) => name[(name.LastIndexOfAny(['\\', '_']) + 1)..];

    private static bool RegistersLoader(string path) =>
        Disk.Read(path).AsSpan() is var text && (text.IndexOf("spl_autoload_register"u8) >= 0 || text.IndexOf("registerAutoload"u8) >= 0);

    private static bool Declares(SourceFile file, Name className) =>
        SyntaxTree.Parse(file, PhpVersion.Latest, skipBodies: true).Classes.Any(each => each.Name?.Name.Folded == className.Folded);
}
