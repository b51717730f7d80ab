using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>new</c> and <c>clone</c>.</summary>
internal static class Instantiations
{
    public static PhpType Check(Checker c, NewExpr expr)
    {
        c.Model.ClearTargets(expr);
        var site = new CallSite(expr, expr.Arguments, expr.Class);
        if (expr.IsFirstClassCallable)
            c.Report(IssueKind.ParseError, expr, "new cannot be made into a closure");
        PhpType result;
        if (expr.Class is ClassDeclaration anonymous)
        {
            ClassSymbol symbol = c.Codebase.ClassOf(c.File, anonymous);
            result = Construct(c, site, symbol, new InstanceAtom(symbol.Name));
        }
        else if (expr.Class is NameRef name)
        {
            result =
                ClassNames.Resolve(c, name) is { } symbol ? ConstructNamed(c, site, name, symbol)
                : ClassNames.IsRelative(name.Resolved) ? PhpType.Mixed
                : PhpType.Of(name.Resolved);
        }
        else
        {
            // Which arguments go with which of several classes is rarely to be seen.
            PhpType classes = ClassesOf(c, (Expr)expr.Class, expr, IssueKind.MixedMethodCall);
            site = new CallSite(expr, expr.Arguments, expr.Class) { IsLenient = classes.Atoms.Count > 1 };
            result = classes.Map(atom => ConstructComputed(c, site, atom)).AsDeduced();
        }
        Invocations.Evaluate(c, site, null);
        return result.IsNever ? PhpType.Mixed : result;
    }

    /// <summary>The instances of the class that a computed name stands for, with a report if it may be no class.</summary>
    public static PhpType ClassesOf(Checker c, Expr name, Expr whole, IssueKind ifUnknown)
    {
        PhpType type = Derivations.Flatten(c.Check(name), c.Types),
            erased = type.Erased();
        if (erased.HasMixed)
            c.Report(ifUnknown, whole, $"The type of {c.Quote(name)} is unknown, so it may not name a class");
        else if (erased.Has(Kinds.String) && !c.Settings.AllowStringToStandInForClass)
            c.Report(IssueKind.InvalidStringClass, whole, $"{c.Quote(name)} is a plain string, which is not known to name a class");
        else if (
            erased.Without(Kinds.AnyString | Kinds.AnyObject | (erased.MayBeNull() ? 0 : Kinds.Null) | (erased.MayBeFalse() ? 0 : Kinds.False)) is
            { IsNever: false } invalid
        )
        {
            c.Report(IssueKind.UndefinedClass, whole, $"{invalid} cannot name a class");
        }
        return InstanceTests.InstancesNamedBy(type.Without(Kinds.Null | Kinds.False).Map(atom => whole is NewExpr ? AsClassName(c, atom) : null));
    }

    public static PhpType CheckClone(Checker c, Clone clone)
    {
        PhpType type = c.Check(clone.Operand),
            erased = type.Erased();
        PhpType invalid = erased.Where(atom =>
            atom is InstanceAtom instance
                ? c.Symbols.Class(instance.Class) is { } symbol
                    && (
                        symbol.Form == ClassKind.Enum
                        || (symbol.FindMethod(Known.Clone) is { IsBuiltin: false } hook && !hook.IsVisibleFrom(c.Body.Self))
                    )
                : !atom.Is(Kinds.AnyObject | Kinds.Mixed | Kinds.Derived)
                    && !(atom.Kind == Kinds.Null && !erased.MayBeNull())
                    && !(atom.Kind == Kinds.False && !erased.MayBeFalse())
        );
        foreach (InstanceAtom instance in erased.Atoms.OfType<InstanceAtom>())
        {
            if (c.Symbols.Class(instance.Class)?.FindMethod(Known.Clone) is { } method)
                Internals.Check(c, IssueKind.InternalMethod, method, null, clone);
        }
        if (erased.HasMixed)
            c.Report(IssueKind.MixedClone, clone, $"The type of {c.Quote(clone.Operand)} is unknown, so it may not be an object");
        if (!invalid.IsNever)
            c.Report(invalid.Equals(erased) ? IssueKind.InvalidClone : IssueKind.PossiblyInvalidClone, clone, $"{invalid} cannot be cloned");
        return invalid.IsNever ? type.Marked(TypeMarks.Unshared) : PhpType.Mixed;
    }

    private static PhpType? AsClassName(Checker c, Atom atom)
    {
        if (atom is not StringAtom { Value: { Length: > 0 } text } || c.Symbols.Class(Name.Of(text.TrimStart('\\'))) is not { } named)
            return null;
        c.Usage.UseClass(named, c.Body);
        return ClassStringAtom.Exactly(named.Name);
    }

    private static PhpType ConstructNamed(Checker c, CallSite site, NameRef name, ClassSymbol symbol)
    {
        if (symbol.Form == ClassKind.Interface)
            c.Report(IssueKind.InterfaceInstantiation, name, $"{symbol} is an interface", symbol);
        else if (symbol.Form != ClassKind.Class && !ClassNames.IsRelative(name.Resolved))
        {
            c.Report(IssueKind.UndefinedClass, site.Node, $"{symbol} is not a class, so new cannot make one", symbol);
        }
        else if (symbol.IsAbstract && name.Resolved != Known.Static)
            c.Report(IssueKind.AbstractInstantiation, site.Node, $"{symbol} is abstract", symbol);
        ClassNames.CheckUse(c, symbol, site.Node);
        c.Usage.UseClass(symbol, null);
        if (name.Resolved == Known.Static)
            CheckSubclassable(c, site, symbol);
        return Construct(c, site, symbol, ClassNames.Instance(name, symbol));
    }

    private static PhpType ConstructComputed(Checker c, CallSite site, Atom instance)
    {
        PhpType named = c.TypeOf((Expr)((NewExpr)site.Node).Class);
        if (((PhpType)instance).Erased().Single is not InstanceAtom bound || c.Symbols.Class(bound.Class) is not { } symbol)
        {
            if (
                named.Erased().Has(Kinds.ClassString | Kinds.Object)
                && instance
                    is not TemplateAtom { Bound.Kinds: Kinds.Iterable }
                        and not IntersectableAtom { Also.Count: > 0 }
                        and not ObjectAtom { Methods.Count: > 0 }
            )
                c.Report(
                    IssueKind.MixedMethodCall,
                    site.Node,
                    "The class is unknown, so its constructor cannot be checked",
                    finer: instance is InstanceAtom
                );
            return instance;
        }
        if (named.Erased().Find<ClassStringAtom>() is { IsExact: false })
            CheckSubclassable(c, site, symbol, finer: named.IsDeduced);
        else if (named.Has(Kinds.ClassString) && symbol.IsAbstract)
            c.Report(IssueKind.AbstractInstantiation, site.Node, $"{symbol} is abstract", symbol);
        if (symbol.Form == ClassKind.Interface && !symbol.HasMethod(Known.Construct))
            return instance;

        // Any subclass may be made, so that the arguments do not suit this constructor is a finer point; a fault within one is not.
        bool isOnlyBound = named.Erased().Find<ClassStringAtom>() is not { IsExact: true } && named.Find<StringAtom>()?.Value is null;
        if (isOnlyBound)
            Invocations.Evaluate(c, site, null);
        PhpType made;
        using (c.Issues.Excusing(isOnlyBound))
            made = Construct(c, site, symbol, bound);
        return instance is TemplateAtom ? instance : made;
    }

    private static void CheckSubclassable(Checker c, CallSite site, ClassSymbol symbol, bool finer = false)
    {
        if (symbol.IsFinal || symbol.Form == ClassKind.Interface)
            return;
        FunctionSymbol? constructor = symbol.FindMethod(Known.Construct);
        bool consistent =
            symbol.Inherits("consistent-constructor")
            || (
                constructor is not null
                && (!constructor.CanBeOverridden || constructor.IsAbstract || constructor.Overridden().Any(each => each.IsAbstract))
            );
        if (!consistent)
            c.Report(
                IssueKind.UnsafeInstantiation,
                site.Node,
                $"A subclass of {symbol} may have another constructor; make it final, or add @psalm-consistent-constructor",
                finer: finer
            );
        else if (
            symbol.Templates.Count > 0
            && !symbol.Inherits("consistent-templates")
            && c.Body.DeclaredReturn is { } promised
            && TypeParts.Contains(promised, atom => atom is InstanceAtom { IsStatic: true })
        )
        {
            c.Report(
                IssueKind.UnsafeGenericInstantiation,
                site.Node,
                $"A subclass of {symbol} may have other templates; make it final, or add @psalm-consistent-templates"
            );
        }
    }

    private static PhpType Construct(Checker c, CallSite site, ClassSymbol symbol, InstanceAtom instance)
    {
        FunctionSymbol? constructor = symbol.FindMethod(Known.Construct);
        if (constructor is null && symbol.Lineage.Missing is not null)
            return instance;
        if (constructor?.IsVisibleFrom(c.Body.Self) == false)
            c.Report(IssueKind.InaccessibleMethod, site.Node, $"{constructor} is not visible from here", constructor);

        // The class's templates are inferred like a function's, through the constructor's parameters.
        Signature signature = constructor?.Signature ?? new Signature();
        if (constructor is not null && constructor.Owner != symbol && constructor.Owner!.Templates.Count > 0)
        {
            Substitution inherited = symbol.SubstitutionFor(constructor.Owner);
            signature = signature with
            {
                Parameters = Array.ConvertAll(signature.Parameters, each => each with { DeclaredType = inherited.Apply(each.Type) }),
            };
        }
        bool infers = instance.Arguments.Count == 0 && symbol.Templates.Count > 0;
        Substitution known = infers ? new Substitution(c.Symbols) { Static = instance } : instance.SubstitutionFor(symbol, c.Symbols);
        Invocations.Call(
            c,
            site,
            new Callee(signature, constructor, known)
            {
                Templates = infers ? [.. symbol.Templates, .. signature.Templates] : signature.Templates,
                Label = (object?)constructor ?? symbol,
            },
            out Substitution solution
        );
        if (constructor is not null)
        {
            Invocations.CheckUse(c, site, constructor, site.Node, symbol.Name);
            if (constructor.Purity == Purity.Impure && !symbol.IsA(Known.Throwable.Folded))
                Effects.RequireStrictly(c, IssueKind.ImpureMethodCall, site.Node, "call the impure constructor ", constructor);
        }
        PhpType made = infers ? instance with { Arguments = symbol.Templates.Select(template => solution.Apply(template.Atom)).ToArray() } : instance;
        if (signature.ThisOut is { } declared)
            made = solution.Apply(declared);
        return symbol.Purity <= Purity.MutatesSelf ? made.Marked(TypeMarks.Unshared) : made;
    }
}
