using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;
using Variables = System.Collections.Generic.IEnumerable<(string Name, Selah.Types.PhpType Type, bool MayBeUnset)>;

namespace Selah.Workspace;

/// <summary>The talk with a worker about one file. The worker is taken at the first request, and kept until this is disposed of.</summary>
internal sealed class FileExchange(PsalmPlugins plugins, FileDeclarations file, Codebase codebase) : IDisposable
{
    private readonly CodebaseAnswers answers = new(plugins.Project, codebase, file);
    private PsalmWorker? worker;

    public TypeReader Types => answers.Types;

    /// <summary>Says what the checker knows at a node; not set outside a check.</summary>
    public (Func<Span, Variables> Variables, SemanticModel Model)? Flow { get; set; }

    /// <summary>Gives the types of all the file's expressions, which many hooks never ask for.</summary>
    public Func<JsonObject>? AllTypes { get; set; }

    public JsonObject Ask(JsonObject request)
    {
        if (worker is null)
        {
            worker = plugins.Take();
            var settings = plugins.Project.Config.Analysis with { Packs = [new EveryIssue()] };
            request["file"] = SyntaxFacts.Of(file, codebase).With("suppressions", SyntaxFacts.Of(Suppression.In(file, settings)));
        }
        var subject = Disk.RelativePath(file.Source.Path, plugins.Project.Config.BaseDirectory);
        var answer = worker.Ask(request.With("isInOrder", plugins.IsInOrder), codebase, subject, Reply);
        // The cache keeps a finding with the file that it is in.
        if (answer.Flag("needsOrder") || answer.Items("issues").Any(issue => (string?)issue["path"] != file.Source.Path))
            plugins.RequireOrder();
        return answer;
    }

    public T? NodeAt<T>(Span span)
        where T : Node => file.Tree.Statements.Find<T>(node => node.Start <= span.Start && span.End <= node.End).Find(node => node.Span == span);

    public void Dispose()
    {
        if (worker is not null)
            plugins.Return(worker);
    }

    private JsonNode? Reply(string question, JsonNode asked) =>
        question switch
        {
            "scope" => Json.Map(
                Flow is var (variables, model) ? variables(asked.Range()).Concat(ConstantsIn(asked.Range(), model)) : [],
                each => each.Name,
                each => Types.Lend(each.Type).With("isOptional", each.MayBeUnset)
            ),
            "types" => AllTypes?.Invoke(),
            "type" => NodeAt<Expr>(asked.Range()) is { } expr && Flow?.Model.TypeOf(expr) is { } type ? Types.Lend(type) : null,
            "standIn" => SyntaxFacts.StandIn(NodeAt<CallExpr>(asked.Range()), file.Source),
            _ => answers.Answer(question, asked),
        };

    /// <summary>Hooks look for the constants that a node uses among its variables.</summary>
    private Variables ConstantsIn(Span span, SemanticModel model) =>
        from expr in file.Tree.Statements.Find<Expr>(node => node.Start < span.End && span.Start < node.End)
        where expr is ConstantFetch or ClassConstantFetch && model.TypeOf(expr) is not null
        from constant in expr is ConstantFetch global ? [codebase.FindConstant(global.Name)] : model.TargetsOf(expr).OfType<ConstantSymbol?>()
        where constant is not null
        select ($"{constant}", model.TypeOf(expr)!, false);

    private sealed class EveryIssue : IAnalysisPack
    {
        public bool Raises(string issue) => issue is not ("" or "all");
    }
}
