using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>sprintf</c> and <c>printf</c>: the format must be valid, and take as many values as it is given.</summary>
internal static partial class FormatStrings
{
    public static readonly Provider[] Providers = [new("sprintf printf", args => Check(args.C, args.Name, args)) { TakesSpreads = true }];

    private static PhpType? Check(Checker c, string name, Args args)
    {
        if (args.IsSpread(0))
            return null;
        Span call = args.Site.NameSpan;
        int given = args.Count - 1;
        bool returnsText = name == "sprintf",
            unpacks = Array.Exists(args.Site.Arguments, argument => argument.Unpack);
        if (args[0]!.StringValue is not { } format)
        {
            if (given == 0)
                c.Report(IssueKind.RedundantFunctionCall, call, $"{name} has no values to format");
            // Before PHP 8 a format that lacks values gave false, and this one cannot be checked.
            bool hasText = Enumerable.Range(1, given).Any(i => Strings.TraitsOf(Strings.From(args[i]!)).HasFlag(StringTraits.NonEmpty));
            if (returnsText && args[0]!.Atoms.All(atom => atom is StringAtom { Value: { } each } && HasFixedText(each)))
            {
                return PhpType.NonEmptyString;
            }

            return returnsText && !hasText && !c.Version.AtLeast(8, 0) ? TextOrFailure(c) : null;
        }

        (int needed, int next, bool neverEmpty) = (0, 0, false);
        foreach (System.Text.RegularExpressions.Match found in Directive().Matches(format))
        {
            if (found.Value == "%%")
                continue;
            if (!found.Groups["type"].Success || found.Groups["position"].Captures.Any(position => position.Value.Trim('0') == ""))
            {
                c.Report(IssueKind.InvalidArgument, call, $"The format of {name} has a % that starts no valid directive", name);
                return null;
            }
            next += found.Groups["star"].Captures.Count;
            int index = found.Groups["own"].Success
                ? int.Parse(found.Groups["own"].Value, System.Globalization.CultureInfo.InvariantCulture)
                : ++next;
            needed = Math.Max(
                Math.Max(needed, index),
                Math.Max(
                    next,
                    found
                        .Groups["position"]
                        .Captures.Select(each => int.Parse(each.Value, System.Globalization.CultureInfo.InvariantCulture))
                        .DefaultIfEmpty()
                        .Max()
                )
            );
            neverEmpty |=
                found.Groups["type"].Value != "s"
                || found.Groups["width"].Success
                || (
                    !found.Value.Contains('.', StringComparison.Ordinal)
                    && !unpacks
                    && args[index] is { } value
                    && Strings.TraitsOf(Strings.From(value)).HasFlag(StringTraits.NonEmpty)
                );
        }
        if (needed == 0)
            c.Report(IssueKind.RedundantFunctionCall, call, $"The format of {name} has no directives");
        if (!unpacks && given != needed)
        {
            c.Report(
                given < needed ? IssueKind.TooFewArguments : IssueKind.TooManyArguments,
                call,
                $"The format of {name} takes {needed} values, not {given}",
                name
            );
        }

        if (!returnsText)
            return null;
        return neverEmpty || HasFixedText(format) ? PhpType.NonEmptyString : PhpType.String;
    }

    private static bool HasFixedText(string format) => Directive().Replace(format, each => each.Value == "%%" ? "%" : "").Length > 0;

    private static PhpType TextOrFailure(Checker c) =>
        PhpType.String.Or(PhpType.False.Marked(c.Codebase.Settings.IgnoreInternalFunctionFalseReturn ? TypeMarks.IgnoreFalse : TypeMarks.None));

    [GeneratedRegex(
        @"%(?:%|(?:(?<own>(?<position>[0-9]{1,9}))\$)?(?:[-+ 0]|'.)*(?:(?<width>[0-9]+)|\*(?<position>[0-9]{1,9})\$|(?<star>\*))?(?:\.(?:\*(?<position>[0-9]{1,9})\$|(?<star>\*)|[0-9]*))?l?(?<type>[bcdeEfFgGhHosuxX])?)"
    )]
    private static partial Regex Directive();
}
