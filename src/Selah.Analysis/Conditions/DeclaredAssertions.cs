using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A <c>@psalm-assert</c> at one call: its templates solved, and its subject found among the arguments.</summary>
internal sealed record CallAssertion(AssertionTime When, Expr? Root, string[] Path, Assertion Assertion, ClassSymbol? Owner);

/// <summary>Narrowing by <c>@psalm-assert</c> and its conditional forms.</summary>
internal static class DeclaredAssertions
{
    /// <summary>Applies the unconditional ones, and keeps the others in case the call turns out to be a condition.</summary>
    public static void AfterCall(Checker c, CallSite site, FunctionSymbol function, MatchedArguments arguments, Substitution substitution)
    {
        var conditional = new List<CallAssertion>();
        FlowState? before = MixedAssignments.BeforeTest(c);
        foreach (DeclaredAssertion declared in function.Signature.Assertions)
        {
            Assertion assertion = declared.Assertion with { Type = declared.Assertion.Type is { } type ? substitution.Apply(type) : null };
            Expr?[] roots =
                declared.IsStatic ? [null]
                : declared.Subject == Known.This ? (site.Receiver is null ? [] : [site.Receiver])
                : [.. arguments.For(declared.Subject)];
            foreach (Expr? root in roots)
            {
                var resolved = new CallAssertion(
                    declared.When,
                    root,
                    declared.Path,
                    assertion,
                    declared.IsStatic ? c.Symbols.Class(declared.Subject) : null
                );
                if (declared.When != AssertionTime.Always)
                    conditional.Add(resolved);
                else
                    Assert(c, resolved, SiteOf(c, site, function, declared, resolved));
            }
        }
        MixedAssignments.WithdrawVetted(c, before);
        c.Body.PendingAssertions[site.Node] = [.. conditional];
    }

    public static Branches? Test(Checker c, CallExpr call, Site site)
    {
        if (!c.Body.PendingAssertions.TryGetValue(call, out CallAssertion[]? assertions) || assertions.Length == 0)
            return null;

        // One plain assertion is a full test of its subject: where it does not hold, its opposite does.
        if (assertions is [{ Root: { } root, Path: [], Assertion.Claim: not (Claim.Identical or Claim.Equal) } only])
        {
            Site quiet = site with { IsQuiet = site.IsQuiet || site.IsValue || c.TypeOf(root).Has(Kinds.Template), IsFinerPoint = true };
            Branches tested =
                only.When == AssertionTime.IfTrue
                    ? Narrowing.Test(c, root, only.Assertion, quiet)
                    : Narrowing.Test(c, root, only.Assertion, quiet.Negated).Swapped;
            if (c.TypeOf(call).IsNullable)
                Narrowing.Assume(c, tested.True, call, Assertion.Truthy);
            if ((call as MethodCall)?.Object == root && c.PlaceOf(root) is { } receiver)
            {
                foreach (FlowState flow in (ReadOnlySpan<FlowState>)[tested.True, tested.False])
                    if (flow[receiver] is { } known)
                        flow[receiver] = new Binding(known.Type.AsDeduced(), known.State, known);
            }
            return tested;
        }
        Branches branches = Narrowing.Test(c, call, Assertion.Truthy, site with { IsQuiet = true });
        foreach (CallAssertion each in assertions)
        {
            Assume(c, each.When == AssertionTime.IfTrue ? branches.True : branches.False, each);
            if (assertions.Length == 1 && each.Assertion.Claim is not (Claim.Identical or Claim.Equal))
                Assume(c, each.When == AssertionTime.IfTrue ? branches.False : branches.True, each with { Assertion = each.Assertion.Opposite });
        }
        return branches;
    }

    /// <summary>For a call that is compared with a value, as in <c>f($a) !== null</c>.</summary>
    public static void AssumeOutcome(Checker c, CallExpr call, PhpType value, Branches branches)
    {
        if (!c.Body.PendingAssertions.TryGetValue(call, out CallAssertion[]? assertions) || Truthiness.Of(value) is not { } truthy)
            return;
        bool otherwiseOpposite = Truthiness.Of(c.Narrower.Subtract(c.TypeOf(call), value)) == !truthy;
        foreach (CallAssertion each in assertions)
        {
            if ((each.When == AssertionTime.IfTrue) == truthy)
                Assume(c, branches.True, each);
            else if (otherwiseOpposite)
                Assume(c, branches.False, each);
        }
    }

    private static Site SiteOf(Checker c, CallSite call, FunctionSymbol function, DeclaredAssertion declared, CallAssertion resolved)
    {
        (Claim claim, PhpType? type) = (resolved.Assertion.Claim, resolved.Assertion.Type);
        bool isPlace = resolved.Root is not null && c.PlaceOf(resolved.Root) is not null;
        return new Site(call.NameSpan)
        {
            AllowsCertainty = type?.Has(Kinds.Iterable | Kinds.Object | Kinds.Mixed | Kinds.Template) == true,
            ExcusesCertainty =
                claim == Claim.Truthy
                || (type?.Kinds == Kinds.Null && !resolved.Assertion.Negated)
                || (claim == Claim.IsType && !IsBasic(c, type!, resolved.Assertion.Negated)),
            IsFinerPoint =
                !isPlace || type?.Atoms.Count > 1 || !function.Doc.Has("assert") || (claim == Claim.IsType && declared.Assertion.Type!.IsOpen),

            // The callee may have changed what it takes by reference, and then the claim repeats nothing.
            IsQuiet = function.Signature.Find(declared.Subject)?.ByReference == true || (claim is not (Claim.Identical or Claim.Equal) && !isPlace),
        };
    }

    /// <summary>Psalm sees that an assertion is needless only for a basic type, and not for a refinement such as <c>non-empty-string</c>.</summary>
    private static bool IsBasic(Checker c, PhpType type, bool isDenied) =>
        type.Single switch
        {
            ArrayAtom array => array.Values.IsMixed && array.Fields.Count == 0 && !array.Keys.IsOnly(Kinds.String),
            InstanceAtom instance => !isDenied && c.Symbols.Class(instance.Class)?.Form != ClassKind.Interface,
            { Kind: Kinds.String } => type.Equals(PhpType.String),
            { Kind: Kinds.Int } => type.Equals(PhpType.Int),
            { Kind: Kinds.ClassString or Kinds.Float or Kinds.Numeric or Kinds.ArrayKey } => false,
            _ => true,
        };

    private static void Assert(Checker c, CallAssertion assertion, Site site)
    {
        if (assertion is not { Root: { } root, Path: [] })
            Assume(c, c.Flow, assertion);
        else if (assertion.Assertion.Type is { Kinds: Kinds.ClosedResource } closed && c.PlaceOf(root) is { } handle)
            Variables.Update(c, handle, closed);
        else if (Conditions.IsTest(root) || root is FunctionCall)
            AssumeCondition(c, root, assertion.Assertion);
        else
        {
            c.Flow = Narrowing.Test(c, root, assertion.Assertion, site).True;
            if (c.PlaceOf(root) is { } place && c.Flow[place] is { } narrowed)
                c.Flow[place] = new Binding(narrowed.Type.Marked(TypeMarks.FromDocblock), narrowed.State, narrowed);
        }
    }

    /// <summary>As in <c>assertTrue($a instanceof B)</c>: the argument is checked once more, as a condition.</summary>
    private static void AssumeCondition(Checker c, Expr condition, Assertion assertion)
    {
        if (c.Narrower.Apply(PhpType.Bool, assertion).Kinds is not ((Kinds.True or Kinds.False) and var outcome))
            return;
        int mark = c.Issues.Mark;
        Branches branches = Conditions.Check(c, condition);
        c.Issues.Rewind(mark);
        c.Flow = outcome == Kinds.True ? branches.True : branches.False;
    }

    private static void Assume(Checker c, FlowState flow, CallAssertion assertion)
    {
        if (assertion is { Root: { } whole, Path: [] })
        {
            Narrowing.Assume(c, flow, whole, assertion.Assertion);
            if (assertion.When != AssertionTime.Always && c.PlaceOf(whole) is { } subject && flow[subject] is { } known)
                flow[subject] = new Binding(known.Type.AsDeduced(), known.State, known);
            return;
        }
        Place? place = assertion.Root is null ? null : c.OwnerPlaceOf(assertion.Root);
        if (place is null && (assertion.Root is not null || assertion.Owner is null))
            return;
        PhpType type = assertion.Root is null ? PhpType.Of(assertion.Owner!.Name) : c.TypeOf(assertion.Root);
        foreach (string step in assertion.Path)
        {
            Name name = Name.Of(step.Replace("()", "", StringComparison.Ordinal));
            InstanceAtom? instance = type.Erased().Find<InstanceAtom>();
            ClassSymbol? symbol = instance is null ? null : c.Symbols.Class(instance.Class);
            FunctionSymbol? method = step.EndsWith(')') ? symbol?.FindMethod(name) : null;
            PropertySymbol? property = step.EndsWith(')') ? null : symbol?.FindProperty(name);
            if (method is not null)
                c.Body.AssertedMethods.Add(name.Folded);
            place =
                place is null ? c.Body.Places.Static($"{property}")
                : method is not null ? Places.ResultOf(c, place, method)!
                : c.Body.Places.Part(place, PlaceKind.Property, name);
            PhpType declared = method?.Signature.Return ?? property?.Type ?? symbol?.Magic.Readable.GetValueOrDefault(name) ?? PhpType.Mixed;
            type = flow[place]?.Type
                ?? ((method?.Owner ?? property?.Owner) is { } owner ? instance!.SubstitutionFor(owner, c.Symbols).Apply(declared) : declared);
        }
        if (place is not null)
            Narrowing.Assume(c, flow, new Fact(place, assertion.Assertion, type));
    }
}
