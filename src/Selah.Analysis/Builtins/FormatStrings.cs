using System.Globalization;
using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Types;
using Match = System.Text.RegularExpressions.Match;

namespace Selah.Analysis;

/// <summary><c>sprintf</c> and <c>printf</c>: the format must be valid, and take as many values as it is given.</summary>
internal static partial class FormatStrings
{
    public static readonly Provider[] Providers =
    [
        new("sprintf printf", args => Check(args) is var text && args.Name == "sprintf" ? text : null) { TakesSpreads = true },
    ];

    private static PhpType? Check(Args args)
    {
        if (args.IsSpread(0))
            return null;
        if (args[0]!.StringValue is not { } format)
            return OfUnknownFormat(args);

        (Checker c, string name, Span call, int given) = (args.C, args.Name, args.Site.NameSpan, args.Count - 1);
        bool unpacks = Enumerable.Range(0, args.Count).Any(args.IsSpread);
        (int needed, int next) = (0, 0);
        PhpType text = PhpType.Of(FixedText(format));
        foreach (Match directive in Directive().Matches(format).Where(each => each.Value != "%%"))
        {
            int[] positions = [.. directive.Groups["position"].Captures.Select(each => int.Parse(each.Value, CultureInfo.InvariantCulture))];
            if (!directive.Groups["type"].Success || positions.Contains(0))
            {
                c.Report(IssueKind.InvalidArgument, call, $"The format of {name} has a % that starts no valid directive", name);
                return null;
            }
            next += directive.Groups["star"].Captures.Count;
            int index = directive.Groups["own"].Success ? positions[0] : ++next;
            needed = positions.Append(needed).Append(next).Max();
            text = Strings.Concat(text, Piece(directive, unpacks ? null : args[index]));
        }
        if (needed == 0)
            c.Report(IssueKind.RedundantFunctionCall, call, $"The format of {name} has no directives");
        if (!unpacks && given != needed)
        {
            IssueKind issue = given < needed ? IssueKind.TooFewArguments : IssueKind.TooManyArguments;
            c.Report(issue, call, $"The format of {name} takes {needed} values, not {given}", name);
        }
        return text.StringValue is not null ? text : new StringAtom(Strings.TraitsOf(text) & StringTraits.NonEmpty);
    }

    /// <summary>What one directive writes, as far as emptiness goes.</summary>
    private static PhpType Piece(Match directive, PhpType? value) =>
        directive.Groups["type"].Value != "s" || directive.Groups["width"].Success ? PhpType.NonEmptyString
        : directive.Groups["precision"] is { Success: true } precision ? (precision.Value.Trim('0') == "" ? PhpType.Of("") : PhpType.String)
        : new StringAtom(Strings.TraitsOf(Strings.From(value ?? PhpType.String)) & StringTraits.NonEmpty);

    private static PhpType? OfUnknownFormat(Args args)
    {
        if (args.Count == 1)
            args.C.Report(IssueKind.RedundantFunctionCall, args.Site.NameSpan, $"{args.Name} has no values to format");
        if (args[0]!.Atoms.All(atom => atom is StringAtom { Value: { } each } && FixedText(each) != ""))
            return PhpType.NonEmptyString;
        // Before PHP 8 a format that lacks values gave false, and this one cannot be checked.
        if (args.C.Version.AtLeast(8, 0) || args.All.Skip(1).Any(value => Strings.TraitsOf(Strings.From(value)).HasFlag(StringTraits.NonEmpty)))
            return null;
        return PhpType.String.Or(PhpType.False.Marked(args.C.Codebase.Settings.IgnoreInternalFunctionFalseReturn ? TypeMarks.IgnoreFalse : 0));
    }

    private static string FixedText(string format) => Directive().Replace(format, each => each.Value == "%%" ? "%" : "");

    [GeneratedRegex(
        @"%(?:%|(?:(?<own>(?<position>[0-9]{1,9}))\$)?(?:[-+ 0]|'.)*(?:(?<width>[0-9]+)|\*(?<position>[0-9]{1,9})\$|(?<star>\*))?"
            + @"(?:\.(?<precision>\*(?<position>[0-9]{1,9})\$|(?<star>\*)|[0-9]*))?l?(?<type>[bcdeEfFgGhHosuxX])?)"
    )]
    private static partial Regex Directive();
}
