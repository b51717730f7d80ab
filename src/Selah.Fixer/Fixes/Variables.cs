using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Fixer;

internal static class Variables
{
    /// <summary>Removes an assignment that nothing reads, and keeps whatever else it does.</summary>
    public static string? RemoveAssignment(FileFixer f, Finding finding)
    {
        var statement = f.Around<Statement>(finding.Span.Start) as ExpressionStatement;
        for (var link = statement?.Expression; Sides(link) is var (target, value); link = value)
        {
            if (target.Span != finding.Span || target is not Variable variable)
                continue;
            var scope = f.ScopeAt(variable.Start);
            if (f.Doubt(WhyWriteMayMatter(scope, variable)) is { } doubt)
                return doubt;
            if (link == statement!.Expression && Effects.IsInert(scope, link, each => each == variable || IsDead(f, scope, each)))
                RemoveStatement(f, statement);
            else if (link is Assignment)
                f.Editor.Replace(
                    new Span(
                        link.Start,
                        f.Editor.Text.Length - f.Editor.Text.AsSpan(f.Editor.Find('=', target.End) + 1).TrimStart(" \t\r\n&").Length
                    ),
                    ""
                );
            else
                return "the operation may warn or throw";
            return null;
        }
        return "it is not assigned by a statement of its own";
    }

    /// <summary>Starts a variable as null, which is what PHP reads where it is undefined.</summary>
    public static string? Initialise(FileFixer f, Finding finding)
    {
        if (f.Around<Variable>(finding.Span.Start) is not { Name: var name })
            return "the variable is not written out";
        var function = f.ScopeAt(finding.Span.Start).Function;
        var block = function?.Body ?? f.Around<NamespaceStatement>(finding.Span.Start)?.Body ?? f.File.Tree.Statements;
        var nodes = block.Descendants(entersDeclarations: false);
        if (nodes.Exists(node => VariableFlow.UsesNames(node) || node is LabelStatement))
            return "the code reaches variables by name, or jumps";
        if (nodes.OfType<UnsetStatement>().Any(unset => unset.Targets.Any(each => (each as Variable)?.Name == name)))
            return "the variable is unset";
        if (function is null && f.Doubt(MayComeFromOutside(f, block, name) ? "the code that includes this file may set it" : null) is { } doubt)
            return doubt;
        var first = Array.Find(block, statement => new[] { statement }.Descendants(false).Exists(node => node is Variable each && each.Name == name));
        var isGiven =
            function?.Parameters.Any(each => each.Variable.Name == name) == true
            || f.Around<Closure>(finding.Span.Start)?.Uses.Any(each => each.Variable.Name == name) == true;
        if (isGiven || first is null or EchoStatement or ReturnStatement or ExpressionStatement { Expression: CallExpr })
            return "there is no place to start it";
        f.Editor.InsertLine(first.Docs.FirstOrDefault()?.Span.Start ?? first.Start, $"${name} = null;");
        return null;
    }

    private static bool MayComeFromOutside(FileFixer f, Statement[] block, Name name) =>
        f.Index.IsSharedGlobal(name)
        || f.Index.IncludedEndings.Any(ending => f.File.Source.Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        || block.Find<InlineHtml>().Count > 0
        || f.File.Tree.Statements.OfType<NamespaceStatement>().Count() > 1;

    private static bool IsDead(FileFixer f, Scope scope, Variable write) =>
        f.Findings.Any(each => each.Kind == IssueKind.UnusedVariable && each.Span == write.Span) && WhyWriteMayMatter(scope, write) is null;

    private static string? WhyWriteMayMatter(Scope scope, Variable write)
    {
        if (scope.Function is not { } function)
            return "other files and templates can read a top-level variable";
        if (scope.Flow.IsOpaque || (function.ReadsArguments && function.Parameters.Any(each => each.Variable.Name == write.Name)))
            return "the function can read variables without naming them";
        if (!scope.Flow.Occurrences.TryGetValue(write, out var reached))
            return null;
        if (scope.IsShared(write) || reached.Touch is not { Kind: TouchKind.Assign, By: Expr assignment })
            return "the variable may be a reference";
        if (scope.Flow.IsRead(write))
            return "PHP does not guarantee that it is never read";

        // An object lives for as long as a variable holds it: the new one would go sooner, the old one later.
        return Effects.IsReleasedQuietly(scope, assignment) && RuntimeTypes.HoldsNoObject(scope.Held(write))
            ? null
            : "the variable may hold a resource, or an object with a destructor";
    }

    private static (Expr Target, Expr Value)? Sides(Expr? expr) =>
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
}
