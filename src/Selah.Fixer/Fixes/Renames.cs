using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Fixer;

/// <summary>Gives a parameter its name in the overridden method. Named arguments follow, and a local that has that name makes way.</summary>
internal static class Renames
{
    public static string? Fix(FileFixer f, Finding finding)
    {
        if (f.FunctionAt(finding.Span.Start) is not { } syntax || f.BodyOf(syntax)?.Function is not { } method)
            return FileFixer.SharedBody;
        var index = Array.FindIndex(syntax.Parameters, each => each.Variable.Span == finding.Span);
        if (index < 0 || method.Overridden().LastOrDefault()?.Signature.At(index)?.Name is not { } wanted)
            return "the parameter has no counterpart";
        if (syntax.Parameters[index].Modifiers != Modifiers.None)
            return "the parameter is also a property";
        var (old, displaced) = (syntax.Parameters[index].Variable.Name, Name.Of(wanted.Text + "_new"));
        var nodes = ((Node[])[.. syntax.Parameters, .. syntax.Body ?? []]).Descendants(entersDeclarations: false);
        var variables = nodes.OfType<Variable>().ToLookup(variable => variable.Name);
        if (nodes.Exists(node => VariableFlow.UsesNames(node) || node is GlobalStatement))
            return "the body reaches variables by name";
        if (
            (variables.Contains(wanted) && variables.Contains(displaced))
            || HasParameter(nodes, wanted)
            || HasParameter(nodes.Except(syntax.Parameters), old)
        )
            return $"${wanted} or ${old} is taken by another variable";

        var reach = f.ReachOf(method);
        var passing = reach
            .Named.SelectMany(access => ArgumentsOf(access).Where(each => each.Name?.Name == old).Select(each => (access, each.Name!)))
            .ToArray();
        var unfollowed = passing.ToLookup(each => WhyNotFollowed(f, method, each.access));
        if (f.Doubt(unfollowed.Select(group => group.Key).OfType<string>().FirstOrDefault() ?? WhyNameMayMatter(f, reach, old)) is { } doubt)
            return doubt;
        if (!f.Claim(nameof(Renames), syntax))
            return null;
        foreach (var (access, name) in unfollowed[null])
            f.Round.EditorOf(access.Scope.File.Source).Replace(name, wanted.Text);
        Rewrite(f, syntax, variables[old], old, wanted);
        Rewrite(f, syntax, variables[wanted], wanted, displaced);
        return null;
    }

    private static bool HasParameter(IEnumerable<Node> nodes, Name name) => nodes.OfType<ParameterSyntax>().Any(each => each.Variable.Name == name);

    private static Argument[] ArgumentsOf(Access call) => ((CallExpr)call.Node).Arguments;

    private static string? WhyNotFollowed(FileFixer f, FunctionSymbol method, Access call) =>
        method.IsOverridden || call.Scope.CalleesOf((CallExpr)call.Node)?.All(callee => callee.Function.Syntax == method.Syntax) != true
            ? $"the named argument at {Reach.Describe(call)} may be for another method too"
        : f.Round.WhyUntouchable(call.Scope.File) is { } why ? $"{Reach.Describe(call)} names the argument, and {why}"
        : null;

    private static string? WhyNameMayMatter(FileFixer f, Reach reach, Name old)
    {
        if (f.Codebase.Settings.PhpVersion.AtLeast(8, 0))
        {
            if (!f.Index.IsWhole || reach.IsPublicApi)
                return "a caller elsewhere may name the argument";
            if (reach.Named.FirstOrDefault(call => Array.Exists(ArgumentsOf(call), argument => argument.Unpack)) is { } spreading)
                return $"the arguments spread at {Reach.Describe(spreading)} may be named";
        }

        // Containers match parameters to array keys in any version of PHP.
        var isCalledIndirectly =
            reach.UnseenUse is not null || reach.Blind.Any() || reach.Named.Any(call => ((CallExpr)call.Node).IsFirstClassCallable);
        return isCalledIndirectly && (f.Index.Words.Contains(old.Text) || f.Index.ArgumentNames.Contains(old))
            ? "an indirect call may name the argument"
            : null;
    }

    private static void Rewrite(FileFixer f, FunctionSyntax syntax, IEnumerable<Variable> occurrences, Name from, Name to)
    {
        var comments = f.File.Tree.DocComments.Where(comment => comment == syntax.Doc || syntax.Span.Contains(comment.Span.Start));
        foreach (var span in occurrences.Select(variable => variable.Span).Concat(comments.Select(comment => comment.Span)))
        {
            foreach (var found in Regex.EnumerateMatches(f.File.Source.Text(span), $@"(?<=\$\{{?|^){from}\b"))
                f.Editor.Replace(new Span(span.Start + found.Index, span.Start + found.Index + found.Length), to.Text);
        }
    }
}
