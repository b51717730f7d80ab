using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Checks types as they are written: that their classes exist, take those arguments, and suit the PHP version.</summary>
internal static class WrittenTypes
{
    /// <param name="faultsAt">Where to report a docblock that does not parse, if not at the fault itself.</param>
    /// <param name="enforced">The types that only repeat a native one.</param>
    /// <param name="excused">A type whose faults are reported at the native one.</param>
    public static void CheckNotes(
        Checker c,
        DocNotes notes,
        Span? faultsAt = null,
        Span? typesAt = null,
        Span? excused = null,
        params ReadOnlySpan<Span> enforced
    )
    {
        CheckProblems(c, notes, faultsAt, typesAt);
        foreach ((PhpType type, Span span) in notes.Types)
        {
            using (c.Issues.Excusing(span == excused))
                CheckClasses(c, type, typesAt ?? span, fromDocblock: !enforced.Contains(span));
        }
    }

    /// <summary>Psalm looks at the classes in a magic member's tag only where the member is used.</summary>
    public static void CheckMagicMembers(Checker c, ClassSymbol symbol)
    {
        CheckProblems(c, symbol.Magic.Notes, symbol.NameSpan, null);
        foreach ((PhpType type, Span span) in symbol.Magic.Notes.Types)
        {
            using (c.Issues.Excusing(true))
                CheckClasses(c, type, span, fromDocblock: true);
        }
    }

    /// <summary>A declaration may spell its type twice, natively and in the docblock; a class that is missing from both is one fault.</summary>
    public static bool NamesMissingClass(Checker c, PhpType? type) =>
        type is not null && TypeParts.Contains(type, atom => atom is InstanceAtom instance && c.Symbols.Class(instance.Class) is null);

    private static void CheckProblems(Checker c, DocNotes notes, Span? faultsAt, Span? typesAt)
    {
        foreach (DocProblem problem in notes.Problems)
        {
            (IssueKind? issue, Span span) = problem.Fault switch
            {
                DocFault.Malformed or DocFault.Unreadable => (IssueKind.InvalidDocblock, faultsAt ?? problem.Span),
                DocFault.MalformedParameter => (IssueKind.InvalidDocblock, problem.Span),
                DocFault.MissingType or DocFault.EmptyTag => (IssueKind.MissingDocblockType, faultsAt ?? problem.Span),
                DocFault.UnknownClass => (IssueKind.UndefinedDocblockClass, typesAt ?? problem.Span),
                DocFault.UnknownConstant => (IssueKind.UndefinedConstant, typesAt ?? problem.Span),
                DocFault.UnresolvableConstant => (IssueKind.UnresolvableConstant, typesAt ?? problem.Span),
                DocFault.BadImport => (IssueKind.InvalidTypeImport, TagSpan(c, problem.Span)),
                _ => ((IssueKind?)null, default(Span)),
            };
            if (issue is not null)
                c.Report(issue.Value, span, $"In the docblock, {problem.Message}", finer: problem.Fault is DocFault.EmptyTag or DocFault.Unreadable);
        }
    }

    public static void CheckHint(Checker c, TypeHint hint, Span? at = null)
    {
        Recursion.Guard();
        Span span = at ?? hint.Span;
        if (hint.Form == TypeHintKind.Union && !c.Version.AtLeast(8, 0))
            c.Report(IssueKind.ParseError, span, "Union types need PHP 8.0");
        if (hint.Form == TypeHintKind.Intersection && !c.Version.AtLeast(8, 1))
            c.Report(IssueKind.ParseError, span, "Intersection types need PHP 8.1");
        if (hint.Form == TypeHintKind.Intersection && Array.Exists(hint.Parts, part => part.Form != TypeHintKind.Class))
            c.Report(IssueKind.ParseError, span, "Only classes and interfaces can be intersected");
        foreach (TypeHint part in hint.Parts)
            CheckHint(c, part, span);
        if (hint.Name is not { } name)
            return;

        (int major, int minor) =
            hint.Form != TypeHintKind.Keyword
                ? (0, 0)
                : name.Text switch
                {
                    "void" or "iterable" => (7, 1),
                    "object" => (7, 2),
                    "mixed" => (8, 0),
                    "never" => (8, 1),
                    _ => (0, 0),
                };
        if (!c.Version.AtLeast(major, minor))
            c.Report(IssueKind.ReservedWord, span, $"{name} is a type only from PHP {major}.{minor}", name);
        else if (name == Known.Parent && c.Body.Self is { Syntax.Parent: null, Form: not ClassKind.Trait })
            c.Report(IssueKind.InvalidParent, span, $"{c.Body.Self} has no parent class");
        else if (name == Known.Self && c.Body.Self is null)
            c.Report(IssueKind.UndefinedClass, span, "self means nothing outside a class");
        else if (name == Known.Self || (name == Known.Static && c.Body.Self is not null))
            c.Usage.UseClass(c.Body.Self!, null);
        else if (hint.Form != TypeHintKind.Class)
            return;
        else if (name.Folded.Text == "resource")
            c.Report(IssueKind.ReservedWord, span, $"resource is a reserved word, and not a type that PHP can check", name);
        else
            CheckClasses(c, PhpType.Of(name), span, fromDocblock: false);
    }

    public static void CheckTemplateName(Checker c, TemplateParameter template, DocBlock doc, Span span)
    {
        if (c.Symbols.Class(doc.Scope.ResolveClass(template.Atom.Name.Text)) is { Form: not ClassKind.Trait } taken)
            c.Report(IssueKind.ReservedWord, span, $"The template {template.Atom} hides the class {taken}", template.Atom);
    }

    public static void CheckClasses(Checker c, PhpType type, Span span, bool fromDocblock)
    {
        Recursion.Guard();
        foreach (Atom atom in type.Atoms)
        {
            if (atom is InstanceAtom instance)
                CheckInstance(c, instance, span, fromDocblock);
            foreach (PhpType part in TypeParts.Of(atom))
                CheckClasses(c, part, span, fromDocblock: true);
        }
    }

    private static void CheckInstance(Checker c, InstanceAtom instance, Span span, bool fromDocblock)
    {
        if (ClassNames.Require(c, instance.Class, span, fromDocblock, checksCase: true) is not { } symbol)
            return;
        if (symbol.Form == ClassKind.Trait && fromDocblock && symbol != c.Body.Self)
            c.Report(IssueKind.UndefinedDocblockClass, span, $"{symbol} is a trait, which is not a type", symbol);
        if (symbol.IsDeprecated && symbol != c.Body.Self)
            c.Report(
                symbol.Form == ClassKind.Interface ? IssueKind.DeprecatedInterface : IssueKind.DeprecatedClass,
                span,
                $"{symbol} is deprecated",
                symbol,
                finer: c.Body.Function?.Doc.All("throws").Any(tag => tag.Span.Contains(span.Start)) == true
            );
        if (instance.Arguments.Count > 0)
            CheckArguments(c, instance, symbol, span, span);
    }

    private static bool IsInBound(Checker c, Span span) =>
        c.Body.Function is { } function ? function.Doc.All("template").Any(tag => tag.Span.Contains(span.Start)) : c.Body.Self?.NameSpan == span;

    public static void CheckArguments(Checker c, InstanceAtom instance, ClassSymbol symbol, Span countAt, Span boundsAt)
    {
        IReadOnlyList<TemplateParameter> templates = symbol.Templates;
        int given = instance.Arguments.Count;
        if (given > templates.Count && !c.Packs.Any(pack => pack.TakesTypeArguments(symbol)))
            c.Report(
                IssueKind.TooManyTemplateParams,
                countAt,
                $"{symbol} takes {templates.Count} type arguments, not {given}",
                finer: symbol.IsBuiltin && templates.Count > 0
            );
        else if (given < templates.Count(template => template.Default is null))
            c.Report(
                IssueKind.MissingTemplateParam,
                countAt,
                $"{symbol} takes {templates.Count} type arguments, not {given}",
                finer: IsInBound(c, countAt)
            );
        Substitution substitution = Substitution.For(symbol, instance.Arguments, c.Symbols);
        foreach ((TemplateParameter template, PhpType argument) in templates.Zip(instance.Arguments))
        {
            PhpType bound = substitution.Apply(template.Atom.Bound);
            if (!argument.Is(TypeMarks.Inferred) && !c.Types.Fits(NamesClass(c, argument) ? PhpType.Object : argument, bound))
                c.Report(
                    IssueKind.InvalidTemplateParam,
                    boundsAt,
                    $"{template.Atom} of {symbol} must be {bound}, not {argument}",
                    finer: symbol.IsBuiltin && c.Body.Function is null
                );
        }
    }

    /// <summary>An unbounded template that a parameter takes as <c>class-string&lt;T&gt;</c> can only be an object.</summary>
    private static bool NamesClass(Checker c, PhpType argument) =>
        argument.Single is TemplateAtom { Bound.HasMixed: true } template
        && c.Body.Function?.Signature.Parameters.Any(parameter =>
            TypeParts.Contains(parameter.Type, atom => atom is ClassStringAtom { Of: TemplateAtom named } && named.Id == template.Id)
        ) == true;

    /// <summary>On a one-line docblock the span runs up to the closing mark, as baselines have it.</summary>
    public static Span TagSpan(Checker c, Span body) =>
        c.File.Source.Bytes.AsSpan(body.End).StartsWith(" */"u8) ? new Span(body.Start, body.End + 1) : body;
}
