namespace Selah.Syntax;

internal sealed class NestingTooDeepException(int offset)
    : Exception($"Code is nested more than {SyntaxTree.MaxNesting} levels deep, so this file is not analysed")
{
    public int Offset { get; } = offset;
}
