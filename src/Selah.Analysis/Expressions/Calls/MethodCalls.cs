using System.Runtime.InteropServices;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class MethodCalls
{
    public static PhpType Check(Checker c, MethodCall call)
    {
        Receiver receiver = Receiver.Check(c, call.Object, quietly: false, call.Nullsafe);
        if (call.Name is Expr computed)
            c.Check(computed);
        c.Model.ClearTargets(call);
        var site = new CallSite(call, call.Arguments, call.Name) { Receiver = call.Object, IsLenient = call.Name is Expr };

        // The arguments run only if the receiver is not null.
        FlowState? stopped = call.Nullsafe && receiver.MayStop && call.Arguments.Length > 0 ? c.Flow.Fork() : null;
        if (stopped is not null)
            Narrowing.Assume(c, c.Flow, call.Object, Assertion.Set);
        PhpType result = c.NameOf(call.Name) is { } name ? CallByName(c, site, call, receiver.Type, name) : PhpType.Mixed;
        if (call.IsFirstClassCallable && result.IsMixed)
            result = PhpType.Closure;
        if (call.Name is Expr)
            c.Usage.UseAnyMember(c, UseKind.Method, receiver.Type);
        Invocations.Evaluate(c, site, null);
        if (call.Name is Identifier { Name.Text: "getAttributes" })
            Misuses.CheckAttributeQuery(c, call, receiver.Type);
        if (stopped is not null)
            c.Flow = c.Join(stopped, c.Flow);
        return c.PlaceOf(call) is { } place && c.Flow[place] is { } known ? known.Type : receiver.Finish(c, call, result);
    }

    /// <summary>A call that the syntax implies, such as <c>offsetGet</c>, on arguments that have been checked. Null if there is no such method.</summary>
    public static PhpType? CallImplied(Checker c, Expr node, Expr receiver, InstanceAtom instance, Name name, Argument[] arguments, bool quietly) =>
        CallOn(
            c,
            new CallSite(node, arguments, node)
            {
                Receiver = receiver,
                IsEvaluated = true,
                IsLenient = quietly,
            },
            receiver,
            instance,
            name
        );

    public static PhpType? CallOn(Checker c, CallSite site, Expr receiver, InstanceAtom instance, Name name) =>
        MethodLookup.Find(c, instance, name) is { Status: MethodStatus.Found } found ? Invoke(c, site, receiver, instance, found) : null;

    public static void ForgetProperties(Checker c)
    {
        foreach (Place place in c.Body.Places.All)
            if (place.Kind is PlaceKind.Property or PlaceKind.Static && c.Flow[place] is not null)
                c.Flow.Replace(place, null);
    }

    private static PhpType CallByName(Checker c, CallSite site, MethodCall call, PhpType receiver, Name name)
    {
        PhpType erased = receiver.Erased();
        if (erased.IsOnly(Kinds.Null | Kinds.Void))
            c.Report(IssueKind.NullReference, call.Name, $"{c.Quote(call.Object)} is null, so {name} cannot be called on it");
        else if (erased.MayBeNull())
            c.Report(
                IssueKind.PossiblyNullReference,
                call.Name,
                $"{c.Quote(call.Object)} may be null, and then {name} cannot be called on it",
                finer: erased.IsExcused
            );
        if (erased.MayBeFalse() && erased.Atoms.Count > 1)
            c.Report(
                IssueKind.PossiblyFalseReference,
                call.Name,
                $"{c.Quote(call.Object)} may be false, and then {name} cannot be called on it",
                finer: erased.IsExcused
            );
        // Code after the call runs only if there was an object, so one finding is enough.
        if ((erased.MayBeNull() || erased.MayBeFalse()) && erased.Has(Kinds.Instance) && !call.Nullsafe)
        {
            Narrowing.Assume(c, c.Flow, call.Object, new Assertion(Claim.IsType, PhpType.False.Or(PhpType.Null), Negated: true));
        }

        var result = new UnionBuilder(c.Symbols);
        site.MayHaveExtras = erased.Atoms.Count > 1 && AnyTakesAll(c, erased, name, call);
        (Atom Atom, MethodLookup Lookup)? missing = null;
        Atom? invalid = null;
        bool anyValid = false;
        foreach (Atom written in receiver.Atoms)
        {
            foreach (Atom atom in written is TemplateAtom ? ((PhpType)written).Erased().Atoms.Span : new ReadOnlySpan<Atom>(in written))
            {
                if (atom.Is(Kinds.Null | Kinds.Void) || (atom.Kind == Kinds.False && erased.Atoms.Count > 1))
                    continue;
                if (!atom.Is(Kinds.AnyObject | Kinds.Mixed))
                    invalid = atom;
                else if (Hooked.OverruledMethod(c, site, atom, name) is { } overruled)
                {
                    anyValid = true;
                    result.Add(overruled);
                }
                else if (Lookup(c, call, atom, name, receiver.FromDocblock) is var found && found.Status >= MethodStatus.UndefinedMagic)
                    missing = (atom, found);
                else
                {
                    anyValid = true;
                    PhpType declared = found.Method is null
                        ? ClassNames.MemberOf(c, atom)
                        : Dispatch(c, site, call, written is TemplateAtom ? written : atom, found);
                    result.Add(Hooked.MethodResult(c, site, atom, name, declared));
                }
            }
        }
        if (invalid is not null)
            c.Report(
                anyValid ? IssueKind.PossiblyInvalidMethodCall : IssueKind.InvalidMethodCall,
                call.Name,
                $"{name} cannot be called on {invalid}",
                finer: anyValid && c.TypeOf(call.Object).IsDeduced
            );
        if (missing is var (lacking, lookup))
            ReportMissing(
                c,
                call.Name,
                lacking,
                name,
                lookup.Status,
                anyValid
                    || (
                        receiver.Single is TemplateAtom
                        && c.Symbols.Class((lacking as InstanceAtom)?.Class ?? Known.Closure)?.Form != ClassKind.Interface
                    )
            );
        return receiver.IsNever && (call.Nullsafe || c.Body.Postpone()) ? PhpType.Never
            : receiver.IsNever ? ClassNames.Unresolved
            : anyValid && missing is null ? result.Build()
            : PhpType.Mixed;
    }

    private static bool AnyTakesAll(Checker c, PhpType receiver, Name name, MethodCall call) =>
        call.Arguments.Length > 0
        && receiver.Atoms.Any(atom => MethodLookup.Find(c, atom, name).Method?.Signature.At(call.Arguments.Length - 1) is not null);

    private static MethodLookup Lookup(Checker c, MethodCall call, Atom receiver, Name name, bool fromDocblock)
    {
        if (receiver is InstanceAtom instance && call.Object is not NewExpr { Class: NameRef })
            ClassNames.RequireOfValue(c, instance.Class, call.Object, fromDocblock);
        MethodLookup found = MethodLookup.Find(c, receiver, name);
        ClassNames.CheckAge(c, found.Method, call.Name);
        if (found.Status != MethodStatus.Undefined)
            return found;
        if (receiver.Is(Kinds.Mixed | Kinds.Object))
        {
            c.Usage.UseUnknownMember(UseKind.Method, name.Folded);
            c.Report(
                IssueKind.MixedMethodCall,
                call.Name,
                $"The class of {c.Quote(call.Object)} is unknown, so the call of {name} cannot be checked",
                finer: c.TypeOf(call.Object).IsExcused
            );
            return new MethodLookup(MethodStatus.Unknown);
        }
        return ExistenceTests.AllowsMethod(c, call.Object, (receiver as InstanceAtom)?.Class, name) ? new MethodLookup(MethodStatus.Unknown) : found;
    }

    public static void ReportMissing(Checker c, Span span, Atom receiver, Name name, MethodStatus status, bool othersHaveIt)
    {
        Name className = (receiver as InstanceAtom)?.Class ?? Known.Closure;
        bool onInterface =
            receiver is InstanceAtom instance
            && instance.Sides.All(side => side is InstanceAtom each && c.Symbols.Class(each.Class)?.Form == ClassKind.Interface);
        IssueKind issue =
            status == MethodStatus.UndefinedMagic ? IssueKind.UndefinedMagicMethod
            : othersHaveIt ? IssueKind.PossiblyUndefinedMethod
            : onInterface ? IssueKind.UndefinedInterfaceMethod
            : IssueKind.UndefinedMethod;
        c.Report(
            issue,
            span,
            $"{className} has no {(status == MethodStatus.UndefinedMagic ? "@" : "")}method {name}{Hints.Method(c.Symbols.Class(className), name)}",
            $"{className}::{name}"
        );
    }

    private static PhpType Dispatch(Checker c, CallSite site, MethodCall call, Atom receiver, MethodLookup found)
    {
        FunctionSymbol method = found.Method!;
        if (found.Status == MethodStatus.Hidden)
            c.Report(IssueKind.InaccessibleMethod, call.Name, $"{method} is not visible from here", method);
        if (call.IsFirstClassCallable)
            return found.Status == MethodStatus.Magic ? PhpType.Closure : CallableValues.FirstClass(c, call, method, found.Holder);
        if (found.Status == MethodStatus.Magic)
            return CallMagic(c, site, found);
        if (method.IsConstructor)
            c.Report(IssueKind.DirectConstructorCall, call, "A constructor should run only through new");
        if (receiver is CallableAtom && method.Name.Folded == Known.Invoke)
            return FunctionCalls.CallValue(c, site, call.Object, receiver);
        PhpType result = Invoke(c, site, call.Object, receiver, found);
        if (
            c.Body.Discarded == call
            && c.Settings.FindsUnusedVariables
            && method.Purity <= Purity.ReadsSelf
            && FunctionCalls.HasOnlyResult(site, method, result)
            && (method.DeclaredPurity <= Purity.ReadsSelf || !method.CanBeOverridden)
        )
        {
            c.Report(IssueKind.UnusedMethodCall, call.Name, $"{method} has no side effects, and its result is not used", method);
        }
        result = BuiltinMethods.Result(c, site, method, found.Holder!)?.AsDeduced() ?? result;
        return PropertyReads.ThroughAccessor(c, call, method, found.Holder!)
            ?? Invocations.Refine(c, site, method, receiver as InstanceAtom ?? found.Holder, result);
    }

    public static PhpType CallMagic(Checker c, CallSite site, MethodLookup found)
    {
        Invocations.Evaluate(c, site, null);
        c.Model.AddTarget(site.Node, found.Method!);
        return Derivations.Flatten(
            Substitution.ToBounds(
                found.Holder!.SubstitutionFor(found.Method!.Owner!, c.Symbols).Apply(found.Method.Signature.Return ?? PhpType.Mixed),
                c.Symbols
            ),
            c.Types
        );
    }

    private static PhpType Invoke(Checker c, CallSite site, Expr receiverExpr, Atom receiver, MethodLookup found)
    {
        FunctionSymbol method = found.Method!;
        Substitution known = found.Holder!.SubstitutionFor(method.Owner!, c.Symbols);
        if (receiver is TemplateAtom or InstanceAtom)
            known.Static = receiver is InstanceAtom { EnumCase: not null } enumCase ? enumCase with { EnumCase = null } : receiver;
        if (found.IsForwarded && method.Syntax is not null)
            known.Static = found.Holder;
        if (method.Signature.IfThisIs is { } required)
            known = Require(c, site, method, required, receiver, known);

        var callee = new Callee(method.Signature, method, known);
        Invocations.Evaluate(c, site, callee);
        if (c.PlaceOf(receiverExpr) is { } place)
            ForgetChanged(c, place, method);
        PhpType result = Invocations.Call(c, site, callee, out Substitution solution);
        // Of two tags for one method, Psalm goes by the ancestor's.
        if (
            method is { Syntax: null, Owner: { } tagger }
            && Array.Exists(tagger.Lineage.Ancestors, each => each.Magic.Methods.ContainsKey(method.Name.Folded))
        )
            result = result.AsDeduced().Marked(TypeMarks.Excused);
        Invocations.CheckUse(c, site, method, site.NameSpan, found.Holder!.Class);
        Effects.CallMethod(c, method, receiverExpr, site.Node);
        if (method.Signature.ThisOut is { } after && c.PlaceOf(receiverExpr) is { } changed)
            Variables.Bind(c, changed, solution.Apply(after));
        return method.Purity <= Purity.MutatesSelf && result.Has(Kinds.Instance) && c.TypeOf(receiverExpr).Is(TypeMarks.Unshared)
            ? result.Marked(TypeMarks.Unshared)
            : result;
    }

    /// <summary><c>@psalm-if-this-is</c>, which may also give the method's templates their types.</summary>
    private static Substitution Require(Checker c, CallSite site, FunctionSymbol method, PhpType required, Atom receiver, Substitution known)
    {
        var inference = new Inference(method.Signature.Templates, c.Types);
        inference.Match(required, receiver);
        Substitution solved = inference.Solve(template => template.Atom);
        solved.Include(known);
        PhpType wanted = solved.Apply(required);
        if (!c.Types.Fits(receiver, wanted))
            c.Report(IssueKind.IfThisIsMismatch, site.NameSpan, $"{method} can be called only on {wanted}, not on {receiver}");
        return solved;
    }

    /// <summary>A call may fill a property that holds an empty array, but is not taken to make it null again.</summary>
    private static Binding? Filled(FunctionSymbol method, Place property) =>
        method.Owner!.FindProperty(property.Name!)?.Type is { IsNullable: true, IsOpen: false } declared && declared.Has(Kinds.Array)
            ? new Binding(declared.Only(Kinds.Array).AsDeduced())
            : null;

    /// <summary>After a call, remembered results are stale, and so is what is known of the properties that the method assigns.</summary>
    public static void ForgetChanged(Checker c, Place receiver, FunctionSymbol method)
    {
        if (method.Purity <= Purity.ReadsSelf || Places.Reflects(method))
            return;
        if (!c.Settings.RememberPropertyAssignmentsAfterCall)
            ForgetProperties(c);
        foreach (Place owner in c.Flow.Aliases is [] ? new ReadOnlySpan<Place>(in receiver) : [.. References.AliasesOf(c.Flow, receiver), receiver])
        {
            foreach (Place part in CollectionsMarshal.AsSpan(owner.Dependents))
            {
                if (part.Parent != owner || c.Flow[part] is null)
                    continue;
                bool stale =
                    part.Kind == PlaceKind.Property
                        ? c.Flow[part]!.Type.Single is ArrayAtom { IsEmpty: true } || method.AssignedProperties.Contains(part.Name)
                        : part.Kind == PlaceKind.MethodResult && part.Name != method.Name.Folded && !c.Settings.MemoizeMethodCallResults;
                if (stale)
                    c.Flow.Replace(
                        part,
                        part.Kind == PlaceKind.Property && !method.AssignedProperties.Contains(part.Name) ? Filled(method, part) : null
                    );
                else if (
                    part.Kind == PlaceKind.Property
                    && c.Flow[part] is { Type: { IsDeduced: false, HasMixed: false } } known
                    && Narrower.IsOneValue(known.Type)
                )
                    // The method may have changed it through another.
                    c.Flow.Replace(part, new Binding(known.Type.AsDeduced(), known.State, known));
            }
        }
    }
}
