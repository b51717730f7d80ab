using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class InstanceTests
{
    public static Branches Check(Checker c, InstanceOf test, Site site)
    {
        c.Check(test.Operand);
        if (test.Class is NameRef name)
        {
            int mark = c.Issues.Mark;
            Symbols.ClassSymbol? symbol = ClassNames.Resolve(c, name);
            if (symbol is null)
                c.GiveUpAfter(test, mark);
            PhpType type =
                symbol is null ? PhpType.Of(name.Resolved)
                : symbol.Name == Known.Closure ? PhpType.Closure
                : ClassNames.Instance(name, symbol);
            // A string parameter is often handed a Stringable, or was declared before objects were allowed too.
            PhpType operand = c.TypeOf(test.Operand);
            if (
                !site.IsNegated
                && operand.Has(Kinds.String)
                && (operand.FromDocblock || operand.Kinds == Kinds.String)
                && !c.Types.Overlaps(operand, type)
            )
                return Despite(c, test.Operand, type);
            return Narrowing.Test(
                c,
                test.Operand,
                new Assertion(Claim.IsType, type),
                site with
                {
                    Span = site.IsNegated ? test : site.Span,
                    Whole = site.IsNegated ? null : site.Whole,
                    IsFinerPoint = site.IsFinerPoint || IsBeyondPsalm(c, test, symbol, type, site),
                    IsQuiet =
                        site.IsQuiet
                        || site.IsValue
                        || symbol is null
                        || (site.IsNegated && c.TypeOf(test.Operand).FromDocblock && c.Types.IsSubtype(c.TypeOf(test.Operand), type)),
                }
            );
        }

        // The class may be any subclass of what its type says, so failing the test shows nothing.
        PhpType classes = InstancesNamedBy(c.Check((Expr)test.Class));
        if (c.TypeOf((Expr)test.Class).Single is ClassStringAtom { IsExact: true } or ClassStringAtom { Of: TemplateAtom })
            return Narrowing.Test(c, test.Operand, new Assertion(Claim.IsType, classes), site with { IsQuiet = true });
        Branches branches = Branches.Split(c);
        Narrowing.Assume(c, branches.True, test.Operand, new Assertion(Claim.IsType, classes));
        return branches;
    }

    /// <summary>Psalm foresees the outcome only for a stored value, between classes, and where the test has to pass.</summary>
    private static bool IsBeyondPsalm(Checker c, InstanceOf test, Symbols.ClassSymbol? symbol, PhpType tested, Site site)
    {
        PhpType operand = c.TypeOf(test.Operand);
        return test.Operand is CallExpr or Assignment
            || symbol?.Form == ClassKind.Interface
            || (site.IsNegated ? c.Types.IsSubtype(operand, tested) : site.IsAlternative)
            || (operand.Single is InstanceAtom known && c.Symbols.Class(known.Class)?.Form == ClassKind.Interface && symbol?.IsFinal == true);
    }

    private static Branches Despite(Checker c, Expr operand, PhpType type)
    {
        Branches branches = Branches.Split(c);
        if (c.PlaceOf(operand) is { } place)
            branches.True[place] = new Binding(type, narrowedFrom: c.Flow[place]);
        return branches;
    }

    /// <summary>The objects of the class that a string names or that an object has.</summary>
    public static PhpType InstancesNamedBy(PhpType classes)
    {
        Recursion.Guard();
        return classes
            .Map(atom =>
                atom switch
                {
                    ClassStringAtom name => name.Of ?? ObjectAtom.Any,
                    TemplateAtom template when template.Bound.IsOnly(Kinds.AnyString) => InstancesNamedBy(template.Bound),
                    InstanceAtom or TemplateAtom => null,
                    _ => PhpType.Object,
                }
            )
            .WithMarks(TypeMarks.None);
    }
}
