using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The classes and methods that configuration, routes and migrations refer to. A checked file tells what it uses by itself.</summary>
internal sealed class SetupNames(Codebase codebase)
{
    private readonly WordIndex _named = new(codebase, "named in the set-up", NamesIn);

    public bool Include(ClassSymbol symbol) => _named.Contains(symbol.Name.Folded.Text);

    public bool Include(FunctionSymbol method) =>
        Include(method.Owner!) && (method.Name.Text == "handle" || _named.Contains(method.Name.Folded.Text));

    public static bool IsSetup(SourceFile file) => Registrations.AreMadeIn(file) || Routes.AreDefinedIn(file) || Schema.IsDefinedIn(file);

    private static IEnumerable<string> NamesIn(FileDeclarations file) =>
        file.Origin == SymbolOrigin.Library && IsSetup(file.Source)
            ? file.NamesIn().Concat(file.Tree.Statements.Find<Node>().SelectMany(WordsIn)).Select(name => name.Text)
            : [];

    /// <summary>The members that a node may name, as a call or in a string such as <c>Controller@action</c>.</summary>
    private static IEnumerable<Name> WordsIn(Node node) =>
        node switch
        {
            Identifier member => [member.Name.Folded],
            StringLiteral { Value.Length: < 200 } text => text.Value.TrimStart('\\').Split('@').Select(word => Name.Of(word).Folded),
            _ => [],
        };
}
