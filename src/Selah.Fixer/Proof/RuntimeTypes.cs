using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>
/// The types that PHP guarantees. The checker gives the likely type: it believes docblocks, and takes it that keys exist, properties are
/// set and sums do not overflow. These rest on literals, operators and native declarations alone, and are mixed wherever those do not tell.
/// </summary>
internal static class RuntimeTypes
{
    private const Kinds Plain = Kinds.AnyScalar | Kinds.Null | Kinds.Void;
    private const int DeepestConstant = 8;

    private static readonly PhpType Number = PhpType.Int.Or(PhpType.Float);
    private static readonly PhpType ArrayOfScalars = ArrayAtom.Of(PhpType.ArrayKey, Number.Or(PhpType.String).Or(PhpType.Bool).Or(PhpType.Null));

    public static PhpType Of(Scope scope, Expr expr) =>
        expr switch
        {
            IntLiteral or MagicConstant { Which: MagicKind.Line } => PhpType.Int,
            FloatLiteral => PhpType.Float,
            StringLiteral text => PhpType.Of(text.Value),
            Interpolation or MagicConstant or ClassConstantFetch { Name: Identifier { Name.Folded.Text: "class" } } => PhpType.String,
            Binary { Operator: BinaryOperator.Concat } => PhpType.String,
            Isset or Empty or InstanceOf or Unary { Operator: UnaryOperator.Not } => PhpType.Bool,
            Throw or Exit => PhpType.Never,
            Closure or CallExpr { IsFirstClassCallable: true } => PhpType.Closure,
            ArrayLiteral array => array.Items.All(item => item is { ByReference: false } && HoldsNoObject(scope.TypeOf(item.Value)))
                ? ArrayOfScalars
                : PhpType.Array,
            Variable variable => scope.Held(variable),
            ConstantFetch or ClassConstantFetch => OfConstant(scope, expr, 0),
            Cast cast => OfCast(cast.To),
            Clone clone => scope.TypeOf(clone.Operand),
            Unary { Operator: UnaryOperator.Silence } silenced => scope.TypeOf(silenced.Operand),
            Unary { Operator: not UnaryOperator.BitwiseNot, Operand: IntLiteral } => PhpType.Int,
            Unary { Operator: not UnaryOperator.BitwiseNot } signed => OfOperator(BinaryOperator.Multiply, scope.TypeOf(signed.Operand), PhpType.Int),
            Assignment { ByReference: false } assignment => assignment.Target is Variable ? scope.TypeOf(assignment.Value) : PhpType.Mixed,
            CompoundAssignment { Target: Variable } update => OfOperator(update.Operator, scope.TypeOf(update.Target), scope.TypeOf(update.Value)),
            IncDec step => AfterStep(scope.TypeOf(step.Target)),
            Binary binary => OfOperator(binary.Operator, scope.TypeOf(binary.Left), scope.TypeOf(binary.Right)),
            Ternary choice => (choice.Then is { } then ? scope.TypeOf(then) : scope.TypeOf(choice.Condition).Without(Kinds.Null | Kinds.False)).Or(
                scope.TypeOf(choice.Else)
            ),
            Match match => PhpType.Union(match.Arms.Select(arm => scope.TypeOf(arm.Body))),
            NewExpr made => scope.ReceiverOf(made.Class) is { Kinds: Kinds.Instance } instance ? instance : PhpType.Object,
            CallExpr call => OrSkipped(call, OfCall(scope, call)),
            PropertyFetch { Name: Identifier name } fetch => OrSkipped(fetch, OfProperty(scope, scope.TypeOf(fetch.Object), name.Name)),
            StaticPropertyFetch { Name: Identifier name } fetch => OrSkipped(fetch, OfProperty(scope, scope.ReceiverOf(fetch.Class), name.Name)),
            _ => PhpType.Mixed,
        };

    public static PhpType Declared(TypeHint? hint, TypeScope scope) =>
        hint is null
            ? PhpType.Mixed
            : NativeTypes
                .Resolve(hint, scope)
                .Map(atom =>
                    atom is InstanceAtom { Class.Text: "self" or "static" or "parent" } ? PhpType.Object
                    : atom.Is(Kinds.Void) ? PhpType.Null
                    : null
                );

    public static PhpType OfCast(CastKind to) =>
        to switch
        {
            CastKind.Int => PhpType.Int,
            CastKind.Float => PhpType.Float,
            CastKind.String => PhpType.String,
            CastKind.Bool => PhpType.Bool,
            CastKind.Array => PhpType.Array,
            CastKind.Object => PhpType.Object,
            _ => PhpType.Null,
        };

    public static PhpType OfOperator(BinaryOperator op, PhpType left, PhpType right)
    {
        // An extension's objects, such as GMP's, overload arithmetic.
        bool Both(Kinds kinds) => ((left.Kinds | right.Kinds) & ~kinds) == 0;
        return op switch
        {
            BinaryOperator.Concat => PhpType.String,
            BinaryOperator.Coalesce => left.Without(Kinds.Null).Or(right),
            BinaryOperator.Spaceship => PhpType.Int,
            BinaryOperator.Pipe => PhpType.Mixed,
            BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Multiply or BinaryOperator.Divide or BinaryOperator.Power => Both(Plain)
                ? (left.IsOnly(Kinds.Float) || right.IsOnly(Kinds.Float) ? PhpType.Float : Number)
            : Both(Kinds.Array) ? PhpType.Array
            : PhpType.Mixed,
            BinaryOperator.Modulo or BinaryOperator.ShiftLeft or BinaryOperator.ShiftRight => Both(Plain) ? PhpType.Int : PhpType.Mixed,
            BinaryOperator.BitwiseAnd or BinaryOperator.BitwiseOr or BinaryOperator.BitwiseXor => Both(Kinds.Int) ? PhpType.Int : PhpType.Mixed,
            _ => PhpType.Bool,
        };
    }

    /// <summary>After <c>++</c> or <c>--</c>. Counting by ones is taken not to reach the end of the integers.</summary>
    public static PhpType AfterStep(PhpType before) => before.Without(Kinds.Int | Kinds.Float).IsNever ? before : PhpType.Mixed;

    /// <summary>Writing to an element turns null and false into an array, and changes a string.</summary>
    public static PhpType AfterElementWrite(PhpType before) =>
        before
            .Or(before.Has(Kinds.Array | Kinds.Null | Kinds.False | Kinds.Bool) ? PhpType.Array : PhpType.Never)
            .Or(before.Has(Kinds.AnyString) ? PhpType.String : PhpType.Never);

    /// <summary>Neither an object nor a resource, at any depth, so nothing happens when it is released.</summary>
    public static bool HoldsNoObject(PhpType type) =>
        type.Atoms.All(atom => atom.Is(Plain) || (atom is ArrayAtom array && HoldsNoObject(array.Values)));

    /// <summary>Whether every such value passes the native form of a type as it is, with no conversion.</summary>
    public static bool Passes(PhpType given, PhpType declared, Codebase codebase) =>
        given.Atoms.All(atom => declared.Erased().Atoms.Any(wanted => Passes(atom, wanted, codebase)));

    /// <summary>Whether a native type may accept such a value by making another of it.</summary>
    public static bool MayBeConverted(PhpType given, PhpType declared, Scope scope) =>
        given
            .Atoms.Where(atom => !Passes(atom, declared, scope.Codebase))
            .Any(atom =>
                scope.File.Tree.StrictTypes ? atom.Is(Kinds.Int | Kinds.Mixed) && declared.Has(Kinds.Float)
                : atom is StringAtom { Value: [var first, ..] } && char.IsAsciiLetter(first) ? declared.Has(Kinds.Bool)
                : atom.Is(Kinds.AnyScalar | Kinds.Mixed | Kinds.Callable) ? declared.Has(Kinds.AnyScalar)
                : atom.Is(Kinds.Instance | Kinds.Object | Kinds.Iterable) && declared.Has(Kinds.String)
            );

    private static bool Passes(Atom given, Atom wanted, Codebase codebase) =>
        wanted switch
        {
            InstanceAtom instance => given is InstanceAtom actual
                && (actual.IsStatic || !instance.IsStatic)
                && codebase.FindClass(instance.Class) is not { Form: ClassKind.Trait }
                && instance.Sides.All(side =>
                    side is InstanceAtom { Class.Folded: var name }
                    && (actual.Class.Folded == name || codebase.FindClass(actual.Class)?.IsA(name) == true)
                ),
            { Kind: Kinds.Mixed } => true,
            { Kind: Kinds.True or Kinds.Bool } => given.Is(Kinds.AnyBool),
            { Kind: Kinds.String or Kinds.ClassString } => given.Is(Kinds.AnyString),
            { Kind: Kinds.Iterable } => given.Is(Kinds.Iterable | Kinds.Array) || Passes(given, new InstanceAtom(Name.Of("Traversable")), codebase),
            { Kind: Kinds.Object } => given.Is(Kinds.AnyObject),
            { Kind: Kinds.Callable } => given.Is(Kinds.Callable | Kinds.Closure),
            { Kind: Kinds.Null } => given.Is(Kinds.Null | Kinds.Void),
            _ => given.Kind == wanted.Kind,
        };

    private static PhpType OfCall(Scope scope, CallExpr call) =>
        scope.CalleesOf(call) is not { } callees
            ? PhpType.Mixed
            : PhpType.Union(
                callees.Select(callee =>
                {
                    var (receiver, function) = callee;
                    var type = Declared(function.Syntax!.ReturnType, new TypeScope(scope.Codebase, function.File, function.Owner))
                        .Map(atom => atom is InstanceAtom { IsStatic: true } ? receiver : null);

                    // Before PHP 8 a built-in answers a wrong argument with null or false, whatever it declares today.
                    var mayRefuse = function.IsBuiltin && !scope.Codebase.Settings.PhpVersion.AtLeast(8, 0);
                    return mayRefuse && !Effects.NeverFails(scope, call) ? type.Or(PhpType.Null).Or(PhpType.False) : type;
                })
            );

    private static PhpType OfProperty(Scope scope, PhpType receiver, Name name) =>
        scope.Members(receiver, owner => owner.FindProperty(name)) is not { } properties
            ? PhpType.Mixed
            : PhpType
                .Union(properties.Select(each => Declared(each.Member.Hint, new TypeScope(scope.Codebase, each.Member.File, each.Member.Owner))))
                .Or(receiver.Only(Kinds.Null));

    // A `?->` that meets null ends the whole chain with it.
    private static PhpType OrSkipped(Node? link, PhpType type)
    {
        while (link is not (null or MethodCall { Nullsafe: true } or PropertyFetch { Nullsafe: true }))
            link = (link as MethodCall)?.Object ?? (link as PropertyFetch)?.Object ?? (link as StaticCall)?.Class;
        return link is null ? type : type.Or(PhpType.Null);
    }

    private static PhpType OfConstant(Scope scope, Expr fetch, int depth)
    {
        if (fetch is ConstantFetch { Name.Resolved.Text: ("null" or "true" or "false") and var word })
            return word == "null" ? PhpType.Null : PhpType.Of(word == "true");
        var constant = fetch switch
        {
            ConstantFetch global => scope.Codebase.FindConstant(global.Name),
            ClassConstantFetch { Class: NameRef { Resolved.Text: not "static" } owner, Name: Identifier name } => scope
                .Members(scope.ReceiverOf(owner), each => each.FindConstant(name.Name))
                ?.FirstOrDefault()
                .Member,
            _ => null,
        };
        return constant switch
        {
            null or { IsRedefined: true } => PhpType.Mixed,
            { IsEnumCase: true } => PhpType.Of(constant.Owner!.Name),
            { Value: IntLiteral or FloatLiteral or Unary { Operand: IntLiteral or FloatLiteral } } => scope.TypeOf(constant.Value),
            { Value: StringLiteral } => PhpType.String,
            { Value: ArrayLiteral } => PhpType.Array,
            { Value: ConstantFetch alias } when depth < DeepestConstant => OfConstant(scope, alias, depth + 1),
            _ => PhpType.Mixed,
        };
    }
}
