using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;
using Variables = System.Collections.Generic.IEnumerable<(string Name, Selah.Types.PhpType Type, bool MayBeUnset)>;

namespace Selah.Workspace;

/// <summary>
/// One check of a file under hooks of Psalm's. Providers are asked as the checker meets their targets. All other hooks see the file
/// afterwards, in one exchange, with what the checker knew at each node. If they then change a type or a taint, the file is checked
/// again with that change, until they make no new one or the rounds run out.
/// </summary>
internal sealed class HookedFile(PsalmPlugins plugins, FileExchange exchange, HookOverrides overrides) : IFileHooks
{
    private const int MostRounds = 10;

    private readonly HookProviders providers = new(plugins, exchange);
    private readonly Dictionary<Span, Variables> scopes = [];
    private readonly HashSet<Statement> reached = [];
    private readonly Dictionary<(CallExpr, ClassSymbol?), HookedCall> calls = [];
    private readonly Dictionary<Expr, PhpType> beforeOverrides = [];

    // The types of a trait's expressions are those of the last class that it was checked for.
    private readonly Dictionary<ClassSymbol, ClassSymbol> traitUsers = [];
    private SemanticModel? model;
    private Span statement;

    /// <summary>php-parser could not read the others, or would not find their nodes where the checker has them.</summary>
    public static bool Suits(FileDeclarations file) => file.Source.Translation is null && file.Tree.Errors.Count == 0;

    /// <param name="check">Checks the file with these hooks, and is told whether it is the first time.</param>
    public static CheckedFile Check(PsalmPlugins plugins, FileDeclarations file, LinkedProject linked, Func<IFileHooks, bool, CheckedFile> check)
    {
        using var exchange = new FileExchange(plugins, file, linked.Codebase);
        var overrides = new HookOverrides(exchange, linked.Taint);
        for (var round = 1; ; round++)
        {
            var hooks = new HookedFile(plugins, exchange, overrides);
            var result = check(hooks, round == 1);
            var answers = hooks.Observe(file);
            if (overrides.AddTypes(answers) && round < MostRounds)
                continue;
            if (overrides.AddTaints(answers))
                result = check(new HookedFile(plugins, exchange, overrides), false);
            return Complete(plugins, exchange, linked.Codebase, result, answers);
        }
    }

    public void Visit(CheckedBody body)
    {
        model = body.Model;
        if (body is { Function.Declarer: { Form: ClassKind.Trait } trait, Self: { } user } && user != trait)
            traitUsers[trait] = user;
    }

    public void Before(Statement next, HookScope scope)
    {
        statement = next;
        if (!plugins.Observes || scope.IsMuted)
            return;
        reached.Add(next);
        scopes[new Span(next.Start, next.Start)] = scope.Variables();
    }

    public void After(Statement done, HookScope scope) => Leave(done, scope);

    public PhpType After(Expr expr, PhpType type, HookScope scope)
    {
        Leave(expr, scope);
        if (overrides.TypeAt(expr) is not { } changed)
            return type;
        beforeOverrides[expr] = type;
        return changed;
    }

    public Name? ProvidedFunction(NameRef name, HookScope scope) => providers.Function(name, scope);

    public MemberVerdict? Method(ClassSymbol symbol, Name method, HookScope scope) => providers.Method(symbol, method, statement, scope);

    public MemberVerdict? Property(ClassSymbol symbol, Name property, bool isWrite, HookScope scope) =>
        providers.Property(symbol, property, isWrite, statement, scope);

    public bool ProvidesSignature(HookedCall call) => providers.HasSignature(call);

    public Signature? SignatureOf(HookedCall call, HookScope scope) => providers.Signature(call, scope);

    public PhpType? ResultOf(HookedCall call, PhpType? declared, HookScope scope)
    {
        if (declared is not null && (call.Class is null ? plugins.ObservesFunctions : plugins.ObservesMethods))
            calls[(call.Node, call.Class)] = call;
        return providers.Result(call, declared, scope);
    }

    private static CheckedFile Complete(PsalmPlugins plugins, FileExchange exchange, Codebase codebase, CheckedFile file, List<JsonNode> answers)
    {
        var result = file.Result;
        Finding[] findings = [.. result.Findings, .. HookEffects.Findings(answers, codebase, result.File)];
        if (findings.Length > 0 && plugins.Has("BeforeAddIssue"))
        {
            answers.Add(exchange.Ask(HookEffects.FilterRequest(findings)));
            findings = [.. HookEffects.Kept(findings, answers[^1]), .. HookEffects.Findings([answers[^1]], codebase, result.File)];
        }
        foreach (var edit in HookEffects.Edits(answers, result.File))
            plugins.Edits.Enqueue(edit);

        var isOutput = HookEffects.Notes(answers).ToLookup(note => note.Kind == PluginNoteKind.Output);
        PluginNote[] notes = [.. isOutput[true], .. isOutput[false].Distinct()];
        var hiding = answers.SelectMany(answer => answer.Items("issues")).Select(issue => (int?)issue["suppressedBy"]).ToHashSet();
        // A suppression is needless only if it is known that its issue was looked for.
        var sawAll = plugins.IsWhole && !notes.Any(note => note.Kind == PluginNoteKind.Warning);
        var used = result.Suppressions.Where(each =>
            hiding.Contains(each.NameSpan.Start) || (each.PluginIssue is { } name && !(sawAll && plugins.Issues.Contains(name)))
        );
        return file with
        {
            Result = result with { Findings = findings, UsedSuppressions = result.UsedSuppressions.Concat(used).ToHashSet() },
            Notes = notes,
        };
    }

    private void Leave(Node node, HookScope scope)
    {
        if (plugins.Observes)
            scopes[node.Span] = scope.Variables();
        overrides.AssignAt(node, scope);
    }

    private List<JsonNode> Observe(FileDeclarations file)
    {
        List<JsonNode> answers = [.. providers.Answers];
        if (!plugins.Observes)
            return answers;
        var nodes = file.Tree.Statements.Descendants(entersDeclarations: true);
        var unreached = nodes.OfType<Statement>().Where(each => each is not (FunctionStatement or ClassStatement) && !reached.Contains(each));
        (exchange.Flow, exchange.AllTypes) = ((ScopeAt, model!), () => TypesOf(nodes));
        JsonObject request = new()
        {
            ["step"] = "observe",
            ["unreached"] = Json.List(unreached, each => $"{each.Start}:{each.End}"),
            ["traitUsers"] = Json.Map(traitUsers, each => each.Key, each => Facts.TextOf(each.Value)),
            ["calls"] = Json.List(calls.Values, HookProviders.Describe),
        };
        answers.Add(exchange.Ask(request));
        return answers;
    }

    private JsonObject TypesOf(List<Node> nodes)
    {
        var types = new TypeTable(exchange.Types);
        foreach (var expr in nodes.OfType<Expr>())
            types.Add(expr, beforeOverrides.GetValueOrDefault(expr) ?? model!.TypeOf(expr));
        return types.Written;
    }

    /// <summary>A node without a scope of its own has that of the last one to end before it does.</summary>
    private Variables ScopeAt(Span span) =>
        scopes.GetValueOrDefault(span) ?? scopes.Where(each => each.Key.End <= span.End).OrderBy(each => each.Key.End).LastOrDefault().Value ?? [];
}
