using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The variables that a method has when it ends, <c>$this</c> among them: what a template that it renders starts with.</summary>
public static class MethodVariables
{
    public static Dictionary<Name, PhpType> Of(FunctionSymbol method, AnalysisSettings settings)
    {
        if (method.File.Tree.BodiesSkipped)
            method = WithBody(method);
        var c = new Checker(method.File, method.Codebase, settings, new Reporter(method.File.Source, [], new Silence()), []);

        // With an outer body it is checked as a closure is, which keeps the state at each return.
        FunctionBodies.Enter(c, method, method.IsStatic ? null : method.Owner!.ThisType, outer: c.Body);
        if (method.Syntax!.Body is not null)
            FunctionBodies.Run(c, method.Signature.Parameters);
        FlowState end = c.Body.Outcomes.Exits ?? c.Flow;
        var variables = new Dictionary<Name, PhpType>();
        foreach (Place place in c.Body.Places.All)
        {
            if (place.Kind == PlaceKind.Variable && end[place] is { } binding)
                variables[place.Name!] = binding.MayBeUnset ? binding.Type.Or(PhpType.Null) : binding.Type;
        }
        return variables;
    }

    private static FunctionSymbol WithBody(FunctionSymbol method)
    {
        var tree = SyntaxTree.Parse(method.File.Source, method.Codebase.Settings.PhpVersion);
        FunctionSyntax syntax = tree
            .Classes.SelectMany(each => each.Members)
            .OfType<MethodDeclaration>()
            .First(each => each.Function.Name!.Span == method.Syntax!.Name!.Span)
            .Function;
        TypeScope scope = method.OuterScope with { File = FileDeclarations.Of(tree, method.File.Origin) };
        return new FunctionSymbol(syntax, scope)
        {
            Owner = method.Owner,
            Declarer = method.Declarer,
            Modifiers = method.Modifiers,
        };
    }

    private sealed class Silence : IIssuePolicy
    {
        public bool IsReported(IssueKind kind, string path) => false;
    }
}
