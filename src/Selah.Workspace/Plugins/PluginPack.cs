using System.Collections.Concurrent;
using System.Text;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Puts the checker's questions to the plugins, and reads their answers as types of one codebase.</summary>
/// <param name="settings">Gives the settings that this pack is a part of.</param>
internal sealed class PluginPack(PluginHost host, Codebase codebase, Func<AnalysisSettings> settings) : IAnalysisPack, ITaintPack
{
    private readonly ConcurrentDictionary<(ClassSymbol, Name, bool), FunctionSymbol?> magicMethods = [];
    private HashSet<Key>? lenders;

    // A plugin for Psalm does not declare its issues.
    public bool Raises(string issue) => host.Issues.Contains(issue) || (host.Psalm is not null && issue is not ("" or "all"));

    public void AddModels(ModelTable table)
    {
        foreach (var (owner, member, rule) in host.TaintRules)
            table.Add(owner is null ? null : Name.Of(ByteString.FromText(owner)), ByteString.FromText(member), ByteString.FromText(rule));
    }

    public PhpType? ResultOf(CheckedCall call)
    {
        if (!host.Hooks.Names(HookKind.ReturnType, call.Target))
            return null;
        var receiver = call.Receiver is null ? null : codebase.FindClass(call.Receiver.Class);
        var facts = Facts.Of(call.Target, receiver, call.Arguments, call.Model);
        return FirstType(
            host.Hooks.For(HookKind.ReturnType, call.Target, receiver),
            id => new HookRequest(id) { Call = facts },
            facts.Callee,
            call.Target.File
        );
    }

    public PhpType? FindProperty(ClassSymbol symbol, InstanceAtom receiver, Name property, bool isWrite) =>
        FirstType(
            host.Hooks.For(HookKind.Property, symbol),
            id => new HookRequest(id) { Member = new MemberFacts(Facts.TextOf(symbol)!, Facts.TextOf(property)!, IsStatic: false, isWrite) },
            ByteString.ToText($"{symbol}::${property}"),
            symbol.File
        );

    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic) =>
        magicMethods.GetOrAdd((symbol, method, isStatic), _ => AskForMethod(symbol, method, isStatic)) is { } found
            ? new ForwardedMethod(found, receiver)
            : null;

    public bool KnowsAllVariablesOf(FileDeclarations file) => host.Templates.Find(file.Source.Path) is not null;

    public IReadOnlyDictionary<Name, PhpType>? VariablesOf(FileDeclarations file)
    {
        if (host.Templates.Find(file.Source.Path) is not var (plugin, template))
            return null;
        var variables = template.VariablesFrom is { } method ? MethodVariables.Of(MethodNamed(method, file), settings()) : [];
        foreach (var (name, type) in template.Variables)
            variables[Name.Of(ByteString.FromText(name))] = Read(type, plugin, $"${name} in {file.Source.Path}", file);
        return variables;
    }

    public void Enter(BodyFlows body)
    {
        if (body.Body.Function is null && host.Templates.Find(body.Body.File.Source.Path)?.Answer.VariablesFrom is { } method)
            LentVariables.Borrow(body, MethodNamed(method, body.Body.File));
    }

    public void Leave(BodyFlows body)
    {
        lenders ??= [.. host.Templates.Lenders.Select(FindMethod).OfType<FunctionSymbol>().Select(BodyFlows.KeyOf)];
        if (body.Body.Function is { } method && lenders.Contains(BodyFlows.KeyOf(method)))
            LentVariables.Lend(body, method);
    }

    private FunctionSymbol? FindMethod(string name) =>
        ByteString.FromText(name).TrimStart('\\').Split("::") is [var owner, var method]
            ? codebase.FindClass(Name.Of(owner))?.FindMethod(Name.Of(method))
            : null;

    private FunctionSymbol MethodNamed(string name, FileDeclarations template) =>
        FindMethod(name) is { Syntax: not null } found
            ? found
            : throw new InputException($"{template.Source.Path}: The template takes its variables from {name}, but there is no such method.");

    private PhpType? FirstType(IEnumerable<BoundHook> hooks, Func<int, HookRequest> request, string subject, FileDeclarations file) =>
        hooks
            .Select(hook => hook.Plugin.Ask(request(hook.Id), subject).Type is { } type ? Read(type, hook.Plugin, subject, file) : null)
            .FirstOrDefault(type => type is not null);

    private PhpType Read(string written, Plugin plugin, string subject, FileDeclarations file)
    {
        var notes = new DocNotes();
        var type = new TypeResolver(new TypeScope(codebase, file, null), DocBlock.Empty, notes).Read(DocReader.Of(ByteString.FromText(written)));
        return type is not null && notes.Problems.Count == 0
            ? type.Unmarked(TypeMarks.FromDocblock)
            : throw plugin.Source.Error($"The plugin gave \"{written}\" for {subject}, which is not a type.");
    }

    private FunctionSymbol? AskForMethod(ClassSymbol symbol, Name method, bool isStatic)
    {
        foreach (var hook in host.Hooks.For(HookKind.Method, symbol))
        {
            var member = new MemberFacts(Facts.TextOf(symbol)!, Facts.TextOf(method)!, isStatic, IsWrite: false);
            var subject = $"{member.Class}::{member.Name}";
            if (hook.Plugin.Ask(new HookRequest(hook.Id) { Member = member }, subject) is not { Type: { } returns, Parameters: var parameters })
                continue;
            foreach (var type in parameters.Select(each => each.Type).Append(returns))
                Read(type, hook.Plugin, subject, symbol.File);
            return Declare(symbol, member, returns, parameters);
        }
        return null;
    }

    // Written out as PHP, the signature is read by the same code as any other.
    private FunctionSymbol? Declare(ClassSymbol owner, MemberFacts member, string returns, MagicParameter[] parameters)
    {
        var tags = string.Concat(parameters.Select(each => $" * @param {each.Type} ${each.Name}\n"));
        var list = string.Join(", ", parameters.Select(each => each.IsOptional ? $"${each.Name} = UNKNOWN" : $"${each.Name}"));
        var php = $"<?php interface Magic {{\n/**\n{tags} * @return {returns}\n */\nfunction {member.Name}({list}); }}";
        var tree = SyntaxTree.Parse(new SourceFile("(plugin method)", Encoding.UTF8.GetBytes(php)), PhpVersion.Latest);
        if (tree is not { Errors.Count: 0, Classes: [{ Members: [MethodDeclaration declaration] }] })
            return null;
        var scope = new TypeScope(codebase, FileDeclarations.Of(tree, SymbolOrigin.Stub), owner);
        return new FunctionSymbol(declaration.Function, scope)
        {
            Owner = owner,
            Declarer = owner,
            Modifiers = member.IsStatic ? Modifiers.Public | Modifiers.Static : Modifiers.Public,
        };
    }
}
