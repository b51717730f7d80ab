using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Constants
{
    public static PhpType Global(Checker c, ConstantFetch fetch)
    {
        if (ConstantEvaluator.Keyword(fetch) is { } keyword)
            return keyword;
        Name name = fetch.Name.Global;
        if (ClassNames.Lists(c.Settings.ForbiddenConstants, name))
            c.Report(IssueKind.ForbiddenCode, fetch, $"The configuration forbids {name}", name);
        if (c.Codebase.FindConstant(fetch.Name) is { } constant)
        {
            if (constant.IsDeprecated)
                c.Report(IssueKind.DeprecatedConstant, fetch, $"{constant} is deprecated", constant, finer: true);
            ClassNames.CheckAge(c, constant, fetch);
            return constant.ValueType;
        }
        if (!ExistenceTests.AllowsConstant(c, name) && !ExistenceTests.IsSought(c, fetch.Name.Resolved))
            c.Report(IssueKind.UndefinedConstant, fetch, $"No constant is named {name}", name);
        return PhpType.Mixed;
    }

    public static PhpType OfClass(Checker c, ClassConstantFetch fetch)
    {
        if (fetch.Name is Expr computed)
            c.Check(computed);
        Name? name = c.NameOf(fetch.Name);
        if (fetch.Class is not NameRef written)
        {
            PhpType subject = c.Check((Expr)fetch.Class),
                instances = InstanceTests.InstancesNamedBy(subject);
            if (name?.Folded == Known.Class)
                return instances.IsNever ? PhpType.ClassString : ClassOf(instances);
            if (subject.IsOnly(Kinds.String) && !c.Settings.AllowStringToStandInForClass)
                c.Report(IssueKind.InvalidStringClass, fetch.Class, "A plain string is not known to name a class");
            return instances
                .Erased()
                .Map(atom =>
                    atom is InstanceAtom instance && c.Symbols.Class(instance.Class) is { } owner
                        ? Member(c, fetch, owner, name, isLate: instance.IsStatic || (owner.IsAbstract || owner.Form == ClassKind.Interface))
                        : PhpType.Mixed
                );
        }

        ClassSymbol? symbol = ClassNames.Resolve(c, written, fetch);
        if (symbol is not null && !ClassNames.IsRelative(written.Resolved))
            ClassNames.CheckUse(c, symbol, fetch, finer: name?.Folded == Known.Class);
        if (name?.Folded != Known.Class)
            return symbol is null ? ClassNames.Unresolved : Member(c, fetch, symbol, name, isLate: written.Resolved == Known.Static);
        return written.Resolved == Known.Static && symbol is { IsFinal: false }
            ? new ClassStringAtom(ClassNames.Instance(written, symbol))
            : ClassStringAtom.Exactly(symbol?.Name ?? written.Resolved);
    }

    /// <summary>The class names of a type's objects.</summary>
    public static PhpType ClassOf(PhpType objects) =>
        objects
            .Map(atom =>
                atom switch
                {
                    InstanceAtom instance => new ClassStringAtom(instance with { EnumCase = null }),
                    TemplateAtom => new ClassStringAtom(atom),
                    _ => PhpType.ClassString,
                }
            )
            .WithMarks(TypeMarks.None);

    /// <summary>Code relies on a value's being like the one in sight, unless a docblock says what an heir may make of it.</summary>
    private static PhpType OfAnyHeir(ConstantSymbol constant) =>
        constant.DeclaredType() is not { } declared ? PhpType.Mixed
        : constant.Doc.Has("var") ? declared
        : declared.Marked(TypeMarks.Excused);

    private static PhpType Member(Checker c, ClassConstantFetch fetch, ClassSymbol owner, Name? name, bool isLate)
    {
        if (name is null)
            return PhpType.Mixed;
        if (owner.FindConstant(name) is not { } constant)
        {
            // Outside a method, a trait's `self` is not yet any of the classes that use it.
            if (owner == c.Body.Self && owner.Form == ClassKind.Trait)
                return ClassNames.Unresolved;
            string id = $"{owner}::{name}";
            bool guarded =
                ExistenceTests.AllowsConstant(c, name)
                || c.Body.SoughtNames.Any(each => each.Text.EndsWith("::" + name.Text, StringComparison.OrdinalIgnoreCase));
            if (!guarded && owner.Lineage.Missing is null)
                c.Report(IssueKind.UndefinedConstant, fetch, $"{owner} has no constant {name}{Hints.Constant(owner, name)}", id);
            return owner.Lineage.Missing is null ? PhpType.Mixed : ClassNames.Unresolved;
        }
        c.Model.AddTarget(fetch, constant);
        if (!constant.IsVisibleFrom(c.Body.Self))
            c.Report(IssueKind.InaccessibleClassConstant, fetch, $"{constant} is not visible from here", constant);
        if (constant.IsDeprecated && constant.Owner != c.Body.Self)
            c.Report(IssueKind.DeprecatedConstant, fetch, $"{constant} is deprecated", constant, finer: constant.File.Origin == SymbolOrigin.Stub);
        if (c.Model.Record(fetch, constant.ValueType).IsMixed && constant.IsCircular)
            c.Report(IssueKind.CircularReference, fetch, $"The value of {constant} depends on itself");

        // A subclass may give the constant another value.
        bool overridable = isLate && !owner.IsFinal && !constant.Modifiers.HasFlag(Modifiers.Final) && !constant.IsEnumCase;
        PhpType type = c.Model.Record(fetch, overridable ? OfAnyHeir(constant) : constant.ValueType);
        return c.PlaceOf(fetch) is { } place && c.Flow[place] is { } known ? known.Type : type;
    }
}
