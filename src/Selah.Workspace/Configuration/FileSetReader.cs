namespace Selah.Workspace;

/// <summary>Reads lists of <c>directory</c> and <c>file</c> elements, expanding their wildcards.</summary>
/// <param name="extensions">The endings of the files that count in a folder.</param>
internal sealed class FileSetReader(string baseDirectory, IReadOnlyList<string> extensions)
{
    public string Resolve(string path) => Disk.FullPath(path, baseDirectory);

    public string ExistingFile(XmlNode node, string attribute) =>
        Resolve(node.Required(attribute)) is var path && Disk.IsFile(path)
            ? FileIdentity.Of(path)
            : throw node.Error($"The file {path} does not exist.");

    public FileSet Read(IEnumerable<XmlNode> lists)
    {
        List<string> ignored = [];
        foreach (var list in lists)
        {
            list.AllowChildren("directory", "file", "ignoreFiles");
            foreach (var ignore in list.Children("ignoreFiles"))
            {
                ignore.AllowChildren("directory", "file");
                ignored.AddRange(PathsIn(ignore, []));
            }
        }
        var leftOut = new FileSet([], ignored);
        return new FileSet([.. lists.SelectMany(list => PathsIn(list, ignored)).Where(path => !leftOut.Ignores(path))], ignored);
    }

    /// <param name="ignored">The links in these are not followed.</param>
    public IEnumerable<string> PathsIn(XmlNode list, IReadOnlyList<string> ignored) =>
        list.Children()
            .Where(item => item.Name is "directory" or "file")
            .SelectMany(item =>
            {
                string[] paths =
                [
                    .. Wildcards
                        .Expand(item.Required("name"), baseDirectory)
                        .Where(path => Fits(item, path))
                        .Select(path => FileIdentity.Of(path)),
                ];
                if (paths.Length == 0 && !list.Says("allowMissingFiles"))
                    throw item.Error($"The {item.Name} {Resolve(item.Required("name"))} does not exist.");
                return item.Says("resolveSymlinks") ? new FileSet(paths, ignored).WithLinked(extensions) : paths;
            });

    // Psalm lets <file> name a folder.
    private static bool Fits(XmlNode item, string path) =>
        Directory.Exists(path) ? item.Name == "directory" || !item.Required("name").Contains('*') : item.Name == "file" && Disk.IsFile(path);
}
