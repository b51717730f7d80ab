using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>The type of a constant expression: a constant's value, a default, an enum case's value.</summary>
public sealed class ConstantEvaluator(TypeScope scope, ConstantSymbol? defining = null, ConstantEvaluator? outer = null)
{
    private readonly ConstantSymbol? _defining = defining;
    private readonly ConstantEvaluator? _outer = outer;

    public bool MetCycle { get; private set; }

    public static PhpType Magic(MagicConstant magic, ClassSymbol? self, FunctionSymbol? function = null) =>
        magic.Which switch
        {
            MagicKind.Line => PhpType.PositiveInt,
            MagicKind.Class when self is not null => ClassStringAtom.Exactly(self.Name),
            MagicKind.Class => PhpType.ClassString,
            MagicKind.Namespace => PhpType.Of(magic.Scope.Namespace),
            MagicKind.Function or MagicKind.Method when function?.Syntax?.Name is not null => PhpType.Of(
                magic.Which == MagicKind.Method ? function.ToString() : function.Name.Text
            ),
            _ => PhpType.NonEmptyString,
        };

    public static PhpType? Keyword(ConstantFetch fetch) =>
        fetch.Name.Resolved.Text switch
        {
            "true" => PhpType.True,
            "false" => PhpType.False,
            "null" => PhpType.Null,
            _ => null,
        };

    public PhpType Evaluate(Expr expr)
    {
        Recursion.Guard();
        return expr switch
        {
            IntLiteral literal => PhpType.Of(literal.Value),
            FloatLiteral literal => PhpType.Of(literal.Value),
            StringLiteral literal => Strings.Literal(literal.Value),
            Interpolation => PhpType.String,
            MagicConstant magic => Magic(magic, scope.Self),
            ConstantFetch fetch => Keyword(fetch) ?? scope.Codebase.FindConstant(fetch.Name)?.TypeIn(this) ?? PhpType.Mixed,
            ClassConstantFetch { Class: NameRef owner, Name: Identifier name } => name.Name.Folded == Known.Class
                ? ClassStringAtom.Exactly(scope.ClassNamed(owner.Resolved))
                : Find(owner, name)?.TypeIn(this) ?? PhpType.Mixed,
            PropertyFetch { Object: ClassConstantFetch { Class: NameRef owner, Name: Identifier name }, Name: Identifier property }
                when Find(owner, name) is { IsEnumCase: true } found => property.Name.Text == "name"
                ? PhpType.Of(found.Name.Text)
                : found.Evaluate(this),
            ArrayLiteral literal => Array(literal),
            ArrayFetch { Index: { } index } fetch => Evaluate(fetch.Array).Single is ArrayAtom array
                ? (ArrayKey.Of(Evaluate(index)) is { } key ? array.Find(key)?.Type : null) ?? array.Values
                : PhpType.Mixed,
            NewExpr { Class: NameRef name } => PhpType.Of(scope.ClassNamed(name.Resolved)),
            Closure or CallExpr { IsFirstClassCallable: true } => PhpType.Closure,
            Unary unary => Unary(unary.Operator, Evaluate(unary.Operand)),
            Binary binary => Binary(binary.Operator, Evaluate(binary.Left), Evaluate(binary.Right)),
            Ternary ternary => Choose(Evaluate(ternary.Condition), ternary),
            Cast cast => cast.To switch
            {
                CastKind.Int => PhpType.Int,
                CastKind.Float => PhpType.Float,
                CastKind.String => PhpType.String,
                CastKind.Bool => PhpType.Bool,
                _ => PhpType.Mixed,
            },
            _ => PhpType.Mixed,
        };
    }

    internal PhpType Start(Expr value)
    {
        ConstantEvaluator? earlier = _outer;
        while (earlier is not null && earlier._defining != _defining)
            earlier = earlier._outer;
        if (earlier is null)
            return Evaluate(value);
        for (ConstantEvaluator? each = this; each is not null; each = each._outer)
            each.MetCycle = true;
        return PhpType.Mixed;
    }

    private ConstantSymbol? Find(NameRef owner, Identifier name) =>
        scope.Codebase.FindClass(scope.ClassNamed(owner.Resolved))?.FindConstant(name.Name);

    private PhpType Choose(PhpType condition, Ternary ternary) =>
        Truthiness.Of(condition) switch
        {
            true => Evaluate(ternary.Then ?? ternary.Condition),
            false => Evaluate(ternary.Else),
            null => Evaluate(ternary.Then ?? ternary.Condition).Or(Evaluate(ternary.Else)),
        };

    private static PhpType Unary(UnaryOperator op, PhpType operand) =>
        op switch
        {
            UnaryOperator.Not => Truthiness.Of(operand) is { } truthy ? PhpType.Of(!truthy) : PhpType.Bool,
            UnaryOperator.Negate => Arithmetic.Negate(operand),
            UnaryOperator.BitwiseNot => Arithmetic.Invert(operand),
            _ => operand,
        };

    private static PhpType Binary(BinaryOperator op, PhpType left, PhpType right) =>
        op switch
        {
            BinaryOperator.Concat => Strings.Concat(left, right),
            BinaryOperator.Coalesce => left.Without(Kinds.Null).Or(right),
            BinaryOperator.Spaceship => new IntAtom(-1, 1),
            <= BinaryOperator.ShiftRight => Arithmetic.Apply(op, left, right),
            _ => PhpType.Bool,
        };

    private PhpType Array(ArrayLiteral literal)
    {
        var builder = new ArrayBuilder();
        foreach (ArrayItem item in literal.Items.OfType<ArrayItem>())
        {
            PhpType value = Evaluate(item.Value);
            if (item.Unpack)
                builder.Spread(value.Single as ArrayAtom ?? (ArrayAtom)PhpType.Array.Single!);
            else if (item.Key is null)
                builder.Append(value);
            else
                builder.Add(ArrayOperations.AsKey(Evaluate(item.Key)), value);
        }
        return builder.Build();
    }
}
