using Selah.Syntax;
using Edit = (Selah.Syntax.Span Span, string Text);

namespace Selah.Tests;

/// <summary>Changes of spelling that keep a program's meaning. Each keeps every comment on the line of the code that it speaks of.</summary>
internal static class Rewrites
{
    public const string InvertIf = "invert-if";

    public static readonly (string Name, Func<MarkdownCase, MarkdownCase> Apply)[] All =
    [
        ("named-arguments", NamedArguments.Apply),
        ("variables", Renames.OfVariables),
        ("functions", Renames.OfFunctionsAndMethods),
        ("increment", InEachFile(FlipIncrements)),
        ("swap-sides", InEachFile(SwapSides)),
        ("else-if", InEachFile(SplitElseIfs)),
        (InvertIf, InEachFile(InvertIfs)),
        ("braces", InEachFile(ToggleBraces)),
        ("parentheses", InEachFile(AddParentheses)),
    ];

    public static Func<MarkdownCase, MarkdownCase> InEachFile(Func<SyntaxTree, IEnumerable<Edit>> edits) =>
        example => example with { Files = [.. example.Files.Select(file => file.IsPhp ? file.With(edits(file.Parse())) : file)] };

    public static Edit Insert(int offset, string text) => (new Span(offset, offset), text);

    /// <summary>Only where the value is dropped, as it is the one difference between the two.</summary>
    private static IEnumerable<Edit> FlipIncrements(SyntaxTree tree) =>
        from step in tree
            .Statements.Find<ExpressionStatement>()
            .Where(statement => !LineAfter(tree, statement.End).Contains("// type:", StringComparison.Ordinal))
            .Select(statement => statement.Expression)
            .Concat(tree.Statements.Find<ForStatement>().SelectMany(loop => loop.Steps))
            .OfType<IncDec>()
        let sign = step.Increment ? "++" : "--"
        select (step.Span, step.Prefix ? tree.File.Text(step.Target) + sign : sign + tree.File.Text(step.Target));

    private static IEnumerable<Edit> SwapSides(SyntaxTree tree) =>
        from test in tree.Statements.Find<Binary>()
        where test.Operator is >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual && IsOnOneLine(tree, test)
        where IsInert(test.Left) && IsInert(test.Right) && (IsFixed(test.Left) || IsFixed(test.Right) || new Node[] { test }.Find<CallExpr>() is [])
        let sign = tree.File.Text(new Span(test.Left.End, test.Right.Start)).Trim(' ', '(', ')')
        let mirrored = sign == "<>" ? sign : sign.Contains('<', StringComparison.Ordinal) ? sign.Replace('<', '>') : sign.Replace('>', '<')
        select (test.Span, $"{tree.File.Text(test.Right)} {mirrored} {tree.File.Text(test.Left)}");

    private static bool IsFixed(Expr expr) => expr is IntLiteral or FloatLiteral or StringLiteral or ConstantFetch or ClassConstantFetch;

    /// <summary>It assigns nothing, and has no operator whose parentheses or own swap would have to move with it.</summary>
    private static bool IsInert(Expr expr) =>
        !new Node[] { expr }.Find<Expr>().Exists(part => part is Assignment or CompoundAssignment or IncDec or Binary or Ternary or Closure)
        && expr is not (Unary { Operator: UnaryOperator.Not } or InstanceOf or Include or Yield or Print or Throw);

    private static IEnumerable<Edit> SplitElseIfs(SyntaxTree tree) =>
        from branch in tree.Statements.Find<IfStatement>()
        where tree.File.Bytes[branch.End - 1] == '}'
        from clause in branch.ElseIfs
        select Insert(clause.Start + "else".Length, " ");

    /// <summary>Bodies change places where each has lines of its own; a lone body moves into an <c>else</c>.</summary>
    private static IEnumerable<Edit> InvertIfs(SyntaxTree tree)
    {
        foreach (var branch in tree.Statements.Find<IfStatement>())
        {
            var opening = branch.Body is [var first, ..] ? SignBefore(tree, first.Start) : 0;
            if (branch.ElseIfs is not [] || tree.File.Bytes[opening] != '{' || tree.File.Bytes[branch.End - 1] != '}')
                continue;
            Edit[] moves = [];
            if (branch.Else is null)
                moves = [Insert(opening, "{} else ")];
            else if (OwnLines(tree, branch.Body) is { } then && OwnLines(tree, branch.Else.Body) is { } otherwise)
                moves = [(then, tree.File.Text(otherwise)), (otherwise, tree.File.Text(then))];
            if (moves is [])
                continue;
            var afterKeyword = branch.Start + "if".Length;
            foreach (var edit in moves.Append(Insert(afterKeyword, " (!")).Append(Insert(SignBefore(tree, opening), ")")))
                yield return edit;
        }
    }

    private static Span? OwnLines(SyntaxTree tree, Statement[] body)
    {
        if (body is not [var first, ..] || body.Find<IfStatement>() is not [])
            return null;
        var opening = SignBefore(tree, first.Start);
        var startsLine = tree.File.Bytes[opening] == '{' && tree.File.LineOf(opening) < tree.File.LineOf(first.Start);
        var rest = LineAfter(tree, body[^1].End);
        var endsLine = rest == "" || rest.StartsWith(" //", StringComparison.Ordinal);
        return startsLine && endsLine ? new Span(first.Start, body[^1].End + rest.Length) : null;
    }

    private static IEnumerable<Edit> ToggleBraces(SyntaxTree tree)
    {
        var bodies = tree
            .Statements.Find<Statement>()
            .Select(node =>
                (node as IfStatement)?.Body ?? (node as WhileStatement)?.Body ?? (node as ForStatement)?.Body ?? (node as ForeachStatement)?.Body
            );
        foreach (var body in bodies)
        {
            if (body is not [ExpressionStatement or ReturnStatement or EchoStatement or BreakStatement or ContinueStatement])
                continue;
            var (before, after) = (SignBefore(tree, body[0].Start), SignFrom(tree, body[0].End));
            if (body[0].Docs is not [] || tree.File.Bytes[body[0].End - 1] != ';')
                continue;
            if (tree.File.Bytes[before] == ')')
                yield return (body[0].Span, $"{{ {tree.File.Text(body[0])} }}");
            else if (tree.File.Bytes[before] == '{' && tree.File.Bytes[after] == '}' && body.Find<Closure>() is [])
                yield return (new Span(before, after + 1), tree.File.Text(new Span(before + 1, after)));
        }
    }

    /// <summary>A variable or a call in parentheses could no longer be passed by reference, and a closure would lose its docblock.</summary>
    private static IEnumerable<Edit> AddParentheses(SyntaxTree tree) =>
        tree
            .Statements.Find<Node>()
            .SelectMany(node =>
                node switch
                {
                    Binary binary => [binary.Left, binary.Right],
                    Ternary ternary => [ternary.Condition, ternary.Else],
                    Assignment { ByReference: false } assignment => [assignment.Value],
                    Argument { Value.IsWritable: false } argument => [argument.Value],
                    ReturnStatement { Value: { IsWritable: false } value } => [value],
                    _ => (Expr[])[],
                }
            )
            .Where(expr => expr is not (Closure or NewExpr { Class: ClassDeclaration }))
            .SelectMany(expr => new[] { Insert(expr.Start, "("), Insert(expr.End, ")") });

    private static bool IsOnOneLine(SyntaxTree tree, Node node) => tree.File.LineOf(node.Start) == tree.File.LineOf(node.End);

    private static string LineAfter(SyntaxTree tree, int offset) =>
        tree.File.Text(new Span(offset, Array.IndexOf(tree.File.Bytes, (byte)'\n', offset)));

    private static int SignBefore(SyntaxTree tree, int offset) => tree.File.Bytes.AsSpan(0, offset).LastIndexOfAnyExcept(" \n"u8);

    private static int SignFrom(SyntaxTree tree, int offset) => offset + Math.Max(0, tree.File.Bytes.AsSpan(offset).IndexOfAnyExcept(" \n"u8));
}
