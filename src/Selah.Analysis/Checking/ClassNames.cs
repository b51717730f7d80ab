using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Looks up the classes that code names, and reports those that are not there.</summary>
internal static class ClassNames
{
    public static readonly PhpType Unresolved = PhpType.Mixed.Marked(TypeMarks.Excused);

    /// <summary>The type of a member that has no declaration to be found.</summary>
    public static PhpType MemberOf(Checker c, Atom receiver) =>
        receiver is InstanceAtom instance && c.Symbols.Class(instance.Class) is not { Lineage.Missing: null } ? Unresolved : PhpType.Mixed;

    public static void CheckAge(Checker c, Symbol? symbol, Span span)
    {
        if (symbol is { IsBuiltin: true } && (symbol.IsNewerThanTarget || (symbol as IMember)?.Owner?.IsNewerThanTarget == true))
            c.Report(IssueKind.NewerSymbol, span, $"PHP {c.Version} does not have {symbol} yet", symbol);
    }

    /// <summary>A class written in code, where <c>self</c>, <c>static</c> and <c>parent</c> may stand.</summary>
    public static ClassSymbol? Resolve(Checker c, NameRef name, Span? whole = null)
    {
        if (!IsRelative(name.Resolved))
            return Require(c, name.Resolved, name, checksCase: true);
        ClassSymbol? self = c.Body.Self;
        if (self is null)
            c.Report(
                name.Resolved == Known.Parent ? IssueKind.ParentNotFound : IssueKind.NonStaticSelfCall,
                whole ?? name.Span,
                $"{name.Resolved} means nothing outside a class"
            );
        else if (name.Resolved != Known.Parent)
            return self;
        else if (self.Syntax.Parent is null && self.Form != ClassKind.Trait)
            c.Report(IssueKind.ParentNotFound, whole ?? name.Span, $"{self} has no parent class");
        return self?.Parent;
    }

    public static bool IsRelative(Name name) => name == Known.Self || name == Known.Static || name == Known.Parent;

    /// <summary>The instance type for a class written in code.</summary>
    public static InstanceAtom Instance(NameRef name, ClassSymbol symbol) =>
        new(symbol.Name) { IsStatic = name.Resolved == Known.Static && !symbol.IsFinal };

    /// <summary>The class of a value. If it is missing, that has most likely been reported where the value was declared.</summary>
    public static ClassSymbol? RequireOfValue(Checker c, Name name, Span span, bool fromDocblock)
    {
        if (c.Symbols.Class(name) is not null)
            return Require(c, name, span, fromDocblock);
        ReportMissing(c, name, span, fromDocblock, finer: true);
        return null;
    }

    /// <summary>PHP loads no class to catch it, so a wrong letter case does no harm there.</summary>
    public static ClassSymbol? ResolveCaught(Checker c, NameRef name)
    {
        using (c.Issues.Excusing(c.Symbols.Class(name.Resolved) is { } found && found.Name != name.Resolved))
            return Resolve(c, name);
    }

    public static ClassSymbol? Require(Checker c, Name name, Span span, bool fromDocblock = false, bool checksCase = false)
    {
        ClassSymbol? found = c.Symbols.Class(name);
        if (found is null)
        {
            ReportMissing(c, name, span, fromDocblock, finer: false);
            return null;
        }
        // As in Psalm, a class that names itself counts as used, and then its members are judged one by one.
        c.Usage.UseClass(found, checksCase ? null : c.Body);
        CheckAge(c, fromDocblock ? null : found, span);
        if (checksCase && found.Name != name && found.Name.Folded == name.Folded)
            c.Report(IssueKind.InvalidClass, span, $"{name} is declared as {found}; autoloading may depend on the letter case", name);
        if (checksCase && found.Lineage.Missing is { } missing && found != c.Body.Self && !c.Body.SoughtNames.Contains(name.Folded))
        {
            c.Report(
                IssueKind.MissingDependency,
                span,
                $"{found} builds on {missing}, which does not exist",
                found,
                finer: found.File.Origin == SymbolOrigin.Project
            );
            return null;
        }
        return found;
    }

    private static void ReportMissing(Checker c, Name name, Span span, bool fromDocblock, bool finer)
    {
        IssueKind issue = fromDocblock ? IssueKind.UndefinedDocblockClass : IssueKind.UndefinedClass;
        if (c.Body.SoughtNames.Contains(name.Folded) || IsMock(c, name) || IsRelative(name))
            return;
        bool isFurther = c.Body.Function?.Syntax?.Body is [var first, ..] && span.Start >= first.Start && (c.Body.FirstMissingClass ??= span) != span;
        c.Report(issue, span, $"No class, interface or enum is named {name}", name, finer || isFurther);
    }

    public static bool IsMock(Checker c, Name name) => Lists(c.Settings.MockClasses, name);

    public static bool Lists(IReadOnlyList<string> configured, Name name) =>
        configured.Count > 0 && Lists(configured, name.Text);

    private static bool Lists(IReadOnlyList<string> configured, string name) =>
        configured.Any(each => each.TrimStart('\\').Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The checks that any use of a class by name gets.</summary>
    public static void CheckUse(Checker c, ClassSymbol symbol, Span span, bool finer = false)
    {
        if (symbol == c.Body.Self)
            return;
        IssueKind deprecation = symbol.Form switch
        {
            ClassKind.Interface => IssueKind.DeprecatedInterface,
            ClassKind.Trait => IssueKind.DeprecatedTrait,
            _ => IssueKind.DeprecatedClass,
        };
        if (symbol.IsDeprecated)
            c.Report(deprecation, span, $"{symbol} is deprecated", symbol, finer && symbol.Form == ClassKind.Interface);
        Internals.Check(c, IssueKind.InternalClass, symbol, null, span, finer);
    }
}
