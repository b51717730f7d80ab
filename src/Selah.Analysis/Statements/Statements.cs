using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Walks statements in order, carrying the flow from one to the next.</summary>
internal static class Statements
{
    public static void CheckBlock(Checker c, Statement[] block)
    {
        Recursion.Guard();
        foreach (Statement statement in block)
        {
            if (statement.Kind != NodeKind.Label)
                continue;
            CheckWithLabels(c, block);
            return;
        }
        CheckInOrder(c, block);
    }

    private static void CheckWithLabels(Checker c, Statement[] block) => c.Body.Gotos.Repeat(c, () => CheckInOrder(c, block));

    private static void CheckInOrder(Checker c, Statement[] block)
    {
        bool wasDead = c.Flow.IsDead;
        foreach (Statement statement in block)
        {
            if (statement is LabelStatement label)
                c.Body.Gotos.Land(c, label.Label.Name);
            // A namespace only groups declarations.
            if (statement.Kind is NodeKind.Label or NodeKind.Namespace)
                c.Flow.IsDead = wasDead = false;
            if (!c.Flow.IsDead)
                Check(c, statement);
            else if (!wasDead && c.Settings.FindsUnusedVariables && DoesAnything(c, statement))
            {
                c.Report(IssueKind.UnevaluatedCode, statement, "This code can never run");
            }
        }
    }

    private static bool DoesAnything(Checker c, Statement statement) =>
        statement is InlineHtml
            ? !string.IsNullOrWhiteSpace(c.File.Source.Text(statement.Span))
            : statement.Kind is not (NodeKind.Nop or NodeKind.FunctionStatement or NodeKind.ClassStatement or NodeKind.HaltCompiler);

    private static void Check(Checker c, Statement statement)
    {
        InlineTags tags = InlineTags.Read(c, statement);
        tags.ApplyBefore(c, statement);
        c.Probe?.Before(c, statement);
        c.Hooks?.Before(statement, c.HookScope);
        switch (statement.Kind)
        {
            case NodeKind.ExpressionStatement:
                CheckExpression(c, ((ExpressionStatement)statement).Expression, tags);
                break;
            case NodeKind.Echo:
                foreach (Expr value in ((EchoStatement)statement).Values)
                    Output.Check(c, value, "echo", statement);
                break;
            case NodeKind.Return:
                Returns.Check(c, (ReturnStatement)statement, tags);
                break;
            case NodeKind.If:
                Branching.CheckIf(c, (IfStatement)statement);
                break;
            case NodeKind.Switch:
                Branching.CheckSwitch(c, (SwitchStatement)statement);
                break;
            case NodeKind.While:
                Loops.CheckWhile(c, (WhileStatement)statement);
                break;
            case NodeKind.DoWhile:
                Loops.CheckDoWhile(c, (DoWhileStatement)statement);
                break;
            case NodeKind.For:
                Loops.CheckFor(c, (ForStatement)statement);
                break;
            case NodeKind.Foreach:
                ForeachLoops.Check(c, (ForeachStatement)statement, tags);
                break;
            case NodeKind.Break:
                Loops.Jump(c, statement, ((BreakStatement)statement).Levels);
                break;
            case NodeKind.Continue:
                Loops.Jump(c, statement, ((ContinueStatement)statement).Levels);
                break;
            case NodeKind.Goto:
                c.Body.Gotos.Jump(c, ((GotoStatement)statement).Label.Name);
                break;
            case NodeKind.Try:
                Exceptions.CheckTry(c, (TryStatement)statement);
                break;
            case NodeKind.Block:
                CheckBlock(c, ((BlockStatement)statement).Body);
                break;
            case NodeKind.Namespace:
                CheckBlock(c, ((NamespaceStatement)statement).Body);
                break;
            case NodeKind.Global:
                Globals.Import(c, (GlobalStatement)statement, tags);
                break;
            case NodeKind.Static:
                Globals.DeclareStatics(c, (StaticStatement)statement, tags);
                break;
            case NodeKind.Unset:
                foreach (Expr target in ((UnsetStatement)statement).Targets)
                    Assignments.Unset(c, target);
                break;
            case NodeKind.Declare:
                CheckDeclare(c, (DeclareStatement)statement);
                break;
            case NodeKind.ConstStatement:
                foreach (ConstantDeclaration each in ((ConstStatement)statement).Constants)
                    c.Check(each.Value);
                break;
        }
        c.Hooks?.After(statement, c.HookScope);
        tags.ApplyAfter(c, statement);
    }

    private static void CheckExpression(Checker c, Expr expr, InlineTags tags)
    {
        c.Body.Discarded = expr;
        if (expr is Assignment assignment && tags.HasVariables)
            c.Model.Record(expr, Assignments.Check(c, assignment, tags));
        else
            c.Check(expr);
    }

    private static void CheckDeclare(Checker c, DeclareStatement statement)
    {
        foreach (ConstantDeclaration directive in statement.Directives)
        {
            string? fault = (directive.Name.Name.Folded.Text, directive.Value) switch
            {
                ("strict_types", IntLiteral { Value: 0 or 1 }) => statement.Body is null
                    ? null
                    : "strict_types applies to a whole file, not to a block",
                ("strict_types", _) => "strict_types must be 0 or 1",
                ("ticks", var value) => value is IntLiteral ? null : "ticks must be an integer",
                ("encoding", var value) => value is StringLiteral ? null : "encoding must be a string",
                _ => "PHP knows only the directives strict_types, ticks and encoding",
            };
            if (fault is not null)
                c.Report(IssueKind.UnrecognizedStatement, statement.Body is null ? directive : statement, fault);
        }
        CheckBlock(c, statement.Body ?? []);
    }
}
