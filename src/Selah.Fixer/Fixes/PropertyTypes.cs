using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Gives a property the type of all that is assigned to it.</summary>
internal static class PropertyTypes
{
    public static void Add(FileFixer f, Finding finding)
    {
        if (
            f.Around<PropertyGroup>(finding.Span.Start) is not { Properties: [var syntax] } group
            || f.Around<ClassDeclaration>(group.Start) is not { Form: ClassKind.Class } declaration
        )
            return;
        var owner = f.Codebase.ClassOf(f.File, declaration);
        var assigned = f.Evidence.GivenTo(owner.Members.Properties[syntax.Name.Name]);
        var isAlwaysSet = syntax.Default is not null || AlwaysAssigns(owner.FindMethod(Known.Construct)?.Syntax?.Body ?? [], syntax.Name.Name);
        var speller = f.SpellerAt(group.Start);
        var type = speller.Nameable(
            assigned.Or(
                syntax.Default is { } initial ? f.TypeOf(initial) ?? PhpType.Mixed
                : isAlwaysSet ? PhpType.Never
                : PhpType.Null
            )
        );
        if (assigned.IsNever || type.HasMixed || type.Kinds == Kinds.Null || TypeParts.Contains(type, atom => atom is TemplateAtom))
            return;

        // A typed property has no implicit null, and every redeclaration must repeat its type.
        var mayDeclare =
            isAlwaysSet
            && f.MayDeclare(type)
            && f.Codebase.Settings.PhpVersion.AtLeast(7, 4)
            && !type.Has(Kinds.Callable)
            && (f.Options.MayBreakHeirs || owner.IsFinal || group.Modifiers.HasFlag(Modifiers.Private))
            && !f.Codebase.Descendants(owner).Any(heir => heir.Members.Properties.ContainsKey(syntax.Name.Name));
        var native = mayDeclare ? speller.Native(type, isResult: false) : null;
        if (native is not null)
            f.Editor.Insert(syntax.Name.Start, native + " ");
        if (native is not null && TypeSpeller.IsPlain(type))
            return;
        var (plain, precise, doc) = (speller.Plain(type), speller.Precise(type), f.Editor.Docblock(group.Doc, group.Start));
        if (plain != native)
            doc.Add($"@var {plain}");
        if (precise != plain)
            doc.Add($"@psalm-var {precise}");
    }

    private static bool AlwaysAssigns(Statement[] block, Name property) =>
        block
            .TakeWhile(statement => !new[] { statement }.Descendants(false).Exists(node => node is ReturnStatement))
            .Any(statement =>
                statement switch
                {
                    ExpressionStatement { Expression: Assignment { Target: PropertyFetch { Object: Variable self, Name: Identifier name } } } =>
                        self.Name == Known.This && name.Name == property,
                    IfStatement { Else: { } otherwise } branch => branch
                        .ElseIfs.Select(each => each.Body)
                        .Append(branch.Body)
                        .Append(otherwise.Body)
                        .All(each => AlwaysAssigns(each, property)),
                    _ => false,
                }
            );
}
