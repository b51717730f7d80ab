using System.Reflection;
using System.Runtime.CompilerServices;
using Selah.Analysis;
using Selah.Frameworks;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Tests;

/// <summary>A stack overflow ends the process, so each recursion has to fail with an exception before that.</summary>
public sealed class RecursionTests
{
    [Fact]
    public void Every_recursion_checks_its_stack()
    {
        Type[] members = [typeof(SyntaxTree), typeof(PhpType), typeof(Codebase), typeof(FileChecker), typeof(TaintAnalysis), typeof(Framework)];
        var graph = new CallGraph([.. members.Select(type => type.Assembly)]);

        var unguarded = graph
            .Cycles(method => graph.Calls(method, nameof(Recursion.Guard)))
            .Where(cycle => !cycle.All(IsGenerated))
            .Select(cycle => string.Join(" → ", cycle.Select(method => $"{method.DeclaringType!.Name}.{method.Name}")))
            .ToList();

        Assert.True(unguarded.Count == 0, $"Call Recursion.Guard() somewhere in each of these:\n{string.Join('\n', unguarded)}");
    }

    [Fact]
    public void A_runaway_recursion_throws()
    {
        static int Descend(int depth)
        {
            Recursion.Guard();
            return Descend(depth + 1) + 1;
        }
        Assert.Throws<InsufficientExecutionStackException>(() => Descend(0));
    }

    /// <summary>The members that the compiler writes for a record or a regular expression. Lambdas and local functions are ours.</summary>
    private static bool IsGenerated(MethodBase method) =>
        (method.IsDefined(typeof(CompilerGeneratedAttribute)) && !method.Name.StartsWith('<'))
        || method.DeclaringType!.Namespace == "System.Text.RegularExpressions.Generated";
}
