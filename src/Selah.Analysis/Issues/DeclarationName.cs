using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>Names a declaration without its position, which an edit to its file can move while a stored finding still holds.</summary>
/// <param name="Class">Null for a function.</param>
/// <param name="Member">A property has its <c>$</c>.</param>
/// <param name="Parameter">From 1; 0 for none.</param>
public sealed record DeclarationName(string Path, string? Class, string Member, int Parameter)
{
    internal static DeclarationName? Of(object? symbol, int parameter) =>
        symbol switch
        {
            Symbol { IsBuiltin: true } => null,
            FunctionSymbol { Syntax.Name: { } name } function =>
                new(function.File.Source.Path, function.Declarer?.Name.Text, name.Name.Text, parameter),
            PropertySymbol property => new(property.File.Source.Path, property.Declarer.Name.Text, $"${property.Name}", 0),
            _ => null,
        };

    /// <summary>The function, the property's declaration or the promoted parameter.</summary>
    public Node? FindIn(SyntaxTree tree)
    {
        if (Class is null)
            return tree.Functions.FirstOrDefault(each => each.Name!.Name.Text == Member);
        Node[] members = tree.Classes.FirstOrDefault(each => each.Name?.Name.Text == Class)?.Members ?? [];
        IEnumerable<FunctionSyntax> methods = members.OfType<MethodDeclaration>().Select(each => each.Function);
        if (Member is not ['$', .. var property])
            return methods.FirstOrDefault(each => each.Name!.Name.Text == Member);
        return members.OfType<PropertyGroup>().SelectMany(each => each.Properties).FirstOrDefault(each => each.Name.Name.Text == property)
            ?? (Node?)methods
                .SelectMany(each => each.Parameters)
                .FirstOrDefault(each => each.Modifiers != Modifiers.None && each.Variable.Name.Text == property);
    }
}
