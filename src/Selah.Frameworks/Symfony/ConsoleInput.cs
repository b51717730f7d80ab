using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The types of a command's arguments and options, from the modes that it defines them with.</summary>
internal static class ConsoleInput
{
    private const long RequiredArgument = 1,
        ListArgument = 4,
        NoValue = 1,
        OptionalValue = 4,
        ListOption = 8,
        Negatable = 16;

    public static PhpType? TypeOf(ClassSymbol command, bool isOption, string name)
    {
        foreach (FunctionSymbol method in command.OwnMethods())
        {
            var constants = new ConstantEvaluator(method.OuterScope);
            foreach (CallExpr call in method.Calls().Where(each => Defines(each, isOption) && each.Arguments.At(0, "name").Text() == name))
            {
                PhpType Given(int position, string named) =>
                    call.Arguments.At(isOption ? position + 1 : position, named) is { } given ? constants.Evaluate(given) : PhpType.Null;
                (PhpType mode, PhpType fallback) = (Given(1, "mode"), Widening.Literals(Given(3, "default")));
                if ((mode.Kinds == Kinds.Null ? 0 : mode.IntValue) is not { } flags || fallback.HasMixed)
                    return null;
                return (isOption ? OfOption(flags, fallback) : OfArgument(flags, fallback)).Marked(TypeMarks.FromDocblock).AsDeduced();
            }
        }
        return null;
    }

    private static bool Defines(CallExpr call, bool isOption) =>
        call is NewExpr { Class: NameRef made }
            ? made.Resolved.ShortText == (isOption ? "InputOption" : "InputArgument")
            : call.CalledName() == (isOption ? "addoption" : "addargument");

    private static PhpType OfArgument(long mode, PhpType fallback) =>
        (mode & ListArgument) != 0 ? ArrayAtom.ListOf(PhpType.String)
        : (mode & RequiredArgument) != 0 ? PhpType.String
        : PhpType.String.Or(fallback);

    private static PhpType OfOption(long mode, PhpType fallback)
    {
        PhpType value = (mode & OptionalValue) != 0 ? PhpType.String.Or(PhpType.Null) : PhpType.String;
        return (mode & Negatable) != 0 ? PhpType.Bool.Or(fallback)
            : mode is 0 or NoValue ? PhpType.Bool
            : (mode & ListOption) != 0 ? ArrayAtom.ListOf(value)
            : value.Or(fallback);
    }
}
