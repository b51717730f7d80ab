using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>A filter or a function that the project adds to Twig.</summary>
/// <param name="Class">With <paramref name="Function"/>, what it runs. Both are null for a closure.</param>
/// <param name="Injected">How many arguments Twig puts before the template's own.</param>
internal sealed record TwigCallable(Name? Class, Name? Function, bool IsSafe, bool EscapesInput, int Injected)
{
    public FunctionSymbol? Target(Codebase codebase) =>
        Function is null ? null
        : Class is null ? codebase.FindFunction(Function)
        : codebase.FindClass(Class)?.FindMethod(Function);
}

/// <summary>The project's <c>new TwigFilter</c> and <c>new TwigFunction</c>, and the attributes that stand for them.</summary>
internal sealed class TwigExtensions(Codebase codebase)
{
    private readonly Lazy<ILookup<(string Sort, string? Name), TwigCallable>> _defined = new(() =>
        codebase
            .Files.Where(file => AreDefinedIn(file.Source))
            .SelectMany(file => file.Tree.Classes.SelectMany(In).Concat(Made(file.Tree.Statements, null)))
            .ToLookup(each => (each.Sort, each.Name), each => each.Callable)
    );

    public static bool AreDefinedIn(SourceFile file) =>
        file.Mentions("TwigFilter"u8) || file.Mentions("TwigFunction"u8) || file.Mentions("TwigTest"u8);

    public TwigCallable? Find(bool isFilter, string? name) => _defined.Value[(isFilter ? "TwigFilter" : "TwigFunction", name)].LastOrDefault();

    public bool Runs(FunctionSymbol method) =>
        _defined.Value.SelectMany(each => each).Any(each => each.Function?.Folded == method.Name.Folded && each.Target(codebase) == method);

    private static IEnumerable<(string Sort, string? Name, TwigCallable Callable)> In(ClassDeclaration declaration) =>
        Made(declaration.Members, declaration.Name?.Name)
            .Concat(
                from method in declaration.Members.OfType<MethodDeclaration>()
                from attribute in method.Function.Attributes
                where attribute.Name.Resolved.Text.StartsWith(@"Twig\Attribute\As", StringComparison.Ordinal)
                let takesEnvironment = method.Function.Parameters is [{ Type.Name.Text: @"Twig\Environment" }, ..]
                select (
                    attribute.Name.Resolved.ShortText[2..],
                    attribute.Arguments.At(0, "name").Text(),
                    Callable(
                        declaration.Name?.Name,
                        method.Function.Name!.Name,
                        option => attribute.Arguments.At(-1, Illuminate.Camel(option)),
                        takesEnvironment
                    )
                )
            );

    private static IEnumerable<(string Sort, string? Name, TwigCallable Callable)> Made(Node[] code, Name? self) =>
        from made in code.Find<NewExpr>(node => node is not ClassDeclaration)
        where made.Class is NameRef { Resolved.Text: @"Twig\TwigFilter" or @"Twig\TwigFunction" or @"Twig\TwigTest" }
        let target = TargetOf(made.Arguments.At(1, "callable"), self)
        select (
            ((NameRef)made.Class).Resolved.ShortText,
            made.Arguments.At(0, "name").Text(),
            Callable(target.Class, target.Function, made.Arguments.At(2, "options").Entry, takesEnvironment: false)
        );

    private static TwigCallable Callable(Name? owner, Name? function, Func<string, Expr?> option, bool takesEnvironment)
    {
        int Needs(string name) => option(name) is ConstantFetch { Name.Global.Folded.Text: "true" } ? 1 : 0;
        bool isSafe = option("is_safe").Items().Any(each => each.Text() is "html" or "all");
        int injected = (takesEnvironment ? 1 : Needs("needs_environment")) + Needs("needs_context") + Needs("needs_charset");
        return new TwigCallable(owner, function, isSafe, option("pre_escape").Text() is not null, injected);
    }

    private static (Name? Class, Name? Function) TargetOf(Expr? callable, Name? self)
    {
        Name? Own(Name? named) => named is null or { Text: "self" or "static" } ? self : named;
        return callable switch
        {
            ArrayLiteral { Items: [{ Value: Variable or ClassConstantFetch } owner, { Value: StringLiteral method }] } => (
                Own(owner.Value.ClassName()),
                Name.Of(method.Value)
            ),
            MethodCall { IsFirstClassCallable: true, Object: Variable, Name: Identifier method } => (self, method.Name),
            StaticCall { IsFirstClassCallable: true, Class: NameRef owner, Name: Identifier method } => (Own(owner.Resolved), method.Name),
            FunctionCall { IsFirstClassCallable: true, Callee: NameRef function } => (null, function.Global),
            StringLiteral named when named.Value.TrimStart('\\').Split("::") is var parts =>
                (parts is [var owner, _] ? Name.Of(owner) : null, Name.Of(parts[^1])),
            _ => default,
        };
    }
}
