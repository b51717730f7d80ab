using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Where no caller gives it a type, a template's <c>$post</c> is taken for a <c>Post</c> if the project has such a model.</summary>
internal static class TemplateModels
{
    public static ClassSymbol[] Of(BodyFlows body, Expr expr)
    {
        Recursion.Guard();
        return expr switch
        {
            Variable variable => Named(body.Analysis.Codebase, @"\" + Illuminate.Studly(variable.Name.Text)),
            PropertyFetch { Name: Identifier relation } fetch =>
            [
                .. Of(body, fetch.Object).Select(model => Related(body, model, relation.Name)).OfType<ClassSymbol>(),
            ],
            _ => [],
        };
    }

    private static ClassSymbol[] Named(Codebase codebase, string ending) =>
        codebase.FindClass(Name.Of(@"Illuminate\Database\Eloquent\Model")) is { } root
            ? [.. codebase.Descendants(root).Where(model => (@"\" + model.Name.Text).EndsWith(ending, StringComparison.Ordinal))]
            : [];

    private static ClassSymbol? Related(BodyFlows body, ClassSymbol model, Name relation) =>
        model.FindMethod(relation) is { } method && Models.RelationOf(method) is ({ } related, false)
            ? body.Analysis.Codebase.FindClass(related)
            : null;
}
