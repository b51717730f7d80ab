using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Calls of built-ins that fit the signature, and still cannot do what was meant.</summary>
internal static class Misuses
{
    private const long SortDescending = 3,
        SortAscending = 4,
        SortFlagCase = 8;

    public static void Check(Checker c, string name, Args args)
    {
        if (name == "get_class" && args.Count == 0 && c.Body.Self is null)
            c.Report(IssueKind.TooFewArguments, args.Site.Node, "Outside a class, get_class needs an object");
        if (args[0] is not { } first)
            return;
        switch (name)
        {
            case "array_values" when first.Single is ArrayAtom { IsList: true }:
            case "strtolower" when first.IsOnly(Kinds.String) && Strings.TraitsOf(first).HasFlag(StringTraits.Lowercase):
                c.Report(
                    first.FromDocblock ? IssueKind.RedundantFunctionCallGivenDocblockType : IssueKind.RedundantFunctionCall,
                    args.Site.NameSpan,
                    $"{name} changes nothing in {first}"
                );
                break;
            case "is_a" when first.IsOnly(Kinds.AnyString) && args.IsFalseOrAbsent(2):
                c.Report(IssueKind.RedundantFunctionCall, args.Site.NameSpan, "is_a is false for any string, unless its third argument is true");
                break;
            case "array_walk" or "array_walk_recursive" when first.Has(Kinds.AnyObject):
                c.Report(
                    first.IsOnly(Kinds.AnyObject) ? IssueKind.RawObjectIteration : IssueKind.PossibleRawObjectIteration,
                    args.Site.NameSpan,
                    $"{name} walks over the properties of {first}"
                );
                break;
            case "array_filter" when args[2]?.IntValue is { } mode and not 0:
                if (args[1]!.Kinds == Kinds.Null)
                    c.Report(IssueKind.InvalidArgument, args.Site.Node, "The mode of array_filter has no effect without a callback");
                else if (mode is not (1 or 2))
                    c.Report(
                        IssueKind.PossiblyInvalidArgument,
                        args.Site.Node,
                        "The mode of array_filter should be 0, ARRAY_FILTER_USE_KEY or ARRAY_FILTER_USE_BOTH"
                    );
                break;
            case "array_multisort" when WhyUnsortable(args) is { } reason:
                c.Report(IssueKind.InvalidArgument, args.Site.Node, $"In array_multisort, {reason}", name);
                break;
        }
    }

    /// <summary>Goes by name alone, as a polyfill may supply these functions.</summary>
    public static void CheckSearchOrder(Checker c, FunctionCall call)
    {
        if (
            call.Arguments is [{ Value: StringLiteral haystack, Name: null }, { Value: var needle }, ..]
            && FunctionCalls.BuiltinName(call) is { } name
            && (
                name is "str_contains" or "str_starts_with" or "str_ends_with"
                    ? haystack.Value.Length < 4 || needle is StringLiteral
                    : name is "strpos" or "stripos" or "strrpos" or "strripos" or "strstr" or "stristr" or "mb_strpos"
                        && haystack.Value.Length < 4
                        && needle is not StringLiteral
            )
        )
        {
            c.Report(IssueKind.InvalidLiteralArgument, haystack, $"The first argument of {name} is the text to search in, which is rarely a literal");
        }
    }

    public static void CheckAttributeQuery(Checker c, MethodCall call, PhpType receiver)
    {
        if (
            call.Arguments is not [var first]
            || c.TypeOf(first.Value).StringValue is not { } name
            || c.Symbols.Class(Name.Of(name)) is not { } attribute
        )
            return;
        AttributeTarget target = (receiver.Single as InstanceAtom)?.Class.Folded.Text switch
        {
            "reflectionclass" => AttributeTarget.Class,
            "reflectionfunction" => AttributeTarget.Function,
            "reflectionmethod" => AttributeTarget.Method,
            "reflectionproperty" => AttributeTarget.Property,
            "reflectionclassconstant" => AttributeTarget.ClassConstant,
            "reflectionparameter" => AttributeTarget.Parameter,
            _ => 0,
        };
        if (target != 0)
            Attributes.CheckPlacement(c, first.Value, attribute, target, isRepeat: false);
    }

    private static string? WhyUnsortable(Args args)
    {
        (bool hasOrder, bool hasFlags, int lastVariable, int lastArray) = (false, false, -1, -1);
        for (int i = 0; i < args.Count; i++)
        {
            if (args[i]!.IntValue is not { } flag)
            {
                if (!args[i]!.IsOnly(Kinds.Array))
                    return null;
                (hasOrder, hasFlags, lastArray) = (false, false, i);
                if (args.Site.Arguments[i].Value is not CallExpr)
                    lastVariable = i;
            }
            else if (flag is SortAscending or SortDescending)
            {
                if (hasOrder || hasFlags)
                    return "an array takes one sort order, before its flags";
                hasOrder = true;
            }
            else
            {
                if (hasFlags || flag == SortFlagCase)
                    return "an array takes one set of flags, and SORT_FLAG_CASE only along with SORT_STRING or SORT_NATURAL";
                hasFlags = true;
            }
        }
        return lastArray > lastVariable ? "the last array is a temporary, so its order is lost" : null;
    }
}
