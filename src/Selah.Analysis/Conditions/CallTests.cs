using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Calls whose truth says something of their arguments.</summary>
internal static class CallTests
{
    public static PhpType? TestedType(string? function) =>
        function switch
        {
            "is_string" => PhpType.String,
            "is_int" or "is_integer" or "is_long" => PhpType.Int,
            "is_float" or "is_double" or "is_real" => PhpType.Float,
            "is_bool" => PhpType.Bool,
            "is_null" => PhpType.Null,
            "is_array" => PhpType.Array,
            "is_object" => PhpType.Object,
            "is_numeric" => PhpType.Numeric,
            "is_scalar" => PhpType.Scalar,
            "is_resource" => PhpType.Resource,
            "is_callable" => PhpType.Callable,
            "is_iterable" => PhpType.Iterable,
            "is_countable" => PhpType.Array.Or(PhpType.Of(Known.Countable)),
            "array_is_list" => PhpType.List,
            _ => null,
        };

    /// <summary>A call of a built-in whose result, kept in a variable, goes on saying something of its arguments.</summary>
    public static bool IsPredicate(Expr expr) =>
        FunctionCalls.BuiltinName(expr) is var name && (TestedType(name) is not null || name == "method_exists");

    /// <summary>Null if the call, already checked, is no such test.</summary>
    public static Branches? Check(Checker c, CallExpr call, Site site)
    {
        if (call.IsFirstClassCallable)
            return null;
        if (Args.Of(c, call) is not { Count: > 0 } args || args.ValueAt(0) is not { } first)
            return DeclaredAssertions.Test(c, call, site);
        if (TestedType(args.Name) is { } type)
            return TypeTest(args, type, site);
        return args.Name switch
        {
            "count" or "sizeof" or "strlen" or "mb_strlen" => ResultTests.AtLeast(c, call, 1, site),
            "in_array" => InArray(args, site),
            "array_key_exists" or "key_exists" => KeyExists(c, first, args.ValueAt(1)!),
            "array_all" => OneSided(c, flow => AssumeAllPass(args, flow)),
            "preg_match" => OneSided(c, flow => Patterns.AssumeMatch(args, flow)),
            "is_a" or "is_subclass_of" => IsA(args),
            "method_exists" or "property_exists" => ExistenceTests.Member(args),
            "class_exists" or "interface_exists" or "enum_exists" or "trait_exists" or "function_exists" or "defined" => ExistenceTests.Symbol(args),
            "ctype_digit" => OneSided(c, flow => AssumeString(c, flow, first, PhpType.NumericString)),
            "ctype_lower" => OneSided(c, flow => AssumeString(c, flow, first, new StringAtom(StringTraits.Lowercase | StringTraits.NonEmpty))),
            "str_contains" or "str_starts_with" or "str_ends_with" => OneSided(c, flow => AssumeFound(args, flow)),
            _ => DeclaredAssertions.Test(c, call, site),
        };
    }

    private static Branches TypeTest(Args args, PhpType type, Site site)
    {
        (Checker c, Expr subject, PhpType given) = (args.C, args.ValueAt(0)!, args[0]!);
        // A resource may have been closed, and a name may or may not be that of a function.
        bool uncertain =
            (args.Name is "is_resource" && given.Has(Kinds.Resource))
            || (args.Name is "is_callable" && (given.Has(Kinds.String | Kinds.Array) || given.FromDocblock));
        site = site with
        {
            IsQuiet = site.IsQuiet || uncertain,
            IsFinerPoint = site.IsFinerPoint || (site.IsValue && site.IsNegated) || SpansKinds(type, given),
            Span = site.IsNegated ? args.Site.Node : site.Span,
            Whole = null,
        };
        Branches branches = Narrowing.Test(c, subject, new Assertion(Claim.IsType, type), site);
        if (args.Name != "is_callable")
            return branches;
        ExistenceTests.Seek(c, given);
        if (subject is ArrayLiteral { Items: [{ } target, { } method] })
            ExistenceTests.AssumeMember(c, branches.True, target.Value, method.Value, isMethod: true);
        return branches;
    }

    /// <summary>A test that is not simply for one kind of value, and whose outcome Psalm seldom foresees.</summary>
    private static bool SpansKinds(PhpType tested, PhpType given) =>
        tested.Kinds switch
        {
            Kinds.Numeric => given.Has(Kinds.AnyString | Kinds.Numeric),
            Kinds.Float => given.Kinds == Kinds.Float,
            Kinds.Array => tested.Single is ArrayAtom { IsList: true },
            _ => tested.Has(Kinds.Callable | Kinds.Iterable | Kinds.Array),
        };

    private static void AssumeAllPass(Args args, FlowState flow)
    {
        if (args.ArrayAt(0) is not { } array || args.ValueAt(1) is not { } test || args.C.PlaceOf(args.ValueAt(0)!) is not { } place)
            return;
        if (CallbackFunctions.Kept(args.C, test, array.Values) is { IsNever: false } kept && args[0]!.Single is ArrayAtom)
            flow[place] = new Binding(array.MapValues(each => args.C.Types.Intersect(each, kept)), narrowedFrom: flow[place]);
    }

    private static Branches OneSided(Checker c, Action<FlowState> whenTrue)
    {
        Branches branches = Branches.Split(c);
        whenTrue(branches.True);
        return branches;
    }

    private static void AssumeString(Checker c, FlowState flow, Expr subject, PhpType refined)
    {
        PhpType type = c.TypeOf(subject);
        const Kinds text = Kinds.String | Kinds.Mixed | Kinds.Scalar | Kinds.ArrayKey;
        if (type.Has(text) && c.Types.Overlaps(type, refined))
            Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, refined.Or(type.Without(text | Kinds.Null | Kinds.False))));
    }

    /// <summary>A search that has found something in a text has shown that the text is not empty.</summary>
    public static void AssumeFound(Args search, FlowState flow)
    {
        if ((Strings.TraitsOf(search[1] ?? PhpType.String) & StringTraits.NonEmpty) != 0)
            AssumeString(search.C, flow, search.ValueAt(0)!, PhpType.NonEmptyString);

        // A number that has passed for a text once has been reported there.
        if (search[0]!.Has(Kinds.String) && search[0]!.Has(Kinds.AnyNumber))
            Narrowing.MarkDeduced(search.C, flow, search.ValueAt(0)!, TypeMarks.Excused);
    }

    private static Branches InArray(Args args, Site site)
    {
        (Checker c, Expr needle) = (args.C, args.ValueAt(0)!);
        if (args[1]!.Erased().Single is not ArrayAtom { IsEmpty: false } array)
            return Branches.Split(c);
        PhpType values = array.Values;
        bool strict = args.IsTrue(2);
        if (
            !strict
            && !(
                c.TypeOf(needle).IsOnly(Kinds.String)
                && values.Atoms.All(atom => atom is StringAtom { Value: not null } text && !text.Has(StringTraits.Numeric))
            )
        )
            return Branches.Split(c);
        Branches branches = Narrowing.Test(
            c,
            needle,
            new Assertion(Claim.Among, values),
            site with
            {
                IsQuiet = site.IsQuiet || site.IsValue || !strict,
            }
        );
        if (!strict)
            Narrowing.MarkDeduced(c, branches.True, needle);
        PhpType certain = PhpType.Union(
                    array.Fields.Where(field => !field.IsOptional && Narrower.IsOneValue(field.Type)).Select(field => field.Type)
                );
        if (!certain.IsNever)
            Narrowing.Assume(c, branches.False, needle, new Assertion(Claim.IsType, certain, Negated: true));
        return branches;
    }

    private static Branches KeyExists(Checker c, Expr key, Expr array)
    {
        PhpType container = c.TypeOf(array);
        ArrayAtom? atom = container.Erased().Find<ArrayAtom>();
        bool known = ArrayKey.Of(c.TypeOf(key)) is { } literal && atom is not null && (!atom.IsSealed || atom.Find(literal) is { IsOptional: true });
        Branches branches = known
            ? Narrowing.Test(c, array, new Assertion(Claim.HasKey, c.TypeOf(key)), new Site(key) { IsQuiet = true })
            : Branches.Split(c);
        IssetTests.NarrowIndex(c, branches.True, key, container);
        if (!known && c.PlaceOf(array) is { } place && Places.Element(c, place, key) is { } element && branches.True[element] is null)
        {
            Field? field = ArrayKey.Of(c.TypeOf(key)) is { } exact ? atom?.Find(exact) : null;
            bool isUnknown = atom is null || (atom.IsEmpty && !c.Body.Postpone());
            branches.True[element] = new Binding(isUnknown ? PhpType.Mixed : field?.Type ?? atom!.Values);
        }
        return branches;
    }

    private static Branches IsA(Args args)
    {
        (Checker c, Expr subject, PhpType named, bool includesItself) = (args.C, args.ValueAt(0)!, args[1]!, args.Name == "is_a");
        PhpType instances = named.Single is StringAtom { Value: { } text }
            ? PhpType.Of(Name.Of(text.TrimStart('\\')))
            : InstanceTests.InstancesNamedBy(named);
        instances = instances.Map(atom => atom is TemplateAtom { Bound.HasMixed: true } open ? open with { Bound = PhpType.Object } : (PhpType?)null);
        if (ResultTests.IsLateClass(subject))
            return ResultTests.AssumeLateClass(c, instances);
        bool takesNames = args[2] is { } flag ? flag.Kinds != Kinds.False : !includesItself;
        PhpType wanted = takesNames ? instances.Or(instances.Map(atom => new ClassStringAtom(atom.Kind == Kinds.Object ? null : atom))) : instances;
        if (includesItself && named.StringValue is not null)
            return Narrowing.Test(
                c,
                subject,
                new Assertion(Claim.IsType, wanted),
                new Site(args.Site.Node) { IsQuiet = takesNames || !c.TypeOf(subject).IsOnly(Kinds.AnyString) }
            );
        return OneSided(c, flow =>
        {
            Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, wanted));
            Narrowing.MarkDeduced(c, flow, subject);
        });
    }
}
