using Selah.Analysis;
using Selah.Fixer;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>One version of an open file, checked.</summary>
internal sealed class Document
{
    public Document(Draft draft, SourceFile source) => (Source, Issues) = (source, draft.Check(source, Evidence));

    /// <summary>One file of a run that has been observed.</summary>
    public Document(Evidence evidence, SourceFile source) => (Source, Evidence) = (source, evidence);

    public SourceFile Source { get; }
    public Evidence Evidence { get; } = new();
    public IReadOnlyList<Issue> Issues { get; } = [];
    public IReadOnlyList<CheckedBody> Bodies => Evidence.BodiesIn(Source);
    public CheckedBody Top => Bodies[0];

    private List<Node> Nodes => field ??= Top.File.Source.Translation is null ? Top.File.Tree.Statements.Descendants(entersDeclarations: true) : [];

    /// <summary>The innermost named function around the position.</summary>
    public FunctionSyntax? FunctionAt(int offset) => At(offset).OfType<FunctionSyntax>().FirstOrDefault(each => each.Name is not null);

    /// <summary>All nodes of that function or else of the top level, those of its closures among them.</summary>
    public List<Node> ScopeAt(int offset) =>
        (FunctionAt(offset) is { } function ? (Node[])[.. function.Parameters, .. function.Body ?? []] : Top.File.Tree.Statements)
            .Descendants(entersDeclarations: false);

    /// <summary>The nodes that hold or touch the position, innermost first.</summary>
    public IEnumerable<Node> At(int offset) => Nodes.Where(node => node.Start <= offset && offset <= node.End).Reverse();

    public ClassSymbol? ClassAt(int offset) =>
        At(offset).OfType<ClassDeclaration>().FirstOrDefault() is { } syntax ? Top.Codebase.ClassOf(Top.File, syntax) : null;

    public ClassSymbol? ClassNamed(Name name, int offset) =>
        Top.Codebase.FindClass(new TypeScope(Top.Codebase, Top.File, ClassAt(offset)).ClassNamed(name));

    /// <summary>What the name at the position refers to or declares.</summary>
    public Symbol? SymbolAt(int offset) => At(offset).Select(node => SymbolIn(node, offset)).FirstOrDefault(symbol => symbol is not null);

    public static Node? MemberName(Node access) =>
        access switch
        {
            MethodCall call => call.Name,
            StaticCall call => call.Name,
            PropertyFetch fetch => fetch.Name,
            StaticPropertyFetch fetch => fetch.Name,
            ClassConstantFetch fetch => fetch.Name,
            _ => null,
        };

    private static bool Touches(Node? name, int offset) => name?.Start <= offset && offset <= name.End;

    private Symbol? SymbolIn(Node node, int offset) =>
        node switch
        {
            FunctionCall { Callee: NameRef name } when Touches(name, offset) => Top.Codebase.FindFunction(name),
            ConstantFetch constant => Top.Codebase.FindConstant(constant.Name),
            MethodCall or StaticCall or PropertyFetch or StaticPropertyFetch or ClassConstantFetch when Touches(MemberName(node), offset) => Top
                .Model.TargetsOf((Expr)node)
                .FirstOrDefault(),
            NameRef name when !At(offset).Any(outer => (outer as FunctionCall)?.Callee == name || outer is ConstantFetch) => ClassNamed(
                name.Resolved,
                offset
            ),
            TypeHint { Name: { } name } => ClassNamed(name, offset),
            ClassDeclaration declared when Touches(declared.Name, offset) => ClassAt(offset),
            MethodDeclaration { Function.Name: { } name } when Touches(name, offset) => ClassAt(offset)?.FindMethod(name.Name),
            FunctionStatement { Function.Name: { } name } when Touches(name, offset) => Top.Codebase.FindFunction(name.Name),
            PropertyDeclaration property when Touches(property.Name, offset) => ClassAt(offset)?.FindProperty(property.Name.Name),
            ConstantDeclaration { Name: var name } when Touches(name, offset) =>
                ClassAt(offset)?.FindConstant(name.Name) ?? Top.Codebase.FindConstant(name.Name),
            EnumCaseDeclaration { Name: var name } when Touches(name, offset) => ClassAt(offset)?.FindConstant(name.Name),
            UseItem { Imports: ImportKind.Class } import => Top.Codebase.FindClass(import.Target),
            UseItem { Imports: ImportKind.Function } import => Top.Codebase.FindFunction(import.Target),
            UseItem import => Top.Codebase.FindConstant(import.Target),
            _ => null,
        };
}
