using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>An included file is checked on its own. Here it only has to exist, and it defines its top-level variables.</summary>
internal static class Includes
{
    public static string? Resolve(Checker c, Expr path) => IncludePaths.Resolve(path, c.File.Source.Path, expr => c.Model.TypeOf(expr)?.StringValue);

    public static PhpType Check(Checker c, Include include)
    {
        c.Check(include.Path);
        if (!c.Settings.AllowFileIncludes)
            c.Report(IssueKind.ForbiddenCode, include, "The configuration forbids includes");
        string? path = Resolve(c, include.Path);
        if (path is null)
        {
            bool isChecked = c.PlaceOf(include.Path) is { } place && c.Body.CheckedPaths?.Contains(place) == true;
            if (!isChecked)
                c.Report(IssueKind.UnresolvableInclude, include, "The file that this includes cannot be worked out");
            c.Body.HasUnknownVariables |= c.Settings.SkipChecksOnUnresolvableIncludes;
        }
        else if (c.Codebase.FindFile(path) is { } file)
        {
            foreach (Name name in file.TopLevelVariables)
            {
                Place place = c.Body.Places.Variable(name);
                if (c.Flow[place] is not { MayBeUnset: false })
                    Variables.Bind(c, place, PhpType.Mixed);
            }
        }
        else if (c.File.IncludedPaths.Contains(path) && c.Body.CheckedFiles?.Contains(path) != true)
        {
            c.Report(IssueKind.MissingFile, include, $"The file {ByteString.FromText(path)} does not exist");
        }
        return ClassNames.Unresolved;
    }
}
