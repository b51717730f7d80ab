using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>The kinds of body that say something about a declaration without being analysed.</summary>
public static class SimpleBodies
{
    /// <summary>Whether one of the rules here makes the whole body part of the function's contract.</summary>
    public static bool IsReadByCallers(FunctionSyntax function) =>
        ReturnedProperty(function) is not null || StoredParameters(function) is not null || IsNamedAsGuard(function);

    public static Name[] AssignedProperties(FunctionSyntax? function) =>
        [.. AssignmentFinder.In(function?.Body ?? []).Select(OwnProperty).OfType<Name>().Distinct()];

    /// <summary>Whether the body ends in <c>exit</c> or <c>throw</c>, with no way out before that.</summary>
    public static bool NeverReturns(FunctionSyntax function) =>
        function is { IsGenerator: false, Body: [.., ExpressionStatement { Expression: Exit or Throw }] body }
        && body.Find<ReturnStatement>(node => node is not Closure) is [];

    /// <summary>Whether the body ends by returning its own object, as a fluent method does.</summary>
    public static bool ReturnsThis(FunctionSyntax function) => function.Body is [.., ReturnStatement { Value: Variable { Name.Text: "this" } }];

    public static Name? ReturnedProperty(FunctionSyntax? function) =>
        function is { Parameters: [], ReturnsReference: false, Body: [ReturnStatement { Value: { } value }] } ? OwnProperty(value) : null;

    /// <summary>For a body made only of <c>$this->a = $parameter;</c>, the parameter stored in each property.</summary>
    public static Dictionary<Name, Name>? StoredParameters(FunctionSyntax? function)
    {
        if (function?.Body is not { } body || (body.Length == 0 && !Array.Exists(function.Parameters, each => each.Modifiers != Modifiers.None)))
            return null;
        var stored = new Dictionary<Name, Name>();
        foreach (Statement statement in body)
        {
            if (
                statement is not ExpressionStatement { Expression: Assignment { Value: Variable source } assignment }
                || OwnProperty(assignment.Target) is not { } property
            )
                return null;
            stored[property] = source.Name;
        }
        return stored;
    }

    /// <summary>What a function named <c>assert...</c> ensures by opening with <c>if (...) throw</c>.</summary>
    public static DeclaredAssertion[] OpeningGuards(FunctionSyntax function, TypeScope scope)
    {
        if (!IsNamedAsGuard(function))
            return [];
        return
        [
            .. (function.Body ?? [])
                .TakeWhile(statement => statement is IfStatement { Else: null, ElseIfs: [], Body: [ExpressionStatement { Expression: Throw }] })
                .SelectMany(statement => Denied(((IfStatement)statement).Condition)),
        ];

        IEnumerable<DeclaredAssertion> Denied(Expr condition)
        {
            Recursion.Guard();
            return condition switch
            {
                Binary { Operator: BinaryOperator.Or } either => Denied(either.Left).Concat(Denied(either.Right)),
                Unary { Operator: UnaryOperator.Not, Operand: InstanceOf { Operand: Variable subject, Class: NameRef type } } =>
                [
                    new(AssertionTime.Always, subject.Name, [], new Assertion(Claim.IsType, PhpType.Of(scope.ClassNamed(type.Resolved)))),
                ],
                Binary { Operator: BinaryOperator.Identical } test
                    when (test.Left as Variable ?? test.Right as Variable) is { } subject
                        && (test.Left as ConstantFetch ?? test.Right as ConstantFetch) is { Name.Resolved.Text: "null" } =>
                [
                    new(AssertionTime.Always, subject.Name, [], new Assertion(Claim.Identical, PhpType.Null, Negated: true)),
                ],
                _ => [],
            };
        }
    }

    private static bool IsNamedAsGuard(FunctionSyntax function) =>
        function.Name?.Name.Folded.Text is { } name && name.AsSpan(name.LastIndexOf('\\') + 1).StartsWith("assert");

    private static Name? OwnProperty(Expr expr) =>
        expr is PropertyFetch { Object: Variable target, Name: Identifier name } && target.Name == Known.This ? name.Name : null;
}
