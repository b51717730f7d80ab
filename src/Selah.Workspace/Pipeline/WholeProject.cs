namespace Selah.Workspace;

public static class WholeProject
{
    private static readonly string[] TestFolders = ["tests", "test"];

    /// <summary>The project with all its own code checked: what the configuration lists, what Composer autoloads, and its tests.</summary>
    public static Project Widened(this Project project)
    {
        var config = project.Config;
        var autoloaded = project.Composer.OwnRules.Select(rule => rule.Path);
        string[] paths = [.. autoloaded.Concat(TestFolders.Select(name => Path.Combine(config.BaseDirectory, name))).Where(Path.Exists)];
        var others = new FileSet(paths, [project.Composer.VendorDirectory]).List(config.FileExtensions);
        return project with
        {
            CheckedFiles = [.. project.CheckedFiles.Union(config.ProjectFiles.List(config.FileExtensions)).Union(others)],
            IsWhole = project.IsWhole || !config.ProjectFiles.IsEmpty,
        };
    }
}
