using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Where each name is first declared, among the files that were read up front.</summary>
internal sealed class DeclarationIndex
{
    public sealed record Constant(FileDeclarations File, Expr Value, DocComment? Doc, bool IsRedefined = false);

    public Dictionary<string, FileDeclarations> Files { get; } = [];
    public Dictionary<Name, Declared<ClassDeclaration>> Classes { get; } = [];
    public Dictionary<Name, Declared<ClassDeclaration>> StubClasses { get; } = [];
    public Dictionary<Name, Declared<FunctionSyntax>> Functions { get; } = [];
    public Dictionary<Name, Declared<FunctionSyntax>> StubFunctions { get; } = [];
    public Dictionary<Name, Constant> Constants { get; } = [];
    public Dictionary<Name, Name> ClassAliases { get; } = [];

    public void Add(FileDeclarations file)
    {
        bool isStub = file.Origin == SymbolOrigin.Stub;
        Files.TryAdd(file.Source.Path, file);
        foreach (ClassDeclaration syntax in file.Tree.Classes) (isStub ? StubClasses : Classes).TryAdd(ClassSymbol.NameOf(file, syntax).Folded, new(file, syntax));
        foreach (FunctionSyntax syntax in file.Tree.Functions) Declare(isStub ? StubFunctions : Functions, new(file, syntax));
        foreach (ConstStatement statement in file.Tree.Constants)
        {
            foreach (ConstantDeclaration each in statement.Constants) Define(each.Name.Name, new Constant(file, each.Value, statement.Docs.LastOrDefault()));
        }
        foreach (FunctionCall call in file.Tree.DeclaringCalls)
        {
            if (call is not { Callee: NameRef callee, Arguments: [var first, var second, ..] } || NameIn(first.Value) is not { } name) continue;
            if ((callee.Fallback ?? callee.Resolved).Folded.Text == "define") Define(name, new Constant(file, second.Value, null));
            else if (NameIn(second.Value) is { } alias) ClassAliases.TryAdd(alias.Folded, name);
        }
    }

    /// <summary>An empty stand-in, as a bootstrap file may declare, gives way to the real function.</summary>
    private static void Declare(Dictionary<Name, Declared<FunctionSyntax>> functions, Declared<FunctionSyntax> declared)
    {
        Name name = declared.Syntax.Name!.Name.Folded;
        if (!functions.TryAdd(name, declared) && functions[name] is { Syntax: { Doc: null, Parameters: [] } or { Body: [] }, File.Tree.BodiesSkipped: false } first && first.File != declared.File && declared.Syntax.Body is not []) functions[name] = declared;
    }

    private void Define(Name name, Constant constant)
    {
        if (!Constants.TryAdd(name, constant)) Constants[name] = constant.File.Origin == SymbolOrigin.Stub ? constant : Constants[name] with { IsRedefined = true };
    }

    private static Name? NameIn(Expr expr) => expr switch
    {
        StringLiteral literal => Name.Of(literal.Value.TrimStart('\\')),
        ClassConstantFetch { Class: NameRef name, Name: Identifier { Name.Folded.Text: "class" } } => name.Resolved,
        Binary { Operator: BinaryOperator.Concat, Left: MagicConstant { Which: MagicKind.Namespace } space, Right: StringLiteral rest } =>
            Name.Of((space.Scope.Namespace + rest.Value).TrimStart('\\')),
        _ => null,
    };
}
