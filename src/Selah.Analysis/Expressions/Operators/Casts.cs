using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Casts
{
    public static PhpType Check(Checker c, Cast cast)
    {
        PhpType operand = Derivations.Flatten(c.Check(cast.Operand), c.Types);
        Kinds same = cast.To switch
        {
            CastKind.Int => Kinds.Int,
            CastKind.Float => Kinds.Float,
            CastKind.String => Kinds.AnyString,
            CastKind.Bool => Kinds.AnyBool,
            CastKind.Array => Kinds.Array,
            CastKind.Object => Kinds.AnyObject,
            _ => Kinds.None,
        };
        if (operand.IsOnly(same) && !operand.Is(TypeMarks.Calculated | TypeMarks.MayBeIntKey) && !c.Body.IsTrait)
        {
            c.Report(
                operand.FromDocblock ? IssueKind.RedundantCastGivenDocblockType : IssueKind.RedundantCast,
                cast,
                $"{c.Quote(cast.Operand)} is already {operand}",
                finer: operand.IsDeduced
            );
        }
        return cast.To switch
        {
            CastKind.Int or CastKind.Float => ToNumber(c, cast.Operand, operand.Erased(), cast.To == CastKind.Int),
            CastKind.String => ToText(c, cast.Operand, operand),
            CastKind.Bool => PhpType.Bool,
            CastKind.Array => operand.Erased().Map(ToArray).WithMarks(TypeMarks.None),
            CastKind.Object => operand.Map(ToObject).WithMarks(TypeMarks.None),
            _ => PhpType.Null,
        };
    }

    public static PhpType Interpolate(Checker c, Expr[] parts)
    {
        PhpType text = PhpType.Of("");
        foreach (Expr part in parts)
            text = Strings.Concat(text, ToText(c, part, c.Check(part)));
        return text.AsDeduced();
    }

    public static PhpType ToText(Checker c, Expr operand, PhpType type)
    {
        if (type.IsOnly(Kinds.AnyScalar | Kinds.Null | Kinds.Mixed))
            return Strings.From(type);
        var result = new UnionBuilder();
        Atom? invalid = null;
        bool anyValid = false;
        foreach (Atom atom in Derivations.Flatten(type, c.Types).Erased().Atoms)
        {
            bool converts = c.Types.HasMethod(atom, Known.ToText);
            bool valid =
                converts
                || !atom.Is(Kinds.Array | Kinds.AnyObject | Kinds.Iterable | Kinds.Callable)
                || (atom is InstanceAtom instance && c.Symbols.Class(instance.Class) is not { Lineage.Missing: null });
            // An interface such as Stringable cannot promise purity, and a cast is the only way to use it.
            bool isVouchedFor = atom is InstanceAtom { Class: var name } && name.Folded == Known.Stringable.Folded;
            result.Add(converts && !isVouchedFor ? CallToString(c, operand, atom) : Strings.From(atom));
            anyValid |= valid;
            if (!valid)
                invalid = atom;
        }
        if (invalid is not null)
            c.Report(
                anyValid ? IssueKind.PossiblyInvalidCast : IssueKind.InvalidCast,
                operand,
                $"{invalid} cannot be converted to a string",
                finer: anyValid && (type.IsExcused || type.IsDeduced)
            );
        return type.IsNever ? PhpType.String : result.Build();
    }

    /// <summary>With each object replaced by what its <c>__toString</c> declares.</summary>
    public static PhpType AsText(Checker c, PhpType type) =>
        !type.Has(Kinds.Instance)
            ? type
            : type.Map(atom =>
                atom is InstanceAtom instance
                && c.Symbols.Class(instance.Class)?.FindMethod(Known.ToText)?.Signature.Return is { } text
                && text.IsOnly(Kinds.AnyString)
                    ? text
                    : null
            );

    public static PhpType CallToString(Checker c, Expr operand, Atom receiver, Span? at = null)
    {
        if (receiver is not InstanceAtom instance || c.Symbols.Class(instance.Class)?.FindMethod(Known.ToText) is not { } method)
            return PhpType.String;
        c.Usage.UseMethod(method, c.Body, usesResult: true);
        Effects.CallMethod(c, method, operand, at ?? operand.Span, isImplied: c.Settings.PsalmMajor < 7);
        return method.Signature.Return is { } declared && declared.IsOnly(Kinds.AnyString) ? declared.WithMarks(TypeMarks.None) : PhpType.String;
    }

    private static PhpType ToNumber(Checker c, Expr operand, PhpType type, bool toInt)
    {
        string target = toInt ? "int" : "float";
        PhpType invalid = type.Where(atom =>
            atom.Is(Kinds.AnyObject)
            && !(
                atom is InstanceAtom instance
                && c.Symbols.Class(instance.Class) is var symbol
                && (symbol is null || symbol.IsA(Known.SimpleXmlElement.Folded) || symbol.Name.Text is "GMP" or @"Decimal\Decimal")
            )
        );
        if (!invalid.IsNever)
            c.Report(
                IssueKind.InvalidCast,
                operand,
                $"{invalid} cannot be converted to {target}",
                finer: invalid.Single is InstanceAtom handle && c.Symbols.Class(handle.Class) is { IsBuiltin: true, IsFinal: true }
            );
        else if (type.Has(Kinds.Array))
            c.Report(IssueKind.RiskyCast, operand, $"As {target}, an array is only ever 0 or 1", finer: type.IsExcused || type.IsDeduced);
        return type.IsNever
            ? (toInt ? PhpType.Int : PhpType.Float)
            : type.Map(atom =>
                {
                    double? value = atom switch
                    {
                        { Kind: Kinds.Null or Kinds.False } => 0,
                        { Kind: Kinds.True } => 1,
                        IntAtom { IsLiteral: true } whole => whole.Min,
                        FloatAtom real => real.Value,
                        StringAtom { Value: { } text } => StringAtom.ParseNumber(text),
                        _ => null,
                    };
                    if (!toInt)
                        return new FloatAtom(value);
                    return atom is IntAtom ? null
                        : Math.Abs(value ?? double.NaN) < 1e15 ? PhpType.Of((long)value!)
                        : atom.Is(Kinds.Bool | Kinds.Array) ? PhpType.Of(0).Or(PhpType.Of(1))
                        : PhpType.Int;
                })
                .WithMarks(TypeMarks.None);
    }

    private static PhpType? ToArray(Atom atom) =>
        atom switch
        {
            ArrayAtom => null,
            { Kind: Kinds.Null } => PhpType.EmptyArray,
            ObjectAtom { Properties.Count: > 0 } shape => new ArrayAtom(shape.Properties, PhpType.ArrayKey, PhpType.Mixed),
            _ => atom.Is(Kinds.AnyScalar) ? ArrayAtom.Tuple([atom]) : PhpType.Array,
        };

    private static PhpType? ToObject(Atom atom) =>
        atom switch
        {
            ArrayAtom { IsShape: true } shape => new ObjectAtom(
                shape.Fields.Map(field => field with { Key = new ArrayKey(0, field.Key.ToString()) })
            ),
            _ => atom.Is(Kinds.AnyObject) ? null
            : atom.Is(Kinds.AnyScalar) ? new ObjectAtom([new Field(ArrayKey.Of("scalar"), atom)])
            : PhpType.Object,
        };
}
