using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Methods of built-in classes whose results depend on the receiver or the arguments.</summary>
internal static class BuiltinMethods
{
    private const long Lazy = 1,
        Assoc = 2,
        Num = 3,
        Both = 4,
        Obj = 5,
        Bound = 6,
        Column = 7,
        Class = 8,
        Named = 11,
        KeyPair = 12;

    private static readonly PhpType RareFailure = PhpType.False.Marked(TypeMarks.IgnoreFalse);

    public static PhpType? Result(Checker c, CallSite site, FunctionSymbol method, InstanceAtom receiver)
    {
        if (!method.IsBuiltin || Args.Bind(c, site, method) is not { } args)
            return null;
        ClassSymbol? symbol = c.Symbols.Class(receiver.Class);
        return (method.Owner!.Name.Text, method.Name.Folded.Text) switch
        {
            ("UnitEnum", "cases") when symbol?.Form == ClassKind.Enum => ArrayAtom.Tuple(
                symbol.CaseNames.Select(name => (PhpType)new InstanceAtom(symbol.Name) { EnumCase = name })
            ),
            ("UnitEnum", "cases") => ArrayAtom.ListOf(new InstanceAtom(receiver.Class)),
            ("BackedEnum", "from" or "tryfrom") when symbol?.Form == ClassKind.Enum && args[0] is { } value => (
                PhpType.Union(
                    symbol
                        .CaseNames.Where(name => c.Types.Overlaps(value, symbol.ValueOfCase(name) ?? value))
                        .Select(name => (PhpType)new InstanceAtom(symbol.Name) { EnumCase = name })
                )
                    is var cases
                && cases.Atoms.Count > 0
                && cases.Atoms.Count < symbol.CaseNames.Count
                    ? cases
                    : PhpType.Of(symbol.Name)
            ).Or(method.Name.Folded.Text == "from" ? PhpType.Never : PhpType.Null),
            ("Closure", "fromcallable") when args[0]?.Single is { } given && (given as CallableAtom ?? c.Symbols.SignatureOf(given)) is { } known =>
                known with
                {
                    Kind = Kinds.Closure,
                },
            ("Closure", "bindto" or "bind")
                when (site.Receiver is { } closure ? c.TypeOf(closure) : args[0])?.Single is CallableAtom { Kind: Kinds.Closure } bound => (
                (PhpType)bound
            ).Or(PhpType.Null),
            ("PDOStatement", "fetch") when Row(args[0]?.IntValue, null) is { } row => row.Or(PhpType.False),
            ("PDOStatement", "fetchall") when args[0]?.IntValue == KeyPair => Row(KeyPair, null),
            ("PDOStatement", "fetchall") when Row(args[0]?.IntValue, args[1]) is { } row => ArrayAtom.ListOf(row),
            ("PDOStatement", "fetchall") when !c.Version.AtLeast(8, 0) => PhpType.Array.Or(RareFailure),
            ("mysqli_stmt", "get_result") => PhpType.Of(Name.Of("mysqli_result")).Or(RareFailure),
            ("DateTime", "format") when !c.Version.AtLeast(8, 0) => PhpType.String.Or(RareFailure),
            // It fails only for a text that it cannot parse, and a literal fails on the first run or never.
            ("DateTime" or "DateTimeImmutable", "modify") when Strings.TraitsOf(args[0]!).HasFlag(StringTraits.Literal) => receiver,
            (_, "getcode") when method.Owner.IsA(Known.Throwable.Folded) => symbol?.IsA(Name.Of("pdoexception")) == true
            || receiver.Class.Folded.Text is "throwable" or "exception" or "runtimeexception"
                ? PhpType.IntOrString
                : PhpType.Int,
            _ => null,
        };
    }

    private static PhpType? Row(long? mode, PhpType? className)
    {
        PhpType cell = PhpType.Scalar.Or(PhpType.Null);
        return mode switch
        {
            Assoc => ArrayAtom.Of(PhpType.String, cell),
            Num => ArrayAtom.ListOf(cell),
            Both or KeyPair => ArrayAtom.Of(PhpType.ArrayKey, cell),
            Named => ArrayAtom.Of(PhpType.String, cell.Or(ArrayAtom.ListOf(cell))),
            Obj => PhpType.Of(Known.StdClass),
            Lazy => PhpType.Object,
            Class => className is null ? PhpType.Object : InstanceTests.InstancesNamedBy(className),
            Bound => PhpType.Bool,
            Column => cell,
            _ => null,
        };
    }
}
