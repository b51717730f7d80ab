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

    private static readonly HashSet<string> Searches =
    [
        .. "str_contains str_starts_with str_ends_with strpos stripos strrpos strripos strstr stristr mb_strpos".Split(' '),
    ];

    public static readonly Provider[] Providers =
    [
        Provider.Effect("get_class", CheckImpliedObject),
        Provider.Effect("array_values", args => ReportNeedless(args, args[0]!.Single is ArrayAtom { IsList: true })),
        Provider.Effect("strtolower", args =>
            ReportNeedless(args, args[0]!.IsOnly(Kinds.String) && Strings.TraitsOf(args[0]!).HasFlag(StringTraits.Lowercase))
        ),
        Provider.Effect("is_a", CheckTestOfName),
        Provider.Effect("array_walk array_walk_recursive", CheckWalk),
        Provider.Effect("array_filter", CheckFilterMode),
        Provider.Effect("array_multisort", CheckSortOrders),
    ];

    private static void CheckImpliedObject(Args args)
    {
        if (args.Count == 0 && args.C.Body.Self is null)
            args.C.Report(IssueKind.TooFewArguments, args.Site.Node, "Outside a class, get_class needs an object");
    }

    private static void ReportNeedless(Args args, bool changesNothing)
    {
        IssueKind issue = args[0]!.FromDocblock ? IssueKind.RedundantFunctionCallGivenDocblockType : IssueKind.RedundantFunctionCall;
        if (changesNothing)
            args.C.Report(issue, args.Site.NameSpan, $"{args.Name} changes nothing in {args[0]}", finer: args[0]!.IsDeduced);
    }

    private static void CheckTestOfName(Args args)
    {
        if (args[0]!.IsOnly(Kinds.AnyString) && args.IsFalseOrAbsent(2))
            args.C.Report(IssueKind.RedundantFunctionCall, args.Site.NameSpan, "is_a is false for any string, unless its third argument is true");
    }

    private static void CheckWalk(Args args)
    {
        IssueKind issue = args[0]!.IsOnly(Kinds.AnyObject) ? IssueKind.RawObjectIteration : IssueKind.PossibleRawObjectIteration;
        if (args[0]!.Has(Kinds.AnyObject))
            args.C.Report(issue, args.Site.NameSpan, $"{args.Name} walks over the properties of {args[0]}");
    }

    private static void CheckFilterMode(Args args)
    {
        if (args[2]?.IntValue is not ({ } mode and not 0))
            return;
        if (args[1]!.Kinds == Kinds.Null)
            args.C.Report(IssueKind.InvalidArgument, args.Site.Node, "The mode of array_filter has no effect without a callback");
        else if (mode is not (1 or 2))
            args.C.Report(
                IssueKind.PossiblyInvalidArgument,
                args.Site.Node,
                "The mode of array_filter should be 0, ARRAY_FILTER_USE_KEY or ARRAY_FILTER_USE_BOTH"
            );
    }

    private static void CheckSortOrders(Args args)
    {
        if (WhyUnsortable(args) is { } reason)
            args.C.Report(IssueKind.InvalidArgument, args.Site.Node, $"In array_multisort, {reason}", args.Name);
    }

    /// <summary>Goes by name alone, as a polyfill may supply these functions.</summary>
    public static void CheckSearchOrder(Checker c, FunctionCall call)
    {
        if (
            FunctionCalls.BuiltinName(call) is { } name
            && Searches.Contains(name)
            && call.Arguments.Where((each, i) => each.Name is null ? i == 0 : each.Name.Name.Text == "haystack").FirstOrDefault()?.Value
                is StringLiteral haystack
            && !IsCharacterSet(haystack.Value)
        )
        {
            c.Report(IssueKind.InvalidLiteralArgument, haystack, $"The first argument of {name} is the text to search in, which is rarely a literal");
        }
    }

    /// <summary>Looking a character up among others is a proper use of a literal.</summary>
    private static bool IsCharacterSet(string text) => text.Length > 1 && text.Distinct().Count() == text.Length;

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
                if (args.ValueAt(i) is not CallExpr)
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
