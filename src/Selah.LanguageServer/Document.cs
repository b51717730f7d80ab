using Selah.Analysis;
using Selah.Fixer;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>One version of an open file, checked.</summary>
internal sealed class Document
{
    private readonly List<Node> nodes;

    public Document(Draft draft, SourceFile source)
    {
        (Source, Issues) = (source, draft.Check(source, Evidence));
        Top = Evidence.BodiesIn(source)[0];
        nodes = Top.File.Source.Translation is null ? Top.File.Tree.Statements.Descendants(entersDeclarations: true) : [];
    }

    public SourceFile Source { get; }
    public Evidence Evidence { get; } = new();
    public IReadOnlyList<Issue> Issues { get; }
    public CheckedBody Top { get; }

    /// <summary>The nodes that hold or touch the position, innermost first.</summary>
    public IEnumerable<Node> At(int offset) => nodes.Where(node => node.Start <= offset && offset <= node.End).Reverse();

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
            _ => null,
        };
}
