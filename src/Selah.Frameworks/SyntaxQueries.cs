using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Frameworks are configured by code. These read such code without running or checking it.</summary>
internal static class SyntaxQueries
{
    public static IEnumerable<Expr> ReturnedValues(this FunctionSymbol function) =>
        function.ReadBody().Find<ReturnStatement>(node => node is not Closure).Select(each => each.Value).OfType<Expr>();

    /// <summary>In lower case; empty if it is computed.</summary>
    public static string CalledName(this CallExpr call) =>
        call switch
        {
            MethodCall { Name: Identifier name } => name.Name.Folded.Text,
            StaticCall { Name: Identifier name } => name.Name.Folded.Text,
            FunctionCall { Callee: NameRef name } => name.Global.Folded.Text,
            _ => "",
        };

    /// <summary>The calls of <c>a()->b()->c()</c>, last first.</summary>
    public static IEnumerable<CallExpr> Chain(this Expr expr)
    {
        for (var call = expr as CallExpr; call is not null; call = (call as MethodCall)?.Object as CallExpr)
            yield return call;
    }

    public static Expr? At(this CallExpr call, int position) => call.Arguments.ElementAtOrDefault(position)?.Value;

    /// <summary>The argument that is given at a position, or by a name.</summary>
    public static Expr? At(this Argument[] arguments, int position, string name) =>
        arguments.Where((each, i) => each.Name is null ? i == position : each.Name.Name.Text == name).FirstOrDefault()?.Value;

    /// <summary>A quick test that spares parsing the file.</summary>
    public static bool Mentions(this SourceFile file, ReadOnlySpan<byte> text) => file.Bytes.AsSpan().IndexOf(text) >= 0;

    /// <summary>Whether the file lies below a folder of this name, which may have several parts.</summary>
    public static bool IsBelow(this SourceFile file, string folder) =>
        file.Path.Replace('\\', '/').Contains($"/{folder}/", StringComparison.Ordinal);

    /// <summary>The names of the classes that the code refers to, with those of functions and constants among them.</summary>
    public static IEnumerable<Name> NamesIn(this FileDeclarations file) => file.Tree.Statements.Find<NameRef>().Select(each => each.Resolved.Folded);

    /// <summary>The methods that the project wrote for a class, those of its parents and traits included.</summary>
    public static IEnumerable<FunctionSymbol> OwnMethods(this ClassSymbol symbol) =>
        symbol.Lineage.LookupOrder.Where(each => each.File.Origin == SymbolOrigin.Project).SelectMany(each => each.Members.Methods.Values);

    public static IEnumerable<CallExpr> Calls(this FunctionSymbol function) => function.ReadBody().Calls();

    /// <summary>Those of a body and its closures, outer ones first.</summary>
    public static IEnumerable<CallExpr> Calls(this Statement[] body) => body.Descendants(entersDeclarations: false).OfType<CallExpr>();

    public static bool IsPublic(this IMember member) => (member.Modifiers & (Modifiers.Private | Modifiers.Protected)) == 0;

    public static string? Text(this Expr? expr) => (expr as StringLiteral)?.Value;

    /// <summary>The class of <c>X::class</c>.</summary>
    public static Name? ClassName(this Expr? expr) =>
        expr is ClassConstantFetch { Class: NameRef name, Name: Identifier { Name.Folded.Text: "class" } } ? name.Resolved : null;

    /// <summary>The items of an array literal; any other expression is its own only item.</summary>
    public static IEnumerable<Expr> Items(this Expr? expr) =>
        expr is ArrayLiteral list ? list.Items.OfType<ArrayItem>().Select(item => item.Value)
        : expr is null ? []
        : [expr];

    /// <summary>The items of an array literal that have a string for their key.</summary>
    public static IEnumerable<(string Key, Expr Value)> Entries(this Expr? expr) =>
        ((expr as ArrayLiteral)?.Items ?? []).Where(item => item?.Key is StringLiteral).Select(item => (item!.Key.Text()!, item.Value));

    public static Expr? Entry(this Expr? expr, string? key) => expr.Entries().LastOrDefault(entry => entry.Key == key).Value;
}
