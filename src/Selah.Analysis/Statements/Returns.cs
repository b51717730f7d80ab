using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>return</c> and <c>yield</c>, and what a whole body gives back.</summary>
internal static class Returns
{
    public static void Check(Checker c, ReturnStatement statement, InlineTags tags)
    {
        Body body = c.Body;
        PhpType type = statement.Value is null
            ? PhpType.Void
            : tags.Override(
                c,
                null,
                statement.Value is Closure closure
                    ? Closures.Check(c, closure, (body.DeclaredReturn ?? body.ExpectedReturn)?.Find<CallableAtom>())
                    : c.Check(statement.Value),
                takesUnnamed: true
            );
        bool isArrow = statement.Span == statement.Value?.Span;
        if (type.IsNever && !isArrow && statement.Value is not Throw && !body.IsTrait)
            c.Report(IssueKind.NoValue, statement, "No value can reach this return");
        if (
            statement.Value is not null
            && type.Has(Kinds.Void)
            && !isArrow
            && !(type.Kinds == Kinds.Void && body.DeclaredReturn is { Kinds: Kinds.Void, FromDocblock: true })
        )
            type = type.Without(Kinds.Void).Or(PhpType.Null);
        body.Outcomes.Returns[statement] = type;
        if (body.Function is { } function)
            CheckValue(c, statement, type, function);
        if (body.KeepsExits && !IsExcused(c, statement))
            body.Outcomes.Exits = c.Join(body.Outcomes.Exits, c.Flow.Fork());
        c.Flow.IsDead = true;
    }

    /// <summary>A suppression on one <c>return</c> excuses what that return leaves in the by-reference parameters.</summary>
    private static bool IsExcused(Checker c, ReturnStatement statement) =>
        c.Body.Outer is null && statement.Docs.Length > 0 && c.Issues.Suppresses(IssueKind.ReferenceConstraintViolation, statement);

    private static void CheckValue(Checker c, ReturnStatement statement, PhpType type, FunctionSymbol function)
    {
        if (function.Syntax!.ReturnsReference && statement.Value is { } value && !function.Syntax.IsGenerator && !value.IsWritable)
        {
            c.Report(IssueKind.NonVariableReferenceReturn, value, "Only a variable can be returned by reference");
        }
        if (function.IsConstructor && statement.Value is not null)
            c.Report(IssueKind.InvalidReturnStatement, statement.Value, "A constructor returns nothing");
        // What suits the declaration differs between the classes that use a trait; the declaration as a whole is still checked.
        if (c.Body.DeclaredReturn is not { } declared || type.IsNever || c.Body.IsTrait)
            return;
        if (function.Syntax.IsGenerator)
            declared = GeneratorArgument(c, 3) ?? PhpType.Mixed;
        var to = new Destination("The result of ", function);
        if (statement.Value is null)
        {
            if (!function.Syntax.IsGenerator && function.Signature.NativeReturn is { Kinds: not Kinds.Void })
                c.Report(IssueKind.InvalidReturnStatement, statement, $"{to} should be {declared}, but nothing is returned");
        }
        else if (declared.Kinds is Kinds.Void or Kinds.None)
        {
            if (type.Kinds != Kinds.Void || statement.Span != statement.Value.Span)
                c.Report(IssueKind.InvalidReturnStatement, statement.Value, $"{function} is declared {declared}, so it cannot return a value");
        }
        else if (!declared.HasMixed)
        {
            if (type.HasMixed)
                ReportUnknown(c, statement.Value, type, declared, to);
            int mark = c.Issues.Mark;
            Conformity.Check(c, type, declared, statement.Value, MisfitIssues.ReturnStatement, to);
            if (c.Issues.HasOnlyExcusedSince(mark) && !c.Types.Fits(type, declared))
                c.Body.Outcomes.HasExcusedReturn = true;
            if (declared.Has(Kinds.ClassString | Kinds.Callable | Kinds.Array))
                CallableValues.CheckNames(c, type, declared, statement.Value);
        }
    }

    private static void ReportUnknown(Checker c, Expr value, PhpType type, PhpType declared, Destination to)
    {
        int mark = c.Issues.Mark;
        c.Report(IssueKind.MixedReturnStatement, value, $"{to} should be {declared}, but its type is unknown", finer: type.IsExcused);
        if (c.Settings.PsalmMajor < 6 && c.Body.Function!.Signature.ReturnSpan is { Length: > 0 } declaration)
        {
            bool isExcused = !type.IsMixed || c.Issues.HasOnlyExcusedSince(mark);
            c.Report(IssueKind.MixedInferredReturnType, declaration, $"{to} cannot be shown to be {declared}", finer: isExcused);
        }
    }

    public static PhpType CheckYield(Checker c, Yield expr)
    {
        // What is yielded is handed over as an argument is, and a closure in it gets its types from whoever takes it.
        c.Body.OpenArgumentLists++;
        PhpType key = expr.Key is null ? PhpType.Int : c.Check(expr.Key),
            value = expr.Value is null ? PhpType.Null : c.Check(expr.Value);
        c.Body.OpenArgumentLists--;
        c.Body.Outcomes.Yields[expr] = (key, value);
        return Promised(c, value) ?? (GeneratorArgument(c, 2) is { Kinds: not Kinds.Void } sent ? sent.AsDeduced() : PhpType.Mixed);
    }

    public static PhpType CheckYieldFrom(Checker c, YieldFrom expr)
    {
        PhpType source = c.Check(expr.Source);
        c.Body.Outcomes.Yields[expr] = ForeachLoops.Entries(
            c,
            source.Map(atom => atom is InstanceAtom { Arguments: [var key, var value, _, _] } ? new IterableAtom(key, value) : null),
            expr.Source,
            expr
        );
        return source.Map(atom =>
            atom is InstanceAtom { Arguments: [_, _, _, var result] } ? result
            : atom.Kind == Kinds.Array ? PhpType.Null
            : PhpType.Mixed
        );
    }

    /// <summary>What <c>@psalm-yield</c> says that yielding this value, a promise say, evaluates to.</summary>
    private static PhpType? Promised(Checker c, PhpType value)
    {
        if (
            value.Single is not InstanceAtom instance
            || c.Symbols.Class(instance.Class)?.Lineage.LookupOrder.FirstOrDefault(each => each.Doc.Has("yield")) is not { } owner
        )
            return null;
        PhpType? promised = new TypeResolver(TypeScope.Of(owner), owner.Doc, new DocNotes()).Read(owner.Doc.Read(owner.Doc.Find("yield")!.Value));
        return promised is null ? null : instance.SubstitutionFor(owner, c.Symbols).Apply(promised);
    }

    private static PhpType? GeneratorArgument(Checker c, int index) =>
        c.Body.DeclaredReturn?.Find<InstanceAtom>() is { Arguments.Count: 4 } generator && generator.Is(Known.Generator.Folded)
            ? generator.Arguments[index]
            : null;

    /// <summary>The type that calling the body gives, once it has been checked to its end.</summary>
    public static PhpType Inferred(Checker c)
    {
        var results = new UnionBuilder(c.Symbols);
        foreach (PhpType each in c.Body.Outcomes.Returns.Values)
            results.Add(each);
        if (!c.Flow.IsDead)
            results.Add(PhpType.Void);
        PhpType result = results.Build();
        if (result.Has(Kinds.Void) && result.Kinds != Kinds.Void)
            result = result.Without(Kinds.Void).Or(PhpType.Null);
        if (!c.Body.Function!.Syntax!.IsGenerator)
            return result;
        ICollection<(PhpType Key, PhpType Value)> yields = c.Body.Outcomes.Yields.Values;
        return PhpType.Of(
            Known.Generator,
            PhpType.Union(yields.Select(each => each.Key)),
            PhpType.Union(yields.Select(each => each.Value)),
            GeneratorArgument(c, 2) ?? PhpType.Mixed,
            result
        );
    }

    /// <summary>Holds the declared return type against all that the body returns.</summary>
    public static void CheckDeclaration(Checker c, PhpType inferred)
    {
        FunctionSymbol function = c.Body.Function!;
        Span at = function.Signature.ReturnSpan;
        if (function.Name.Folded == Known.ToText && !inferred.HasMixed && !c.Types.Fits(inferred, PhpType.String))
        {
            c.Report(IssueKind.InvalidToString, at, $"__toString must return a string, not {inferred}", finer: inferred.IsExcused);
            c.Body.Outcomes.HasExcusedReturn = true;
        }
        if (c.Body.DeclaredReturn is not { } declared || function.IsConstructor)
            return;
        bool fallsOff = !c.Flow.IsDead && !function.Syntax!.IsGenerator;
        if (declared.IsNever)
        {
            if (!inferred.IsNever)
                c.Report(IssueKind.InvalidReturnType, at, $"{function} is declared never to return, but it can");
        }
        else if (
            fallsOff
            && !declared.Has(Kinds.Void)
            && (function.Signature.NativeReturn is not null || (c.Body.Outcomes.Returns.Count == 0 && !declared.IsNullable))
        )
        {
            c.Report(IssueKind.InvalidReturnType, at, $"{function} should return {declared}, but can end without returning anything");
        }
        else if (!inferred.HasMixed && !declared.HasMixed && !inferred.IsNever)
        {
            if (declared.Kinds == Kinds.Void && inferred.Kinds != Kinds.Void)
                c.Report(IssueKind.InvalidReturnType, at, $"{function} is declared void, but returns {inferred}");
            else if (
                Conformity.Check(
                    c,
                    inferred,
                    declared,
                    at,
                    MisfitIssues.ReturnType,
                    new Destination("The result of ", function),
                    c.Body.Outcomes.HasExcusedReturn || (function.Signature.DocumentedReturn is null && declared.Has(Kinds.Template))
                )
            )
                CheckTightness(c, inferred, declared, function);
        }
    }

    private static void CheckTightness(Checker c, PhpType inferred, PhpType declared, FunctionSymbol function)
    {
        if (
            function is { Owner: not null } && !function.Modifiers.HasFlag(Modifiers.Private) && !c.Settings.RestrictReturnTypes
            || function.Syntax!.Name is null
            || function.Overridden().Length > 0
            || c.Body.IsTrait
            || inferred.Kinds == Kinds.Void
        )
            return;
        bool looser = c.Settings.RestrictReturnTypes
            ? !c.Types.Fits(declared, inferred)
            : (declared.IsNullable && !inferred.Has(Kinds.Null | Kinds.Template))
                || (declared.Has(Kinds.False) && !inferred.Has(Kinds.AnyBool | Kinds.Template));
        if (looser && !function.Signature.Return!.Has(Kinds.Derived))
            c.Report(
                IssueKind.LessSpecificReturnType,
                function.Signature.ReturnSpan,
                $"{function} is declared to return {declared}, but only ever returns {inferred}",
                finer: function.Signature.NativeReturn is { } native && !SignatureChecks.Agrees(c, declared, native)
            );
    }
}
