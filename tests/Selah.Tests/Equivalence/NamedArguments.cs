using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Tests;

/// <summary>Names the arguments of each call whose target its spelling gives away.</summary>
internal static class NamedArguments
{
    public static MarkdownCase Apply(MarkdownCase example)
    {
        var lines = example.Files.SelectMany(file => file.Lines).Concat(example.Settings.Select(setting => $"{setting.Key}=\"{setting.Value}"));
        string[] obstacles = ["phpVersion=\"7", "no-named-arguments", "@method", "@mixin", "__call", "<stubs"];
        if (lines.Any(line => obstacles.Any(word => line.Contains(word, StringComparison.Ordinal))))
            return example;
        var statements = example.Statements;
        return Rewrites.InEachFile(tree =>
            from call in tree.Statements.Find<CallExpr>()
            let parameters = TargetOf(call, statements)?.Parameters
            where parameters?.Length >= call.Arguments.Length && !Array.Exists(parameters, parameter => parameter.IsVariadic)
            where Array.TrueForAll(call.Arguments, argument => argument is { Name: null, Unpack: false })
            from pair in call.Arguments.Zip(parameters)
            select Rewrites.Insert(pair.First.Start, $"{pair.Second.Variable.Name}: ")
        )(example);
    }

    private static FunctionSyntax? TargetOf(CallExpr call, Statement[] program) =>
        call switch
        {
            FunctionCall { Callee: NameRef name } => Builtin(name.Global) ?? Only(program, name.Resolved),
            MethodCall { Name: Identifier name } when !Renames.IsBuiltin(name.Name.Text) => Only(program, name.Name),
            StaticCall { Name: Identifier name } when !Renames.IsBuiltin(name.Name.Text) => Only(program, name.Name),
            NewExpr { Class: NameRef name } when program.Find<ClassDeclaration>().Find(each => each.Name?.Name == name.Resolved) is { } owner => Only(
                owner.Members,
                Name.Of("__construct")
            ),
            _ => null,
        };

    private static FunctionSyntax? Only(Node[] roots, Name name) =>
        roots.Find<FunctionSyntax>().FindAll(function => function.Name?.Name.Folded == name.Folded) is [{ ReadsArguments: false } only] ? only : null;

    private static FunctionSyntax? Builtin(Name name) =>
        new BuiltinLibrary(new PhpVersion(8, 2)).FindFunction(name.Folded)?.Reflected is { } text
            ? SyntaxTree.Parse(new SourceFile("(built-in)", text), PhpVersion.Latest).Functions[0]
            : null;
}
