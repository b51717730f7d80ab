using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// <c>method_exists</c>, <c>function_exists</c>, <c>defined</c> and their kin. What such a test shows is a binding in the state where it
/// has passed, so it ends where paths meet or the object's variable is assigned.
/// </summary>
internal static class ExistenceTests
{
    private const string Functions = "function_exists",
        Constants = "defined";

    /// <summary>Symbols come in sets, an extension's or a version's, and code tests for one of them only.</summary>
    public static bool AllowsFunction(Checker c, Name name) => IsSought(c, name) || c.Flow[c.Body.Places.Static(Functions)] is not null;

    public static bool AllowsConstant(Checker c, Name name) => IsSought(c, name) || c.Flow[c.Body.Places.Static(Constants)] is not null;

    /// <summary>Code that has asked for a name knows that it may be missing, and may have loaded it since.</summary>
    public static bool IsSought(Checker c, Name name) => c.Body.SoughtNames.Contains(name.Folded);

    public static void Seek(Checker c, PhpType name)
    {
        if (name.StringValue is { } text)
            c.Body.SoughtNames.Add(Name.Of(text.TrimStart('\\')).Folded);
    }

    /// <param name="receiver">Null in a static call of a class that is named.</param>
    public static bool AllowsMethod(Checker c, Expr? receiver, Name? owner, Name method) =>
        (receiver is not null && c.PlaceOf(receiver) is { } place && c.Flow[Guard(c, place, method)] is not null)
        || (owner is not null && c.Symbols.Class(owner)?.Lineage.LookupOrder.Any(each => c.Flow[Guard(c, each.Name, method)] is not null) == true);

    public static Branches Symbol(Args args)
    {
        (Checker c, Expr name) = (args.C, args.ValueAt(0)!);
        Seek(c, args[0]!);
        Branches branches = Branches.Split(c);
        if (args.Name is Functions or Constants)
            branches.True[c.Body.Places.Static(args.Name)] = new Binding(PhpType.True);
        Atom? refined = args.Name switch
        {
            Functions => new StringAtom(StringTraits.Callable),
            "trait_exists" => new ClassStringAtom(null, Form: ClassStringKind.Trait),
            Constants => null,
            _ => ClassStringAtom.Any,
        };
        if (refined is null || !c.Types.Overlaps(args[0]!, refined))
            return branches;
        Narrowing.Assume(c, branches.True, name, new Assertion(Claim.IsType, refined));
        if (refined is ClassStringAtom && name is Variable && args[0]!.Single is ClassStringAtom { Of: not TemplateAtom })
            branches.False[c.PlaceOf(name)!] = new Binding(PhpType.String);
        return branches;
    }

    public static Branches Member(Args args)
    {
        Checker c = args.C;
        bool isMethod = args.Name == "method_exists";
        if (
            isMethod
            && !c.Body.IsTrait
            && args[0]!.Single is InstanceAtom { Class: var owner }
            && args[1]!.StringValue is { } method
            && c.Symbols.Class(owner)?.FindMethod(Name.Of(method)) is { File.Origin: SymbolOrigin.Project }
        )
            c.Report(
                args[0]!.FromDocblock ? IssueKind.RedundantConditionGivenDocblockType : IssueKind.RedundantCondition,
                args.Site.Node,
                $"Every {owner} has the method {method}",
                finer: true
            );
        Branches branches = Branches.Split(c);
        AssumeMember(c, branches.True, args.ValueAt(0)!, args.ValueAt(1)!, isMethod);
        return branches;
    }

    public static void AssumeMember(Checker c, FlowState flow, Expr subject, Expr member, bool isMethod)
    {
        if (c.TypeOf(member).StringValue is not { } text)
            return;
        (Name name, PhpType type) = (Name.Of(text), c.TypeOf(subject));
        bool declared = type.Atoms.All(atom =>
            atom is InstanceAtom instance
            && c.Symbols.Class(instance.Class) is { } symbol
            && (isMethod ? symbol.HasMethod(name) : symbol.FindProperty(name) is not null)
        );
        if (declared)
            return;
        ObjectAtom shape = isMethod ? new ObjectAtom(Methods: [name.Folded.Text]) : new ObjectAtom([new Field(new ArrayKey(0, text), PhpType.Mixed)]);
        // A final class may gain the member in another version of its library.
        if (type.Erased().Has(Kinds.AnyObject) && c.Types.Overlaps(type, shape))
            Narrowing.Assume(c, flow, subject, new Assertion(Claim.IsType, type.Only(Kinds.AnyString).Or(shape)));
        foreach (Place guard in isMethod ? GuardsOf(c, subject, name) : [])
            flow[guard] = new Binding(PhpType.True);
    }

    /// <summary>A test of a variable speaks of that one object. A test of a name, of <c>$this</c> or of a result speaks of the class.</summary>
    private static IEnumerable<Place> GuardsOf(Checker c, Expr subject, Name method)
    {
        if (c.PlaceOf(subject) is { } place && subject is not ClassConstantFetch && !subject.IsThis())
            return [Guard(c, place, method)];
        PhpType type = c.TypeOf(subject);
        PhpType instances = type.StringValue is { } text
            ? PhpType.Of(c.Body.Scope.ClassNamed(Name.Of(text.TrimStart('\\'))))
            : InstanceTests.InstancesNamedBy(type).Erased();
        return instances.Atoms.OfType<InstanceAtom>().Select(instance => Guard(c, instance.Class, method));
    }

    private static Place Guard(Checker c, Name owner, Name method) => Guard(c, c.Body.Places.Static(owner.Folded.Text), method);

    private static Place Guard(Checker c, Place owner, Name method) => c.Body.Places.Part(owner, PlaceKind.HasMethod, method.Folded);
}
