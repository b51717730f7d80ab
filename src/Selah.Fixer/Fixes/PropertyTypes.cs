using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Gives a property the type of all that is assigned to it.</summary>
internal static class PropertyTypes
{
    public static string? Add(FileFixer f, Finding finding)
    {
        if (f.Around<PropertyGroup>(finding.Span.Start) is not { Properties: [var syntax] } group)
            return "the property has no declaration to itself";
        if (f.Around<ClassDeclaration>(group.Start) is not { Form: ClassKind.Class } declaration)
            return "the property is in a trait";
        var owner = f.Codebase.ClassOf(f.File, declaration);
        var property = owner.Members.Properties[syntax.Name.Name];
        var (assigned, reach) = (f.Evidence.GivenTo(property), f.ReachOf(property));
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
            return "what is assigned is not known";

        // A typed property has no implicit null, and every redeclaration must repeat its type.
        var mayDeclare =
            isAlwaysSet
            && f.Codebase.Settings.PhpVersion.AtLeast(7, 4)
            && !type.Has(Kinds.Callable)
            && (f.Options.MayBreakHeirs || owner.IsFinal || group.Modifiers.HasFlag(Modifiers.Private))
            && reach.Rival is null
            && f.MayDeclare(type, () => EveryWritePasses(f, property, reach, type) && (syntax.Default is not null || IsSetFirst(f, property, reach)));
        var native = mayDeclare ? speller.Native(type, isResult: false) : null;
        if (native is not null)
            f.Editor.Insert(syntax.Name.Start, native + " ");
        if (native is not null && TypeSpeller.IsPlain(type))
            return null;
        var (plain, precise, doc) = (speller.Plain(type), speller.Precise(type), f.Editor.Docblock(group.Doc, group.Start));
        if (plain != native)
            doc.Add($"@var {plain}");
        if (precise != plain)
            doc.Add($"@psalm-var {precise}");
        return null;
    }

    private static bool EveryWritePasses(FileFixer f, PropertySymbol property, Reach reach, PhpType type) =>
        reach.UnseenUse is null
        && (property.Default is null || RuntimeTypes.Passes(f.ScopeAt(property.Default.Start).TypeOf(property.Default), type, f.Codebase))
        && reach.Named.Concat(reach.Blind).All(access => RuntimeTypes.Passes(After(access, type), type, f.Codebase));

    /// <summary>What an access leaves in a property that held the type.</summary>
    private static PhpType After(Access access, PhpType held) =>
        access.Touch! switch
        {
            { Kind: TouchKind.Read } => held,
            { Kind: TouchKind.Pass } passed when !access.Scope.IsReference(passed) => held,
            { IsElement: true } => RuntimeTypes.AfterElementWrite(held),
            { Kind: TouchKind.Assign, By: Assignment assignment } => access.Scope.TypeOf(assignment.Value),
            { By: CompoundAssignment update } => RuntimeTypes.OfOperator(update.Operator, held, access.Scope.TypeOf(update.Value)),
            { By: IncDec } => RuntimeTypes.AfterStep(held),
            _ => PhpType.Mixed,
        };

    /// <summary>Whether no code can meet the property before the constructor has set it, which would now be an error and not null.</summary>
    private static bool IsSetFirst(FileFixer f, PropertySymbol property, Reach reach)
    {
        ClassSymbol[] family = [property.Owner, .. f.Codebase.Descendants(property.Owner)];
        string[] otherWaysIn = ["__destruct", "__wakeup", "__unserialize", "unserialize"];
        if (
            reach.HasRunTimeHeirs
            || property.Owner.FindMethod(Known.Construct) is not { Syntax.Body: { } body } constructor
            || Array.Exists(family, each => each.FindMethod(Known.Construct) != constructor || otherWaysIn.Any(name => each.HasMethod(Name.Of(name))))
        )
            return false;
        var last = Array.FindIndex(body, statement => AlwaysAssigns([statement], property.Name));
        var nodes = body[..(last + 1)].Descendants(entersDeclarations: false);
        var stored = nodes.OfType<Assignment>().Select(assignment => (assignment.Target as PropertyFetch)?.Object).ToHashSet();
        return !nodes.Exists(node =>
            node is Closure or StaticCall or GotoStatement || (node is Variable self && self.Name == Known.This && !stored.Contains(self))
        );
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
