using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <param name="Supertypes">The classes, interfaces and traits that its declaration names or implies, as they are spelt there.</param>
public sealed record ExportedClass(Name Name, Name[] Supertypes);

/// <summary>The names that a file declares, which is all that linking needs of it. With these stored, a file is parsed only if it is used.</summary>
/// <param name="Classes">In the order of <see cref="SyntaxTree.Classes"/>.</param>
/// <param name="Others">Functions, constants and class aliases.</param>
/// <param name="IncludedPaths">Absolute paths of the includes that the file alone determines. They may not exist.</param>
public sealed record Exports(ExportedClass[] Classes, Name[] Others, string[] IncludedPaths)
{
    public IEnumerable<Name> Names => Classes.Select(each => each.Name).Concat(Others);

    public static Exports Read(Unpacker packed) =>
        new(
            packed.List(() => new ExportedClass(packed.Name(), packed.List(packed.Name))),
            packed.List(packed.Name),
            packed.List(() => packed.Text()!)
        );

    public void Write(Packer packer)
    {
        packer.List(Classes, each =>
        {
            packer.Name(each.Name);
            packer.List(each.Supertypes, packer.Name);
        });
        packer.List(Others, packer.Name);
        packer.List(IncludedPaths, packer.Text);
    }

    internal static Exports Of(FileDeclarations file)
    {
        SyntaxTree tree = file.Tree;
        return new Exports(
            [.. tree.Classes.Select(each => new ExportedClass(ClassSymbol.NameOf(file, each), [.. SupertypesOf(each)]))],
            [
                .. tree.Functions.Select(each => each.Name!.Name),
                .. Defined.ConstantsIn(file).Select(each => each.Name),
                .. Defined.AliasesIn(file).Select(each => each.Alias),
            ],
            [.. tree.Includes.Select(include => IncludePaths.Resolve(include.Path, tree.File.Path, _ => null)).OfType<string>()]
        );
    }

    private static IEnumerable<Name> SupertypesOf(ClassDeclaration syntax)
    {
        if (syntax.Parent is { } parent)
            yield return parent.Resolved;
        foreach (NameRef name in syntax.Interfaces)
            yield return name.Resolved;
        if (syntax.Form == ClassKind.Enum)
            yield return Known.BackedEnum;
        foreach (Node member in syntax.Members)
        {
            if (member is TraitUse use)
                foreach (NameRef name in use.Traits)
                    yield return name.Resolved;
            if (member is MethodDeclaration method && method.Function.Name!.Name.Folded == Known.ToText)
                yield return Known.Stringable;
        }
    }
}
