using System.Diagnostics;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Sets up, runs and concludes the check of one body.</summary>
internal static class FunctionBodies
{
    public static void Enter(Checker c, FunctionSymbol function, InstanceAtom? thisType, Body? outer = null, PhpType? returns = null)
    {
        TypeScope scope = function.OuterScope.With(function.Signature.Templates);
        FunctionSyntax syntax = function.Syntax!;
        c.Body = new Body(function, scope, thisType)
        {
            Outer = outer,
            IsTrial = outer?.IsTrial ?? false,
            AllowedPurity = function.DeclaredPurity,
            DeclaredReturn = (returns ?? function.Signature.Return) is { } declared
                ? Localize(
                    c,
                    Derivations
                        .Flatten(declared, c.Types, onlyConditionals: true)
                        .Map(atom => atom is TemplateAtom { Name.Text: ['$', ..] } argument ? argument.Bound : null),
                    scope
                )
                : null,
            KeepsExits = outer is not null || Array.Exists(syntax.Parameters, parameter => parameter.ByReference),
            SoughtNames = outer?.SoughtNames ?? [.. c.TopLevel?.Body.SoughtNames ?? []],
            HasUnknownVariables = outer?.HasUnknownVariables ?? false,
        };
        c.Flow = new FlowState(c.Body.Places);
        if (thisType is not null)
            c.Flow[c.Body.Places.Variable(Known.This)] = new Binding(function.Signature.IfThisIs ?? thisType);
    }

    /// <summary>Checks the statements, and returns what they return.</summary>
    public static PhpType Run(Checker c, Parameter[] parameters)
    {
        FunctionSymbol function = c.Body.Function!;
        foreach (Parameter parameter in parameters)
        {
            Place place = c.Body.Places.Variable(parameter.Name);
            PhpType type = Localize(c, parameter.Type).Unmarked(TypeMarks.Inferred);
            // A test or cast that repeats what the result's condition says of it does no harm.
            if (
                function.Signature.Return?.Single is DerivedAtom { How: Derivation.Conditional, Operands: [{ Single: TemplateAtom tested }, ..] }
                && tested.Name.Text == $"${parameter.Name}"
            )
                type = type.Marked(TypeMarks.Deduced);
            bool takesNames =
                c.Version.AtLeast(8, 0) && !function.Doc.Has("no-named-arguments") && function.Owner?.Doc.Has("no-named-arguments") != true;
            if (parameter.IsVariadic)
                type = takesNames
                    ? ArrayAtom.Of(PhpType.ArrayKey, type)
                    : ((PhpType)ArrayAtom.ListOf(type)).Marked(function.Doc.Has("no-named-arguments") ? 0 : TypeMarks.Deduced);
            if (parameter.ByReference)
                c.Body.Constraints[place] = type;
            c.Flow.Replace(place, new Binding(type));
        }
        Statements.CheckBlock(c, function.Syntax!.Body!);
        PhpType inferred = Returns.Inferred(c);
        Returns.CheckDeclaration(c, inferred);
        if (c.Body.KeepsExits)
            c.Body.Outcomes.Exits = c.Join(c.Body.Outcomes.Exits, c.Flow.Fork());
        foreach (Parameter parameter in parameters)
            if (parameter is { ByReference: true, IsVariadic: false })
                CheckOutgoing(c, parameter);
        if (c.Body.Outer is null)
            Exceptions.ReportUncaught(c);
        return inferred;
    }

    /// <summary>Runs the passes that build on the types of a finished body, closures included.</summary>
    public static void Finish(Checker c, Statement[] statements, PhpType? returned = null)
    {
        Debug.Assert(c.Body is { JumpTargets: [], TryWrites: [], OpenArgumentLists: 0, IsTrial: false }, "A finished body has nothing open.");
        var body = new CheckedBody(
            c.File,
            c.Body.Function,
            c.Body.Self,
            statements,
            c.Model,
            c.Codebase,
            new BodyOutcome(returned, !c.Flow.IsDead, c.Body.Outcomes.Purity, c.Body.Outcomes.Throws)
        );
        if (c.Settings.FindsUnusedVariables)
            UnusedVariables.Check(c, body);
        foreach (IBodyPass pass in c.Passes)
            pass.Visit(body);
    }

    /// <summary>A declared type as the body sees it: <c>static</c> is this class, and what can be derived already is.</summary>
    public static PhpType Localize(Checker c, PhpType type) => Localize(c, type, c.Body.Scope);

    private static PhpType Localize(Checker c, PhpType type, TypeScope scope)
    {
        if (!type.IsOpen)
            return type;
        var substitution =
            scope is { Self: { } self, Declarer: { } trait } && trait != self ? self.SubstitutionFor(trait) : new Substitution(c.Symbols);
        if (scope.Self is { } owner)
            substitution.Static = new InstanceAtom(owner.Name) { IsStatic = !owner.IsFinal };
        return substitution.Apply(type);
    }

    private static void CheckOutgoing(Checker c, Parameter parameter)
    {
        if (
            c.Body.Outcomes.Exits is not { IsDead: false } exits
            || exits[c.Body.Places.Variable(parameter.Name)]?.Type is not { HasMixed: false } left
        )
            return;
        PhpType promised = Derivations.Flatten(Localize(c, parameter.OutType ?? parameter.Type), c.Types);
        if (!c.Types.Fits(left, promised, out Misfit misfit, (left.MayBeNull() ? 0 : Kinds.Null) | (left.MayBeFalse() ? 0 : Kinds.False)))
        {
            c.Report(
                IssueKind.ReferenceConstraintViolation,
                parameter.Span,
                $"The caller expects ${parameter.Name} to be {promised} afterwards, but it is left as {left}",
                finer: misfit.HasFlag(Misfit.FromMixed) || left.IsDeduced
            );
        }
    }
}
