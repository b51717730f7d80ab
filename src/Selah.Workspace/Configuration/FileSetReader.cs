namespace Selah.Workspace;

/// <summary>Reads lists of <c>directory</c> and <c>file</c> elements, expanding their wildcards.</summary>
internal sealed class FileSetReader(string baseDirectory)
{
    public string Resolve(string path) => Disk.FullPath(path, baseDirectory);

    public string ExistingFile(XmlNode node, string attribute) =>
        Resolve(node.Required(attribute)) is var path && File.Exists(path) ? path : throw node.Error($"The file {path} does not exist.");

    public FileSet Read(IEnumerable<XmlNode> lists)
    {
        List<string> included = [],
            ignored = [];
        foreach (var list in lists)
        {
            list.AllowChildren("directory", "file", "ignoreFiles");
            included.AddRange(PathsIn(list));
            foreach (var ignore in list.Children("ignoreFiles"))
            {
                ignore.AllowChildren("directory", "file");
                ignored.AddRange(PathsIn(ignore));
            }
        }
        return new FileSet(included, ignored);
    }

    public IEnumerable<string> PathsIn(XmlNode list) =>
        list.Children()
            .Where(item => item.Name is "directory" or "file")
            .SelectMany(item =>
            {
                var pattern = Resolve(item.Required("name"));
                var isDirectory = item.Name == "directory";
                string[] paths = [.. Wildcards.Expand(pattern).Where(path => isDirectory ? Directory.Exists(path) : File.Exists(path))];
                return paths.Length > 0 || list.Flag("allowMissingFiles") == true
                    ? paths
                    : throw item.Error($"The {item.Name} {pattern} does not exist.");
            });
}
