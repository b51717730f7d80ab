namespace Selah.Syntax;

/// <summary>
/// Finds what parses and PHP's compiler still refuses, and syntax that is newer than the target. The parser accepts every version's
/// grammar, so that one such mistake costs one finding and the rest of the file is checked as it was meant.
/// </summary>
public sealed class Validator : SyntaxWalker
{
    private readonly List<SyntaxError> errors = [];
    private readonly SyntaxTree tree;
    private readonly HashSet<Expr> permitted = [];
    private JumpRules jumps;

    private Validator(SyntaxTree tree, PhpVersion version) => (this.tree, Version, jumps) = (tree, version, new JumpRules(this));

    internal PhpVersion Version { get; }

    /// <summary>The innermost function or closure.</summary>
    internal FunctionSyntax? Function { get; private set; }
    internal ClassDeclaration? Class { get; private set; }

    /// <summary>A tree with errors of its own has made-up nodes, and is not judged.</summary>
    public static IReadOnlyList<SyntaxError> Check(SyntaxTree tree, PhpVersion version)
    {
        if (tree.Errors.Count > 0)
            return tree.Errors;
        var validator = new Validator(tree, version);
        FileRules.Check(validator, tree.Statements);
        validator.VisitAll(tree.Statements);
        validator.jumps.Conclude();
        return validator.errors;
    }

    public override void Visit(Node node)
    {
        if (node is Expr expr)
            ExpressionRules.Check(this, expr);
        else if (node is Statement statement)
            StatementRules.Check(this, statement);
        switch (node)
        {
            case FunctionSyntax function:
                VisitFunction(function);
                break;
            case ClassDeclaration declaration:
                ClassRules.Check(this, declaration);
                (ClassDeclaration? outer, Class) = (Class, declaration);
                VisitChildren(node);
                Class = outer;
                break;
            case AttributeSyntax attribute:
                foreach (Argument argument in attribute.Arguments)
                    ConstantRules.Check(this, argument.Value, allowsNew: true);
                VisitChildren(node);
                break;
            case TryStatement { Finally: { } block } attempt:
                VisitAll([.. attempt.Body, .. attempt.Catches]);
                jumps.Enter(attempt);
                VisitAll(block);
                jumps.Leave();
                break;
            case WhileStatement or DoWhileStatement or ForStatement or ForeachStatement or SwitchStatement:
                jumps.Enter(node);
                VisitChildren(node);
                jumps.Leave();
                break;
            default:
                jumps.Note(node);
                VisitChildren(node);
                break;
        }
    }

    internal void Refuse(Span span, string message) => errors.Add(new SyntaxError(span, message));

    internal void RefuseIf(bool isWrong, Span span, string message)
    {
        if (isWrong)
            Refuse(span, message);
    }

    /// <param name="feature">With its article, as in "An enum".</param>
    internal void Needs(int major, int minor, Span span, string feature, bool isToken = false)
    {
        if (!Version.AtLeast(major, minor))
            errors.Add(new SyntaxError(span, $"{feature} needs PHP {major}.{minor}, and the target is {Version}") { IsNewerGrammar = !isToken });
    }

    /// <summary>For a keyword or an operator that the target's lexer does not know.</summary>
    internal void NeedsKeyword(int major, int minor, Span span, string feature) => Needs(major, minor, span, feature, isToken: true);

    /// <summary>For a form that is right only in some positions, such as <c>$a[]</c>: its parent says that this is one.</summary>
    internal void Permit(Expr expr) => permitted.Add(expr);

    internal bool IsPermitted(Expr expr) => permitted.Contains(expr);

    internal ReadOnlySpan<byte> Source(Span span) => tree.File.Bytes.AsSpan(span.Start, span.Length);

    private void VisitFunction(FunctionSyntax function)
    {
        FunctionRules.Check(this, function);
        (FunctionSyntax? outer, JumpRules outerJumps) = (Function, jumps);
        (Function, jumps) = (function, new JumpRules(this));
        VisitChildren(function);
        jumps.Conclude();
        (Function, jumps) = (outer, outerJumps);
    }
}
