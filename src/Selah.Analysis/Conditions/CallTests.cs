using Selah.Symbols;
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

    /// <summary>Null if the call, already checked, is no such test.</summary>
    public static Branches? Check(Checker c, CallExpr call, Site site)
    {
        if (call.IsFirstClassCallable)
            return null;
        string? name = FunctionCalls.BuiltinName(call);
        if (name is null || call.Arguments is not [{ Unpack: false, Value: var first }, ..])
            return DeclaredAssertions.Test(c, call, site);
        Expr? second = call.Arguments.ElementAtOrDefault(1)?.Value;
        if (TestedType(name) is { } type)
        {
            // A resource may have been closed, and a name may or may not be that of a function.
            bool uncertain =
                (name is "is_resource" && c.TypeOf(first).Has(Kinds.Resource))
                || (name is "is_callable" && (c.TypeOf(first).Has(Kinds.String | Kinds.Array) || c.TypeOf(first).FromDocblock));
            Branches branches = Narrowing.Test(
                c,
                first,
                new Assertion(Claim.IsType, type),
                site with
                {
                    IsQuiet = site.IsQuiet || uncertain,
                    Span = site.IsNegated ? call : site.Span,
                }
            );
            if (name == "is_callable")
                Guard(c, first);
            if (name == "is_callable" && first is ArrayLiteral { Items: [{ } target, { } method] })
                AssumeMember(c, branches.True, target.Value, method.Value, isMethod: true);
            return branches;
        }
        return name switch
        {
            "count" or "sizeof" or "strlen" or "mb_strlen" => ResultTests.AtLeast(c, call, 1, site),
            "in_array" when second is not null => InArray(c, call, first, second, site),
            "array_key_exists" or "key_exists" when second is not null => KeyExists(c, first, second),
            "is_a" or "is_subclass_of" when second is not null => IsA(c, call, first, second, name == "is_a"),
            "method_exists"
                when second is not null
                    && c.TypeOf(first).Single is InstanceAtom { Class: var owner }
                    && c.TypeOf(second).StringValue is { } method
                    && c.Symbols.Class(owner)?.FindMethod(Name.Of(method)) is { File.Origin: SymbolOrigin.Project }
                    && !c.Body.IsTrait => AlwaysDeclared(c, call, owner, method),
            "method_exists" or "property_exists" when second is not null => OneSided(c, flow =>
                AssumeMember(c, flow, first, second, name == "method_exists")
            ),
            "class_exists" or "interface_exists" or "enum_exists" or "trait_exists" or "function_exists" or "defined" => Exists(c, name, first),
            "ctype_digit" => OneSided(c, flow => AssumeString(c, flow, first, PhpType.NumericString)),
            "ctype_lower" => OneSided(c, flow => AssumeString(c, flow, first, new StringAtom(StringTraits.Lowercase | StringTraits.NonEmpty))),
            "str_contains"
            or "str_starts_with"
            or "str_ends_with" when second is not null && (Strings.TraitsOf(c.TypeOf(second)) & StringTraits.NonEmpty) != 0 => OneSided(c, flow =>
                AssumeString(c, flow, first, PhpType.NonEmptyString)
            ),
            _ => DeclaredAssertions.Test(c, call, site),
        };
    }

    private static Branches AlwaysDeclared(Checker c, CallExpr call, Name owner, string method)
    {
        c.Report(IssueKind.RedundantCondition, call, $"Every {owner} has the method {method}");
        return Branches.Split(c);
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
        if (type.Has(Kinds.String) && c.Types.Overlaps(type, refined))
            Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, refined.Or(type.Without(Kinds.String | Kinds.Null))));
    }

    private static void Guard(Checker c, Expr name)
    {
        if (c.TypeOf(name).StringValue is { } text)
            c.Body.GuardedNames.Add(Name.Of(text.TrimStart('\\')).Folded);
    }

    private static Branches Exists(Checker c, string function, Expr name)
    {
        Guard(c, name);
        Atom? refined = function switch
        {
            "function_exists" => new StringAtom(StringTraits.Callable),
            "trait_exists" => new ClassStringAtom(null, Form: ClassStringKind.Trait),
            "defined" => null,
            _ => ClassStringAtom.Any,
        };
        Branches branches = Branches.Split(c);
        if (refined is null || !c.Types.Overlaps(c.TypeOf(name), refined))
            return branches;
        Narrowing.Assume(c, branches.True, name, new Assertion(Claim.IsType, refined));
        if (refined is ClassStringAtom && name is Variable && c.TypeOf(name).Single is ClassStringAtom { IsExact: true })
        {
            branches.False[c.PlaceOf(name)!] = new Binding(PhpType.String);
        }

        return branches;
    }

    private static Branches InArray(Checker c, CallExpr call, Expr needle, Expr haystack, Site site)
    {
        if (c.TypeOf(haystack).Erased().Single is not ArrayAtom { IsEmpty: false } array)
            return Branches.Split(c);
        PhpType values = array.Values;
        bool strict = call.Arguments is [_, _, var flag] && c.TypeOf(flag.Value).Kinds == Kinds.True;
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

    private static Branches IsA(Checker c, CallExpr call, Expr subject, Expr className, bool includesItself)
    {
        PhpType named = c.TypeOf(className);
        PhpType instances = named.Single is StringAtom { Value: { } text }
            ? PhpType.Of(Name.Of(text.TrimStart('\\')))
            : InstanceTests.InstancesNamedBy(named);
        if (ResultTests.IsLateClass(subject))
            return ResultTests.AssumeLateClass(c, instances);
        bool takesNames = call.Arguments is [_, _, var flag] ? c.TypeOf(flag.Value).Kinds != Kinds.False : !includesItself;
        PhpType wanted = takesNames ? instances.Or(instances.Map(atom => new ClassStringAtom(atom.Kind == Kinds.Object ? null : atom))) : instances;
        if (includesItself && named.StringValue is not null)
            return Narrowing.Test(
                c,
                subject,
                new Assertion(Claim.IsType, wanted),
                new Site(call) { IsQuiet = takesNames || !c.TypeOf(subject).IsOnly(Kinds.AnyString) }
            );
        return OneSided(c, flow => Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, wanted)));
    }

    private static void AssumeMember(Checker c, FlowState flow, Expr subject, Expr member, bool isMethod)
    {
        if (c.TypeOf(member).StringValue is not { } name)
            return;
        if (isMethod)
            c.Body.GuardedNames.Add(Name.Of("::" + name).Folded);
        bool declared = c.TypeOf(subject)
            .Atoms.All(atom =>
                atom is InstanceAtom instance
                && c.Symbols.Class(instance.Class) is { } symbol
                && (isMethod ? symbol.HasMethod(Name.Of(name)) : symbol.FindProperty(Name.Of(name)) is not null)
            );
        if (declared || !c.TypeOf(subject).Erased().Has(Kinds.AnyObject))
            return;
        ObjectAtom shape = isMethod
            ? new ObjectAtom(Methods: [Name.Of(name).Folded.Text])
            : new ObjectAtom([new Field(new ArrayKey(0, name), PhpType.Mixed)]);
        Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, c.TypeOf(subject).Only(Kinds.AnyString).Or(shape)));
    }
}
