using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Asks the hooks whose answers the checker needs at once, during one check of a file. Only their targets cost an exchange.</summary>
internal sealed class HookProviders(PsalmPlugins plugins, FileExchange exchange)
{
    // A loop asks again in each round, and only what the hooks did in the last one counts.
    private readonly OrderedDictionary<(string Step, Span Span, ClassSymbol? Class, Name Name), JsonNode> answers = [];
    private readonly Dictionary<(string Step, ClassSymbol Class, Name Name, ClassSymbol? Self), MemberVerdict> verdicts = [];

    public IEnumerable<JsonNode> Answers => answers.Values;

    public static JsonObject Describe(HookedCall call) =>
        Json.Of(call.Node)
            .With("name", Facts.TextOf(call.Name))
            .With("class", Facts.TextOf(call.Class))
            .With("owner", Facts.TextOf(call.Target?.Owner ?? call.Class))
            .With("declarer", Facts.TextOf(call.Target?.Declarer ?? call.Class))
            .With("isBuiltIn", call.Target?.IsBuiltin);

    public Name? Function(NameRef written, HookScope scope) =>
        new[] { written.Resolved, written.Fallback }.FirstOrDefault(name =>
            plugins.Names("FunctionExistenceProvider", name)
            && Ask(("function", written.Span, null, name!), Json.Of(written).With("name", Facts.TextOf(name)), scope).Flag("exists")
        );

    public MemberVerdict? Method(ClassSymbol symbol, Name method, Span at, HookScope scope) =>
        plugins.Names("MethodExistenceProvider", symbol.Name) || plugins.Names("MethodVisibilityProvider", symbol.Name)
            ? Member("method", symbol, method.Folded, at, scope)
            : null;

    public MemberVerdict? Property(ClassSymbol symbol, Name property, bool isWrite, Span at, HookScope scope) =>
        plugins.Names("PropertyExistenceProvider", symbol.Name)
        || plugins.Names("PropertyTypeProvider", symbol.Name)
        || plugins.Names("PropertyVisibilityProvider", symbol.Name)
            ? Member(isWrite ? "write" : "read", symbol, property, at, scope)
            : null;

    public bool HasSignature(HookedCall call) =>
        call.Class is null
            ? plugins.Names("FunctionParamsProvider", call.Name) || plugins.Names("DynamicFunctionStorageProvider", call.Name)
            : Targets("MethodParamsProvider", call);

    public Signature? Signature(HookedCall call, HookScope scope)
    {
        var (answer, types) = (AskAbout("signature", call, null, scope), exchange.Types);
        if (answer["parameters"] is null)
            return null;
        var signature = (call.Target?.Signature ?? new Signature()) with { Parameters = [.. answer.Items("parameters").Select(types.ReadParameter)] };
        return answer["templates"] is null ? signature : signature with { Templates = types.Templates(answer), Return = types.Read(answer["type"]) };
    }

    public PhpType? Result(HookedCall call, PhpType? declared, HookScope scope)
    {
        var isAsked = call.Class is null
            ? plugins.Names("FunctionReturnTypeProvider", call.Name)
            : Targets("MethodReturnTypeProvider", call) || (plugins.SetsResults && declared is not null);
        return isAsked ? exchange.Types.Read(AskAbout("result", call, declared, scope)["type"]) : null;
    }

    private bool Targets(string hook, HookedCall call) => plugins.Names(hook, call.Class?.Name) || plugins.Names(hook, call.Target?.Declarer?.Name);

    private MemberVerdict Member(string step, ClassSymbol symbol, Name name, Span at, HookScope scope)
    {
        if (verdicts.TryGetValue((step, symbol, name, scope.Self), out var known))
            return known;
        var answer = Ask((step, at, symbol, name), Json.Of(at).With("class", Facts.TextOf(symbol)).With("name", Facts.TextOf(name)), scope);
        var verdict = new MemberVerdict((bool?)answer["exists"], (bool?)answer["isVisible"], exchange.Types.Read(answer["type"]));
        return verdicts[(step, symbol, name, scope.Self)] = verdict;
    }

    private JsonObject AskAbout(string step, HookedCall call, PhpType? declared, HookScope scope)
    {
        var types = new TypeTable(exchange.Types);
        foreach (var argument in call.Node.Arguments)
            types.Add(argument.Value, scope.Model.TypeOf(argument.Value));
        var request = Describe(call)
            .With("types", types.Written)
            .With("declared", declared is null ? null : exchange.Types.Lend(declared))
            .With("isObserved", plugins.SetsResults && declared is not null)
            .With("typeArguments", Json.List(call.Receiver?.Arguments ?? [], exchange.Types.Lend));
        return Ask((step, call.Node.Span, call.Class, call.Name), request, scope);
    }

    private JsonObject Ask((string Step, Span, ClassSymbol?, Name) question, JsonObject request, HookScope scope)
    {
        exchange.Flow = (_ => scope.Variables(), scope.Model);
        var answer = exchange.Ask(request.With("step", question.Step).With("self", Facts.TextOf(scope.Self)));
        answers[question] = answer;
        return answer;
    }
}
