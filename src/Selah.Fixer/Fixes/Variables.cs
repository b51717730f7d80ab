using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Variables
{
    /// <summary>Whether the code can reach a variable by a name that is not written as one.</summary>
    public static bool UsesNames(Node node) =>
        node is DynamicVariable or Include or Eval
        || (
            node is FunctionCall { Callee: NameRef name }
            && name.Global.Folded.Text is "compact" or "extract" or "get_defined_vars"
        );

    /// <summary>Removes an assignment that nothing reads, and keeps whatever else it does.</summary>
    public static void RemoveAssignment(FileFixer f, Finding finding)
    {
        if (f.Around<Statement>(finding.Span.Start) is not ExpressionStatement statement)
            return;
        for (var link = statement.Expression; Sides(link) is var (target, value); link = value)
        {
            if (target.Span != finding.Span)
                continue;

            // An object with a destructor is held for as long as it lives.
            if (
                f.TypeOf(value)?.Atoms.OfType<InstanceAtom>().Any(each => f.Codebase.FindClass(each.Class)?.HasMethod(Name.Of("__destruct")) == true)
                == true
            )
                return;
            if (link == statement.Expression && IsInert(f, value))
                RemoveStatement(f, statement);
            else if (link is Assignment)
                f.Editor.Replace(
                    new Span(
                        link.Start,
                        f.Editor.Text.Length - f.Editor.Text.AsSpan(f.Editor.Find('=', target.End) + 1).TrimStart(" \t\r\n&").Length
                    ),
                    ""
                );
            return;
        }
    }

    /// <summary>Starts a variable as null, which is what PHP reads where it is undefined.</summary>
    public static void Initialise(FileFixer f, Finding finding)
    {
        if (f.Around<Variable>(finding.Span.Start) is not { Name: var name })
            return;
        var function = f.FunctionAt(finding.Span.Start);
        var block = function?.Body ?? f.Around<NamespaceStatement>(finding.Span.Start)?.Body ?? f.File.Tree.Statements;
        var first = Array.Find(block, statement =>
            new[] { statement }.Descendants(entersDeclarations: false).Exists(node => node is Variable each && each.Name == name)
        );
        var isUnset = block
            .Descendants(entersDeclarations: false)
            .Exists(node => UsesNames(node) || (node is UnsetStatement unset && unset.Targets.Any(each => (each as Variable)?.Name == name)));
        if (first is not (null or EchoStatement or ReturnStatement or ExpressionStatement { Expression: CallExpr }) && !isUnset)
            f.Editor.InsertLine(first.Docs.FirstOrDefault()?.Span.Start ?? first.Start, $"${name} = null;");
    }

    private static (Expr Target, Expr Value)? Sides(Expr expr) =>
        expr switch
        {
            Assignment assignment => (assignment.Target, assignment.Value),
            CompoundAssignment assignment => (assignment.Target, assignment.Value),
            _ => null,
        };

    private static void RemoveStatement(FileFixer f, Statement statement)
    {
        var start = statement.Docs.FirstOrDefault()?.Span.Start ?? statement.Start;
        var parent = f.Around<Statement>(start - 1);

        // As the whole body of an `if` or a loop, it must leave a statement behind.
        var isBareBody =
            parent is IfStatement or WhileStatement or DoWhileStatement or ForStatement or ForeachStatement
            && f.Editor.Text.AsSpan(0, start).TrimEnd() is not [.., '{' or '}' or ';' or ':'];
        if (f.Editor.Text[statement.End - 1] != ';')
            f.Editor.Replace(((ExpressionStatement)statement).Expression, ";");
        else if (isBareBody)
            f.Editor.Replace(statement, ";");
        else
            f.Editor.Remove(new Span(start, statement.End));
    }

    private static bool IsInert(FileFixer f, Expr expr) =>
        expr switch
        {
            Variable
            or IntLiteral
            or FloatLiteral
            or StringLiteral
            or MagicConstant
            or ConstantFetch
            or ClassConstantFetch { Class: NameRef }
            or Closure => true,
            Unary unary => IsInert(f, unary.Operand),
            Cast cast => IsInertValue(f, cast.Operand),
            Interpolation text => text.Parts.All(part => IsInertValue(f, part)),
            Binary { Operator: not BinaryOperator.Pipe } binary => IsInertValue(f, binary.Left) && IsInertValue(f, binary.Right),
            ArrayLiteral array => array.Items.All(item =>
                item is { Unpack: false } && IsInert(f, item.Value) && (item.Key is null || IsInert(f, item.Key))
            ),
            CallExpr call when call is not NewExpr => f.Bodies[0].Model.TargetsOf(call)
                is [FunctionSymbol { Purity: <= Purity.ReadsSelf, Signature.Throws.IsNever: true } target]
                && !Array.Exists(target.Signature.Parameters, each => each.ByReference || each.Type.Has(Kinds.Callable))
                && call.Arguments.All(argument => IsInert(f, argument.Value))
                && (call is not MethodCall method || IsInert(f, method.Object)),
            _ => Sides(expr) is var (assigned, value)
                && f.Findings.Any(each => each.Kind == IssueKind.UnusedVariable && each.Span == assigned.Span)
                && IsInert(f, value),
        };

    // Converting an object runs its code.
    private static bool IsInertValue(FileFixer f, Expr expr) => IsInert(f, expr) && f.TypeOf(expr)?.Has(Kinds.AnyObject | Kinds.Mixed) == false;
}
