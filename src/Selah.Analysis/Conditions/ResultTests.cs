using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Comparisons of a built-in's result that say something of its argument: <c>count($a) > 1</c>, <c>get_class($a) === A::class</c>.</summary>
internal static class ResultTests
{
    public static Expr? Counted(Expr expr) =>
        FunctionCalls.BuiltinName(expr) is "count" or "sizeof" && ((CallExpr)expr).Arguments is [{ Unpack: false } only] ? only.Value : null;

    public static Branches? AtLeast(Checker c, Expr subject, long bound, Site site)
    {
        if (Counted(subject) is { } counted)
            return Narrowing.Test(
                c,
                counted,
                new Assertion(Claim.CountAtLeast, Number: bound),
                site with
                {
                    AllowsCertainty = site.AllowsCertainty || bound < 1,
                }
            );
        if (Measured(c, subject) is not { } text || bound < 1)
            return null;
        Branches branches = Branches.Split(c);
        Narrowing.Assume(c, branches.True, text, new Assertion(Claim.Identical, PhpType.Of(""), Negated: true));
        Narrowing.MarkDeduced(c, branches.True, text);
        return branches;
    }

    public static Branches? Equality(Checker c, Expr subject, PhpType value, bool strict, Site site)
    {
        if (Described(c, subject) is not { } described)
            return OfResult(c, subject, value, strict, site);
        Branches? branches = OfResult(c, described, value, strict, site with { IsFinerPoint = true });
        if (branches is { True: var passed } && ArgumentOf(described) is { } examined)
            Narrowing.MarkDeduced(c, passed, examined);
        return branches;
    }

    private static Branches? OfResult(Checker c, Expr subject, PhpType value, bool strict, Site site)
    {
        if (value.IntValue is { } size)
        {
            if (Counted(subject) is { } counted)
                return Narrowing.Test(c, counted, new Assertion(Claim.CountExactly, Number: size), site);
            if (size is 0 or 1 && FunctionCalls.BuiltinName(subject) == "preg_match" && CallTests.Check(c, (CallExpr)subject, site) is { } matched)
                return size == 1 ? matched : matched.Swapped;
            if (Measured(c, subject) is not null)
                return size == 0 ? AtLeast(c, subject, 1, site)?.Swapped : AtLeast(c, subject, size, site);
        }
        if (
            strict
            && value.Kinds == Kinds.False
            && FunctionCalls.BuiltinName(subject) is "strpos" or "stripos" or "mb_strpos" or "mb_stripos"
            && Args.Of(c, (CallExpr)subject) is { Count: > 1 } search
        )
        {
            Branches branches = Narrowing.Test(c, subject, new Assertion(Claim.Identical, value), site);
            CallTests.AssumeFound(search, branches.False);
            return branches;
        }
        if (IsLateClass(subject) && value.Single is ClassStringAtom { Of: { } late })
            return AssumeLateClass(c, late);
        if (ArgumentOf(subject) is not { } argument)
            return null;
        return (subject is FunctionCall ? FunctionCalls.BuiltinName(subject) : "get_class") switch
        {
            "get_class" when subject is FunctionCall && value.Single is StringAtom { Value: { } plain } => PlainName(c, plain, site),
            "get_class" when value.Single is ClassStringAtom { Of: { } of } named && (!named.IsExact || IsMissing(c, of)) => Narrowing.Test(
                c,
                argument,
                new Assertion(Claim.Among, of),
                site with
                {
                    IsQuiet = true,
                }
            ),
            "get_class" when value.Single is ClassStringAtom { Of: { } of } => Narrowing.Test(
                c,
                argument,
                new Assertion(Claim.ExactClass, of),
                site with
                {
                    AllowsCertainty = true,
                    IsFinerPoint =
                        site.IsFinerPoint
                        || c.TypeOf(argument).Single is InstanceAtom known && c.Symbols.Class(known.Class)?.Form == ClassKind.Interface,
                }
            ),
            "get_debug_type" when value.Single is ClassStringAtom { Of: { } of } => Narrowing.Test(
                c,
                argument,
                new Assertion(Claim.ExactClass, of),
                site
            ),
            "gettype" or "get_debug_type" when value.StringValue is { } word => TypeWord(
                c,
                argument,
                word,
                FunctionCalls.BuiltinName(subject) == "gettype",
                site
            ),
            _ => null,
        };
    }

    /// <summary>After <c>$type = gettype($a)</c>, a test of <c>$type</c> is a test of <c>$a</c> until either is assigned.</summary>
    public static void NoteDescription(Checker c, Variable target, Expr value)
    {
        bool describes = value is ClassConstantFetch || FunctionCalls.BuiltinName(value) is "gettype" or "get_debug_type" or "get_class";
        if (!describes || ArgumentOf(value) is not Variable subject || subject.Name == target.Name)
            return;
        Place description = c.Body.Places.Part(c.PlaceOf(target)!, PlaceKind.Description, index: c.PlaceOf(subject));
        (c.Body.Descriptions[description], c.Flow[description]) = (value, new Binding(PhpType.True));
    }

    public static bool IsLateClass(Expr expr) =>
        expr is ClassConstantFetch { Class: NameRef owner, Name: Identifier name }
        && owner.Resolved == Known.Static
        && name.Name.Folded == Known.Class;

    /// <summary>What is learnt of <c>static::class</c> holds of <c>$this</c> and of calls through <c>static</c>.</summary>
    public static Branches AssumeLateClass(Checker c, PhpType instance)
    {
        Branches branches = Branches.Split(c);
        foreach (Place place in (ReadOnlySpan<Place>)[c.Body.Places.Static(Known.Static.Text), c.Body.Places.Variable(Known.This)])
        {
            if (place.Kind == PlaceKind.Static || c.Flow[place] is not null)
                branches.True[place] = new Binding(instance, narrowedFrom: c.Flow[place]);
        }
        return branches;
    }

    private static Expr? Described(Checker c, Expr subject) =>
        subject is Variable
        && c.PlaceOf(subject) is { Dependents: { } parts } holder
        && parts.Find(each => each.Kind == PlaceKind.Description && each.Parent == holder && c.Flow[each] is not null) is { } description
            ? c.Body.Descriptions[description]
            : null;

    private static Expr? ArgumentOf(Expr expr) =>
        expr is ClassConstantFetch { Class: Expr instance, Name: Identifier name } && name.Name.Folded == Known.Class ? instance
        : (expr as FunctionCall)?.Arguments is [var first] ? first.Value
        : null;

    private static bool IsMissing(Checker c, Atom type) => type is InstanceAtom instance && c.Symbols.Class(instance.Class) is null;

    private static Branches PlainName(Checker c, string name, Site site)
    {
        c.Report(
            IssueKind.TypeDoesNotContainType,
            site.Span,
            $"A class name is not checked when it is a plain string; write {name}::class",
            finer: site.IsOperand
        );
        return Branches.Split(c);
    }

    private static Expr? Measured(Checker c, Expr expr) =>
        FunctionCalls.BuiltinName(expr) is "strlen" or "mb_strlen"
        && ((CallExpr)expr).Arguments is [var first, ..]
        && c.TypeOf(first.Value).IsOnly(Kinds.String)
            ? first.Value
            : null;

    private static Branches? TypeWord(Checker c, Expr subject, string word, bool isGettype, Site site)
    {
        PhpType? type = (word, isGettype) switch
        {
            ("integer", true) or ("int", false) => PhpType.Int,
            ("double", true) or ("float", false) => PhpType.Float,
            ("boolean", true) or ("bool", false) => PhpType.Bool,
            ("NULL", true) or ("null", false) => PhpType.Null,
            ("string", _) => PhpType.String,
            ("array", _) => PhpType.Array,
            ("object", true) => PhpType.Object,
            ("resource", true) => PhpType.Resource,
            ("resource (closed)", _) => new KeywordAtom(Kinds.ClosedResource),
            _ => null,
        };
        // Any resource may have been closed since its type was declared.
        if (type is not null)
        {
            return Narrowing.Test(
                c,
                subject,
                new Assertion(Claim.IsType, type),
                site with
                {
                    IsQuiet = site.IsQuiet || type.Has(Kinds.ClosedResource),
                }
            );
        }

        if (isGettype && word != "unknown type")
            c.Report(IssueKind.UnevaluatedCode, site.Span, $"gettype never returns '{word}'");
        return Branches.Split(c);
    }
}
