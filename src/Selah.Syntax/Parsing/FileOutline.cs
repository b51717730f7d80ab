namespace Selah.Syntax;

/// <summary>What the parser notes about a file on its way through.</summary>
internal sealed class FileOutline
{
    public int ExpressionCount { get; set; }
    public bool StrictTypes { get; set; }
    public List<DocComment> DocComments { get; } = [];
    public List<ClassDeclaration> Classes { get; } = [];
    public List<FunctionSyntax> Functions { get; } = [];
    public List<ConstStatement> Constants { get; } = [];
    public List<FunctionCall> DeclaringCalls { get; } = [];
    public List<Include> Includes { get; } = [];

    /// <summary>An inner declaration is finished, and so listed, before the one around it.</summary>
    public void SortBySourceOrder()
    {
        Classes.Sort((left, right) => left.Start.CompareTo(right.Start));
        Functions.Sort((left, right) => left.Start.CompareTo(right.Start));
    }
}
