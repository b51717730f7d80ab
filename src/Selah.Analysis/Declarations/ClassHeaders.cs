using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A class's name, and what it extends, implements and uses.</summary>
internal static class ClassHeaders
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        ClassDeclaration syntax = symbol.Syntax;
        CheckName(c, symbol);
        Attributes.Check(c, syntax.Attributes, AttributeTarget.Class);
        if (
            Array.Find(syntax.Attributes, each => each.Name.Resolved.Folded.Text == "attribute") is { } marker
            && Attributes.WhyUnusable(symbol) is { } reason
        )
            c.Report(IssueKind.InvalidAttribute, marker.Name, $"{symbol} {reason}", symbol);
        if (
            syntax.Modifiers.HasFlag(Modifiers.Readonly)
            && Array.Find(syntax.Attributes, each => each.Name.Resolved.Folded.Text == "allowdynamicproperties") is { } dynamic
        )
        {
            c.Report(IssueKind.InvalidAttribute, dynamic.Name, "A readonly class cannot have dynamic properties");
        }
        if (symbol.Lineage.IsCircular)
        {
            c.Report(IssueKind.CircularReference, symbol.NameSpan, $"{symbol} is its own ancestor");
            return;
        }
        if (syntax.Parent is { } parent)
            CheckParent(c, symbol, parent);
        foreach (NameRef name in syntax.Interfaces)
            CheckInterface(c, symbol, name);
        foreach (NameRef name in syntax.Members.OfType<TraitUse>().SelectMany(use => use.Traits))
            CheckTrait(c, symbol, name);
        CheckDocblock(c, symbol);
        CheckReservedInterfaces(c, symbol);
    }

    private static void CheckName(Checker c, ClassSymbol symbol)
    {
        string shortName = symbol.Name.Folded.ShortText;
        if (
            shortName
                is "int"
                    or "float"
                    or "bool"
                    or "string"
                    or "true"
                    or "false"
                    or "null"
                    or "void"
                    or "iterable"
                    or "object"
                    or "mixed"
                    or "never"
            || symbol.Name.Folded.Text == "resource"
        )
        {
            c.Report(IssueKind.ReservedWord, symbol.NameSpan, $"{shortName} is a reserved word", shortName);
        }
        if (
            c.Codebase.FindClass(symbol.Name) is { } first
            && first != symbol
            && FunctionDeclarations.IsUnconditional(c.File.Tree.Statements, symbol.Syntax)
        )
        {
            c.Report(IssueKind.DuplicateClass, symbol.NameSpan, $"{symbol} is already declared", symbol);
        }
    }

    private static void CheckParent(Checker c, ClassSymbol symbol, NameRef name)
    {
        if (ClassNames.Require(c, name.Resolved, name, checksCase: true) is not { } parent)
            return;
        if (parent.Form is ClassKind.Interface or ClassKind.Trait)
            c.Report(IssueKind.UndefinedClass, name, $"{parent} is not a class, so it cannot be extended", parent);
        else if (parent.IsFinal)
            c.Report(IssueKind.InvalidExtendClass, name, $"{parent} is final", symbol);
        else if (((parent.Syntax.Modifiers ^ symbol.Syntax.Modifiers) & Modifiers.Readonly) != 0)
            c.Report(IssueKind.InvalidExtendClass, name, $"{symbol} and {parent} must both be readonly, or neither", symbol);
        ClassNames.CheckUse(c, parent, name);
        CheckAncestor(c, symbol, parent, name);
    }

    private static void CheckInterface(Checker c, ClassSymbol symbol, NameRef name)
    {
        if (ClassNames.Require(c, name.Resolved, name, checksCase: true) is not { } contract)
            return;
        if (contract.Form != ClassKind.Interface)
            c.Report(IssueKind.UndefinedInterface, name, $"{contract} is not an interface", contract);
        ClassNames.CheckUse(c, contract, symbol.NameSpan, finer: symbol.Form == ClassKind.Interface);
        CheckAncestor(c, symbol, contract, name);
    }

    private static void CheckTrait(Checker c, ClassSymbol symbol, NameRef name)
    {
        if (c.Symbols.Class(name.Resolved) is not { Form: ClassKind.Trait } trait)
        {
            bool lacksMore = symbol
                .Syntax.Interfaces.Prepend(symbol.Syntax.Parent)
                .Any(each => each is not null && c.Symbols.Class(each.Resolved) is not { Lineage.Missing: null });
            c.Report(IssueKind.UndefinedTrait, name, $"No trait is named {name.Resolved}", name.Resolved, finer: lacksMore);
            return;
        }
        ClassNames.CheckUse(c, trait, name, finer: true);
        CheckAncestor(c, symbol, trait, name);
        if (symbol.Form == ClassKind.Trait)
            return;
        foreach (DocTag tag in trait.Doc.Tags.Where(tag => tag.Name is "require-extends" or "require-implements"))
        {
            Name required = trait.Doc.Scope.ResolveClass(trait.Doc.Read(tag).Word());
            if (symbol.IsA(required.Folded))
                continue;
            c.Report(
                tag.Name == "require-extends" ? IssueKind.ExtensionRequirementViolation : IssueKind.ImplementationRequirementViolation,
                name,
                $"A class that uses {trait} must be a {required}"
            );
        }
    }

    private static void CheckAncestor(Checker c, ClassSymbol symbol, ClassSymbol ancestor, NameRef name)
    {
        if (symbol.Generics.Ancestry.Written.FirstOrDefault(each => each.Is(ancestor.Name.Folded)) is { } written)
        {
            WrittenTypes.CheckArguments(
                c,
                written,
                ancestor,
                ancestor == symbol.Parent && written.Arguments.Count < ancestor.Templates.Count ? symbol.NameSpan : name,
                symbol.NameSpan
            );
            CheckPassedTemplates(c, symbol, ancestor, written);
        }
        else if (ancestor.Templates.Any(template => template.Default is null))
        {
            c.Report(
                IssueKind.MissingTemplateParam,
                ancestor == symbol.Parent ? symbol.NameSpan : name,
                $"{symbol} does not give {ancestor} its {ancestor.Templates.Count} type arguments",
                finer: symbol.Form == ClassKind.Trait
            );
        }
        if (ancestor.Inheritors is { } allowed && !allowed.Atoms.Any(atom => atom is InstanceAtom each && symbol.IsA(each.Class.Folded)))
        {
            c.Report(IssueKind.InheritorViolation, symbol.Syntax, $"Only {allowed} may inherit from {ancestor}");
        }
        if (ancestor.Purity < symbol.Purity && ancestor.Form != ClassKind.Trait)
        {
            c.Report(
                IssueKind.ImmutableDependency,
                ancestor.Form == ClassKind.Interface ? symbol.NameSpan : name,
                $"{ancestor} is {Effects.Describe(ancestor.Purity)}, so {symbol} must be declared so too"
            );
        }
        else if (symbol.Purity <= Purity.ReadsSelf && ancestor.Purity > symbol.Purity && ancestor.Form != ClassKind.Interface)
        {
            c.Report(IssueKind.MutableDependency, name, $"{symbol} is immutable, but {ancestor} is not", finer: ancestor.IsBuiltin);
        }
    }

    private static void CheckPassedTemplates(Checker c, ClassSymbol symbol, ClassSymbol ancestor, InstanceAtom written)
    {
        if (ancestor.Inherits("consistent-templates") && symbol.Templates.Count != ancestor.Templates.Count)
        {
            c.Report(
                symbol.Templates.Count < ancestor.Templates.Count ? IssueKind.MissingTemplateParam : IssueKind.TooManyTemplateParams,
                symbol.NameSpan,
                $"{ancestor} has consistent templates, so {symbol} needs {ancestor.Templates.Count} as well"
            );
            return;
        }
        foreach ((TemplateParameter theirs, PhpType passed) in ancestor.Templates.Zip(written.Arguments))
        {
            TemplateParameter? own = symbol.Templates.FirstOrDefault(each => each.Atom.Id == (passed.Single as TemplateAtom)?.Id);
            if (own?.Variance == Variance.Covariant && theirs.Variance == Variance.Invariant)
                c.Report(
                    IssueKind.InvalidTemplateParam,
                    symbol.NameSpan,
                    $"The covariant {own.Atom} cannot stand for the invariant {theirs.Atom} of {ancestor}"
                );
            if (ancestor.Inherits("consistent-templates") && (own is null || !own.Atom.Bound.Equals(theirs.Atom.Bound)))
                c.Report(
                    IssueKind.InvalidTemplateParam,
                    symbol.NameSpan,
                    $"{ancestor} has consistent templates, so {theirs.Atom} must be passed on unchanged"
                );
        }
    }

    private static void CheckDocblock(Checker c, ClassSymbol symbol)
    {
        WrittenTypes.CheckNotes(c, symbol.Generics.Notes, symbol.NameSpan, symbol.NameSpan);
        WrittenTypes.CheckMagicMembers(c, symbol);
        WrittenTypes.CheckNotes(c, symbol.Magic.MixinNotes, symbol.NameSpan, symbol.NameSpan);
        foreach (TemplateParameter template in symbol.Form == ClassKind.Interface ? [] : symbol.Templates)
            WrittenTypes.CheckTemplateName(c, template, symbol.Doc, symbol.Syntax);
        foreach (
            DocTag tag in symbol.Doc.Tags.Where(tag =>
                symbol.Form == ClassKind.Class && tag.Name is "extends" or "template-extends" or "implements" or "template-implements"
            )
        )
        {
            ClassSymbol? named = c.Symbols.Class(symbol.Doc.Scope.ResolveClass(symbol.Doc.Read(tag).Word()));
            if (named is not null && named.Form == ClassKind.Interface == tag.Name.EndsWith("extends", StringComparison.Ordinal))
                c.Report(
                    IssueKind.InvalidDocblock,
                    symbol.Syntax,
                    $"@{tag.Name} does not suit {named}; a class takes @extends and an interface @implements"
                );
        }
        foreach (TraitUse use in symbol.Syntax.Members.OfType<TraitUse>())
        {
            DocBlock doc = c.File.Read(use.Doc);
            bool malformed = doc.Tags.Any(tag =>
                tag.Name is "use" or "template-use"
                    ? TypeParser.Parse(doc.Read(tag)) is not { Form: TypeForm.Named, Parts.Length: > 0 }
                    : tag.Name.StartsWith("template-", StringComparison.Ordinal)
            );
            if (malformed)
                c.Report(IssueKind.InvalidDocblock, use, "A trait is given its type arguments as in @use Name<int>");
        }
        // On a trait such tags speak of the classes that will use it.
        if (symbol.Form != ClassKind.Trait)
            CheckAncestry(c, symbol);
        if (symbol.Doc.Find("internal") is { Prefix: TagPrefix.Psalm, Body.Length: 0 })
            c.Report(IssueKind.InvalidDocblock, symbol.NameSpan, "@psalm-internal needs a namespace");
    }

    private static void CheckAncestry(Checker c, ClassSymbol symbol)
    {
        Ancestry ancestry = symbol.Generics.Ancestry;
        foreach (DocProblem problem in ancestry.Notes.Problems.Where(each => each.Span.Start < symbol.NameSpan.Start))
            c.Report(IssueKind.InvalidDocblock, c.FirstLine(symbol.Syntax), $"In the docblock, {problem.Message}");
        foreach (InstanceAtom written in ancestry.Written)
        {
            if (!symbol.Lineage.Ancestors.Any(each => written.Is(each.Name.Folded)) && symbol.Lineage.Missing is null)
                c.Report(
                    IssueKind.InvalidDocblock,
                    c.FirstLine(symbol.Syntax),
                    $"The docblock gives type arguments to {written.Class}, which is not an ancestor of {symbol}"
                );
            foreach (PhpType argument in written.Arguments)
                WrittenTypes.CheckClasses(c, argument, symbol.NameSpan, fromDocblock: true);
        }
    }

    /// <summary>The interfaces that PHP lets a class implement only in certain ways.</summary>
    private static void CheckReservedInterfaces(Checker c, ClassSymbol symbol)
    {
        if (symbol.Form != ClassKind.Class || symbol.Lineage.Missing is not null)
            return;
        bool iterates = symbol.IsA(Known.Iterator.Folded),
            aggregates = symbol.IsA(Known.IteratorAggregate.Folded);
        if (iterates == aggregates && symbol.IsA(Known.Traversable.Folded) && (iterates || !symbol.IsAbstract) && symbol.Parent?.IsBuiltin != true)
        {
            c.Report(IssueKind.InvalidTraversableImplementation, symbol.NameSpan, $"{symbol} must implement either Iterator or IteratorAggregate");
        }
        if (symbol.IsA(Known.UnitEnum.Folded))
            c.Report(IssueKind.InvalidInterfaceImplementation, symbol.NameSpan, "Only an enum can implement UnitEnum or BackedEnum");
        if (
            symbol.IsA(Known.Throwable.Folded)
            && !symbol.IsAbstract
            && !symbol.Lineage.LookupOrder.Any(each => each is { IsBuiltin: true, Form: ClassKind.Class })
        )
        {
            c.Report(IssueKind.InvalidInterfaceImplementation, symbol.NameSpan, "A Throwable must extend Exception or Error");
        }
    }
}
