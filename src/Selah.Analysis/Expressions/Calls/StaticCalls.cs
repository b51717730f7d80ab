using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>A::m()</c>, which through <c>parent</c> or <c>self</c> may also be a call on <c>$this</c>.</summary>
internal static class StaticCalls
{
    public static PhpType Check(Checker c, StaticCall call)
    {
        c.Model.ClearTargets(call);
        var site = new CallSite(call, call.Arguments, call.Name);
        PhpType classes = Classes(c, call);
        if (BoundScope(c, call) is { } scope)
            site = new CallSite(call, call.Arguments, call.Name) { ClosureScope = scope };
        else if (BindsClosure(call))
            site = new CallSite(call, call.Arguments, call.Name) { BindsToUnknown = true };
        if (call.Name is Expr computed)
            c.Check(computed);
        Name? name = c.NameOf(call.Name);
        if (name is null)
            c.Usage.UseAnyMember(c, UseKind.Method, classes);
        else if (classes.Erased().Has(Kinds.Mixed | Kinds.Object))
            c.Usage.UseUnknownMember(UseKind.Method, name.Folded);
        PhpType result = name is null
            ? PhpType.Mixed
            : classes.Map(late =>
                PhpType.Union(
                    ((PhpType)late)
                        .Erased()
                        .Atoms.Select(atom => atom is InstanceAtom instance ? CallWithHooks(c, site, call, instance, late, name) : PhpType.Mixed)
                )
            );
        using (c.Issues.Excusing(classes.IsNever))
            Invocations.Evaluate(c, site, null);
        return classes.IsNever ? ClassNames.Unresolved : result;
    }

    /// <summary>The class whose private members the closure in <c>Closure::bind(function () {}, $object, A::class)</c> can see.</summary>
    private static ClassSymbol? BoundScope(Checker c, StaticCall call) =>
        BindsClosure(call) && call.Arguments is [_, _, { Value: ClassConstantFetch { Class: NameRef scope } }]
            ? c.Symbols.Class(c.Body.Scope.ClassNamed(scope.Resolved))
            : null;

    private static bool BindsClosure(StaticCall call) =>
        call is { Arguments: [{ Value: Closure }, _, ..], Class: NameRef owner } && owner.Resolved.Folded == Known.Closure.Folded;

    private static PhpType Classes(Checker c, StaticCall call)
    {
        if (call.Class is not NameRef name)
            return Instantiations.ClassesOf(c, (Expr)call.Class, call, IssueKind.MixedMethodCall);
        int mark = c.Issues.Mark;
        if (ClassNames.Resolve(c, name, call) is not { } symbol)
        {
            c.GiveUpAfter(call, mark);
            return PhpType.Never;
        }
        if (!ClassNames.IsRelative(name.Resolved))
            ClassNames.CheckUse(c, symbol, call);
        return (name.Resolved == Known.Static ? c.Flow[c.Body.Places.Static(Known.Static.Text)]?.Type : null) ?? ClassNames.Instance(name, symbol);
    }

    private static PhpType CallWithHooks(Checker c, CallSite site, StaticCall call, InstanceAtom instance, Atom late, Name name) =>
        Hooked.OverruledMethod(c, site, instance, name) ?? Hooked.MethodResult(c, site, instance, name, Call(c, site, call, instance, late, name));

    private static PhpType Call(Checker c, CallSite site, StaticCall call, InstanceAtom instance, Atom late, Name name)
    {
        bool relative = call.Class is NameRef written && ClassNames.IsRelative(written.Resolved);
        bool hasThis = call.Class is NameRef && c.Body is { This: not null, Self: { } self } && self.IsA(instance.Class.Folded);
        MethodLookup found = MethodLookup.Find(c, instance, name, isStatic: true);
        if (hasThis && found.Status >= MethodStatus.Magic && MethodLookup.Find(c, instance, name) is var onThis && onThis.Status < found.Status)
            found = onThis;
        if (found.Status >= MethodStatus.UndefinedMagic)
        {
            if (!ExistenceTests.AllowsMethod(c, call.Class as Expr, instance.Class, name))
                MethodCalls.ReportMissing(c, call, instance with { Also = [ObjectAtom.Any] }, name, found.Status, othersHaveIt: false);
            return PhpType.Mixed;
        }
        if (found.Method is not { } method)
            return PhpType.Mixed;
        if (found.Status == MethodStatus.Magic)
            return call.IsFirstClassCallable ? PhpType.Closure : MethodCalls.CallMagic(c, site, found);
        if (found.Status == MethodStatus.Hidden)
            c.Report(IssueKind.InaccessibleMethod, call, $"{method} is not visible from here", method);
        if (!method.IsStatic && !hasThis && !found.IsForwarded && found.Holder!.Class == instance.Class)
        {
            c.Report(
                relative && instance.Class == c.Body.Self?.Name ? IssueKind.NonStaticSelfCall : IssueKind.InvalidStaticInvocation,
                call,
                $"{method} is not static, and there is no $this to call it on",
                method
            );
        }
        if (
            method.IsAbstract
            && !found.IsForwarded
            && call.Class is NameRef { Resolved: var named }
            && named != Known.Static
            && !(named == Known.Self && c.Body.IsTrait)
            && !method.IsBuiltin
        )
        {
            c.Report(IssueKind.AbstractMethodCall, call, $"{method} is abstract", method);
        }

        // Through self or parent, `static` stays what it is here, and so do the type arguments.
        InstanceAtom holder =
            (relative || (hasThis && !method.IsStatic)) && !found.IsForwarded && c.Body.Self is { } current && current.IsA(method.Owner!)
                ? current.ThisType
                : found.Holder!;
        if (call.IsFirstClassCallable)
            return CallableValues.FirstClass(c, call, method, holder);
        Substitution known = holder.SubstitutionFor(method.Owner!, c.Symbols);
        if (late is TemplateAtom)
            known.Static = late;
        var callee = new Callee(method.Signature, method, known);
        Invocations.Evaluate(c, site, callee);
        if (!method.IsStatic && hasThis)
            MethodCalls.ForgetChanged(c, c.Body.Places.Variable(Known.This), method);
        PhpType result = Invocations.Call(c, site, callee);
        Invocations.CheckUse(c, site, method, call, instance.Class);
        Purity purity = method.Syntax is null
            ? c.Symbols.Class(instance.Class)?.FindMethod(Known.CallStatic)?.Purity ?? Purity.Impure
            : method.Purity;
        Purity needed =
            method == c.Body.Function || (method.IsBuiltin && method.IsStatic) || Places.Reflects(method) || method.Owner!.IsA(Known.Throwable.Folded)
                ? Purity.Pure
            : purity == Purity.Impure || (purity == Purity.MutatesSelf && !Effects.InConstructor(c)) ? purity
            : Purity.Pure;
        Effects.Require(c, needed, IssueKind.ImpureMethodCall, method.Syntax is null ? call.Name : call, "call the impure method ", method);
        return Invocations.Refine(
            c,
            site,
            method,
            instance,
            (late is TemplateAtom ? null : BuiltinMethods.Result(c, site, method, holder)) ?? result
        );
    }
}
