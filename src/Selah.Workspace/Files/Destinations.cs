namespace Selah.Workspace;

/// <summary>Refuses the writes that would destroy something. A checkout may hold any link, and a flag may be given the wrong file.</summary>
public static class Destinations
{
    public static void CheckReport(string path, Project project, string workingDirectory)
    {
        CheckLinks(path, project, workingDirectory);
        var target = FileIdentity.Of(path);
        if (Directory.Exists(target))
            throw new InputException($"{path}: This is a folder, and a report needs the name of a file.");
        if (File.Exists(target) && (project.SettingsFiles.Contains(target) || NamedPaths.IsPhp(target, project.Config) || Baseline.IsIn(target)))
            throw new InputException($"{path}: This is one of the project's own files, so no report is written over it.");
    }

    public static void CheckBaseline(string path, Project project, string workingDirectory)
    {
        if (!Disk.Exists(path))
            CheckLinks(path, project, workingDirectory);
        Baseline.CheckReplaceable(path);
    }

    // Links elsewhere on the way, such as /tmp on macOS, are the user's own.
    private static void CheckLinks(string path, Project project, string workingDirectory)
    {
        string[] folders = [project.Root, FileIdentity.Of(workingDirectory)];
        for (var step = path; Path.GetDirectoryName(step) is { } parent; step = parent)
        {
            var (from, to) = (FileIdentity.Of(parent), FileIdentity.Of(step));
            var leaves = folders.Any(each => FileIdentity.IsWithin(from, each) && !FileIdentity.IsWithin(to, each));
            if (leaves && !FileIdentity.IsWithin(to, project.Root))
                throw new InputException($"{step}: This link leads out of the project, so nothing is written through it. Name {to} if you mean it.");
        }
    }
}
