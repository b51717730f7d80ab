using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Proves that evaluating an expression, or releasing its value, does nothing: no write, warning, exception or user code.</summary>
internal static class Effects
{
    private const Kinds Scalars = Kinds.AnyScalar | Kinds.Null;

    // Purity is not enough: a pure function may throw. These answer every argument of their declared types.
    private static readonly HashSet<string> Total =
    [
        .. """
            abs array_is_list array_reverse array_values boolval ceil floatval floor gettype intval is_array is_bool is_float
            is_int is_null is_numeric is_object is_scalar is_string lcfirst md5 sha1 str_contains str_ends_with str_starts_with strlen
            strrev strtolower strtoupper substr ucfirst
            """.Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    /// <param name="isDead">Whether nothing depends on a write to this variable.</param>
    public static bool IsInert(Scope scope, Expr expr, Predicate<Variable> isDead)
    {
        return Inert(expr);

        bool Inert(Expr part)
        {
            Recursion.Guard();
            return InertForm(part);
        }

        bool InertForm(Expr part) =>
            part switch
            {
                IntLiteral or FloatLiteral or StringLiteral or MagicConstant or Closure { Uses: [] } => true,
                ClassConstantFetch { Class: NameRef, Name: Identifier { Name.Folded.Text: "class" } } => true,
                ConstantFetch or ClassConstantFetch { Class: NameRef { Resolved.Text: "self" } } => !scope
                    .TypeOf(part)
                    .Has(Kinds.Mixed | Kinds.Array),
                Variable variable => variable.Name == Known.This
                    || scope.Flow.Occurrences.GetValueOrDefault(variable).Before is { MayBeUnset: false },
                Unary { Operator: UnaryOperator.Not } not => Inert(not.Operand),
                Unary { Operator: UnaryOperator.Negate or UnaryOperator.Plus } signed => Is(signed.Operand, Kinds.Int | Kinds.Float),
                Cast { To: CastKind.Int or CastKind.Float or CastKind.String or CastKind.Bool } cast => Is(cast.Operand, Scalars),
                Interpolation text => text.Parts.All(each => Is(each, Scalars)),
                Ternary choice => Inert(choice.Condition) && (choice.Then is null || Inert(choice.Then)) && Inert(choice.Else),
                Binary binary => Operates(binary.Operator, binary.Left, binary.Right),
                ArrayLiteral array => array.Items.All(item =>
                    item is { Unpack: false, ByReference: false } && Inert(item.Value) && (item.Key is null || Is(item.Key, Kinds.AnyKey))
                ),
                FunctionCall call => IsTotal(scope, call) && call.Arguments.All(argument => Inert(argument.Value)),
                Assignment { Target: Variable target, ByReference: false } assignment => isDead(target) && Inert(assignment.Value),
                CompoundAssignment { Target: Variable target } update => isDead(target) && Operates(update.Operator, target, update.Value),
                _ => false,
            };

        bool Is(Expr part, Kinds kinds) => Inert(part) && scope.TypeOf(part).IsOnly(kinds);

        bool Operates(BinaryOperator op, Expr left, Expr right) => OperandsOf(op, right) is var kinds && Is(left, kinds) && Is(right, kinds);
    }

    /// <summary>Whether it makes no difference when the value is released.</summary>
    public static bool IsReleasedQuietly(Scope scope, Expr value) =>
        value switch
        {
            Closure { Uses: [], IsArrow: false } => true,
            Assignment { ByReference: false, Target: Variable } inner => IsReleasedQuietly(scope, inner.Value),
            NewExpr { Class: NameRef { Resolved.Text: not "static" } name } => scope.ReceiverOf(name).Single is InstanceAtom made
                && scope.Codebase.FindClass(made.Class) is { } symbol
                && IsHollow(symbol),
            _ => RuntimeTypes.HoldsNoObject(scope.TypeOf(value)),
        };

    /// <summary>Whether a built-in gives its declared type here in every version of PHP.</summary>
    public static bool NeverFails(Scope scope, CallExpr call) =>
        call is FunctionCall { Callee: NameRef { Global.Folded.Text: not "substr" } } function && IsTotal(scope, function);

    private static bool IsTotal(Scope scope, FunctionCall call) =>
        scope.CalleesOf(call) is [(_, { IsBuiltin: true } function)]
        && Total.Contains(function.Name.Folded.Text)
        && function.Syntax!.Parameters.Index().All(each => each.Item.Default is not null || each.Index < call.Arguments.Length)
        && call.Arguments.All(argument =>
            argument.Name is null
            && Targets.ParameterFor(function, call, argument) is { } parameter
            && scope.TypeOf(argument.Value) is var given
            && RuntimeTypes.HoldsNoObject(given)
            && RuntimeTypes.Passes(given, RuntimeTypes.Declared(parameter.Type, function.OuterScope), scope.Codebase)
        );

    /// <summary>The operands with which an operator can neither warn nor throw.</summary>
    private static Kinds OperandsOf(BinaryOperator op, Expr right) =>
        op switch
        {
            BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Multiply => Kinds.Int | Kinds.Float,
            BinaryOperator.BitwiseAnd or BinaryOperator.BitwiseOr or BinaryOperator.BitwiseXor => Kinds.Int,
            BinaryOperator.Divide or BinaryOperator.Modulo or BinaryOperator.ShiftLeft or BinaryOperator.ShiftRight or BinaryOperator.Power => right
                is IntLiteral { Value: > 0 }
                ? Kinds.Int
                : Kinds.None,
            BinaryOperator.Pipe => Kinds.None,
            _ => Scalars,
        };

    /// <summary>With no destructor, and nowhere to keep an object that has one.</summary>
    private static bool IsHollow(ClassSymbol symbol) =>
        symbol.Lineage.Missing is null
        && !symbol.HasMethod(Name.Of("__destruct"))
        && symbol.Lineage.LookupOrder.All(each =>
            each.Form == ClassKind.Interface
            || (
                each.File.Origin is SymbolOrigin.Project or SymbolOrigin.Library
                && each.Members.Properties.Values.All(property =>
                    RuntimeTypes.HoldsNoObject(RuntimeTypes.Declared(property.Hint, TypeScope.Of(each)))
                )
            )
        )
        && symbol.FindMethod(Known.Construct) is null or { Syntax.Body: [], File.Origin: SymbolOrigin.Project };
}
