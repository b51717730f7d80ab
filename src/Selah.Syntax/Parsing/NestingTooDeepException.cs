namespace Selah.Syntax;

internal sealed class NestingTooDeepException(int offset)
    : Exception(
        $"Code is nested more than {SyntaxTree.MaxNesting} levels deep, or chains more than {SyntaxTree.MaxChainLength} operations, so this file is not analysed"
    )
{
    public int Offset { get; } = offset;
}
