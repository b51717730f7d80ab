using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A class's constants: their values, and how they override those of its ancestors.</summary>
internal static class ConstantDeclarations
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        foreach (ClassConstantGroup group in symbol.Syntax.Members.OfType<ClassConstantGroup>())
        {
            Attributes.Check(c, group.Attributes, AttributeTarget.ClassConstant);
            if (symbol.Form == ClassKind.Trait && !c.Version.AtLeast(8, 2))
                c.Report(IssueKind.ConstantDeclarationInTrait, group, "A trait can have constants only from PHP 8.2");
            if (group.Modifiers.HasFlag(Modifiers.Final) && !c.Version.AtLeast(8, 1))
            {
                c.Report(IssueKind.ParseError, group.Constants[0], "A constant can be final only from PHP 8.1");
            }

            if (group.Type is { } hint)
                WrittenTypes.CheckHint(c, hint);
            foreach (ConstantDeclaration syntax in group.Constants)
                CheckOne(c, symbol, syntax, symbol.Members.Constants[syntax.Name.Name]);
        }
        CheckInherited(c, symbol);
    }

    private static void CheckOne(Checker c, ClassSymbol symbol, ConstantDeclaration syntax, ConstantSymbol constant)
    {
        if (constant.Name.Folded == Known.Class)
            c.Report(IssueKind.ReservedWord, symbol.Syntax, "A constant cannot be named class");
        var notes = new DocNotes();
        PhpType value = c.Check(syntax.Value);
        PhpType? declared = constant.DeclaredType(notes);
        WrittenTypes.CheckNotes(c, notes);
        if (declared is not null && !value.HasMixed && !c.Types.Fits(value, declared))
            c.Report(IssueKind.InvalidConstantAssignmentValue, syntax, $"{constant} should be {declared}, but is {value}", constant);
        if (constant.Hint is null && c.Version.AtLeast(8, 3) && (!symbol.IsFinal || symbol.IsAnonymous))
            c.Report(IssueKind.MissingClassConstType, syntax, $"{constant} has no declared type", constant, finer: c.Settings.IsPhpVersionAssumed);

        foreach (ClassSymbol ancestor in symbol.Lineage.LookupOrder.Skip(1))
        {
            if (!ancestor.Members.Constants.TryGetValue(constant.Name, out ConstantSymbol? other) || other.Modifiers.HasFlag(Modifiers.Private))
                continue;
            if (other.Modifiers.HasFlag(Modifiers.Final))
                c.Report(IssueKind.OverriddenFinalConstant, syntax.Name, $"{other} is final", constant);
            if (ancestor.Form == ClassKind.Interface && !c.Version.AtLeast(8, 1))
                c.Report(IssueKind.OverriddenInterfaceConstant, syntax.Name, $"{other} can be overridden only from PHP 8.1", constant);
            if (other.DeclaredType() is { } promised && (declared ?? value) is { HasMixed: false } own && !c.Types.Fits(own, promised))
            {
                c.Report(
                    c.Types.Fits(promised, own) ? IssueKind.LessSpecificClassConstantType : IssueKind.InvalidClassConstantType,
                    syntax.Name,
                    $"{constant} is {own}, but {other} promises {promised}",
                    constant,
                    finer: other.Doc.All("var").Any(tag => other.Doc.Text(tag.Body).Contains("::", StringComparison.Ordinal))
                );
            }
            break;
        }
    }

    private static void CheckInherited(Checker c, ClassSymbol symbol)
    {
        if (symbol.Lineage.Direct.Length < 2)
            return;
        var seen = new Dictionary<Name, ConstantSymbol>();
        foreach (ConstantSymbol constant in symbol.Lineage.Direct.Where(each => each.Form != ClassKind.Trait).SelectMany(each => each.AllConstants))
        {
            if (symbol.Members.Constants.ContainsKey(constant.Name) || seen.TryAdd(constant.Name, constant) || seen[constant.Name] is not { } first)
                continue;
            if (!first.Owner!.IsA(constant.Owner!) && !constant.Owner!.IsA(first.Owner))
            {
                c.Report(
                    IssueKind.AmbiguousConstantInheritance,
                    first.File == c.File ? first.NameSpan : symbol.NameSpan,
                    $"{symbol} inherits both {first} and {constant}",
                    constant
                );
            }
        }
    }
}
