using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Fixer;

/// <summary>The edits that are made on the strength of one analysis. A fix in one file may need an edit in another.</summary>
/// <param name="isWanted">Whether a file is among those being fixed.</param>
internal sealed class FixRound(ProjectIndex index, Predicate<string> isWanted)
{
    private readonly Dictionary<SourceFile, SourceEditor> editors = [];

    public ProjectIndex Index => index;

    public IEnumerable<(SourceFile File, IReadOnlyList<Edit> Edits)> Edits => editors.Select(each => (each.Key, each.Value.Edits()));

    /// <summary>Null if the file may be edited.</summary>
    public string? WhyUntouchable(FileDeclarations file) =>
        !isWanted(file.Source.Path) ? "the file is not being fixed"
        : file.Source.Translation is not null || TemplateWords.IsTemplate(file.Source.Path) ? "the file is a template"
        : file.Tree.Errors.Count > 0 ? "the file has a syntax error"
        : null;

    public SourceEditor EditorOf(SourceFile file) => editors.GetValueOrDefault(file) ?? (editors[file] = new SourceEditor(file));
}
