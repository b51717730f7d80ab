using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types of an Artisan command's arguments and options, from its <c>$signature</c>.</summary>
internal static partial class CommandSignature
{
    private static readonly Name Command = Illuminate.Of(@"Console\Command");

    public static PhpType? ResultOf(CheckedCall call, Codebase codebase)
    {
        if (call is not { Target.Name.Text: "argument" or "option", Arguments: [var key], Receiver: { } receiver })
            return null;
        if (codebase.FindClass(receiver.Class) is not { } command || !command.IsA(Command))
            return null;
        bool isOption = call.Target.Name.Text == "option";
        string? name = call.Model.TypeOf(key.Value)?.StringValue,
            mode = Token()
                .Matches(command.FindProperty(Name.Of("signature"))?.Default.Text() ?? "")
                .FirstOrDefault(each => each.Groups["name"].Value == name && each.Groups["option"].Success == isOption)
                ?.Groups["mode"]
                .Value;
        PhpType? type = mode switch
        {
            null => null,
            _ when mode.Contains('*', StringComparison.Ordinal) => ArrayAtom.ListOf(PhpType.String),
            "" when isOption => PhpType.Bool,
            "?" or "=" => PhpType.String.Or(PhpType.Null),
            _ => PhpType.String,
        };
        return type?.Marked(TypeMarks.FromDocblock).AsDeduced();
    }

    [GeneratedRegex(@"\{\s*(?<option>--(\w+\|)?)?(?<name>[\w-]+)(?<mode>[^\s}]*)")]
    private static partial Regex Token();
}
