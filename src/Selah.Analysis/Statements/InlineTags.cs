using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The tags above a statement: <c>@var</c>, <c>@psalm-trace</c> and <c>@psalm-check-type</c>.</summary>
internal sealed class InlineTags
{
    /// <summary>The subject is as written, such as <c>$a->b</c>; null if the tag has none.</summary>
    private sealed record VarTag(string? Subject, PhpType Type, Span TypeSpan);

    public static readonly InlineTags None = new();

    private readonly List<VarTag> _variables = [];
    private readonly List<(DocBlock Doc, DocTag Tag)> _probes = [];

    public bool HasVariables => _variables.Count > 0;

    public static InlineTags Read(Checker c, Statement statement)
    {
        c.Body.IgnoredComputedMembers = null;
        if (statement.Docs.Length == 0 || statement.Kind is NodeKind.FunctionStatement or NodeKind.ClassStatement)
            return None;
        var tags = new InlineTags();
        Span at = statement is ExpressionStatement { Expression: Assignment assignment } ? assignment.Target : statement;
        foreach (DocComment comment in statement.Docs)
        {
            DocBlock doc = c.File.Read(comment);
            foreach (DocTag tag in doc.Tags)
                if (tag.Prefix == TagPrefix.Psalm && tag.Name is "trace" or "check-type" or "check-type-exact")
                    tags._probes.Add((doc, tag));
            c.Body.IgnoredComputedMembers =
                doc.Has("ignore-variable-method") ? UseKind.Method
                : doc.Has("ignore-variable-property") ? UseKind.Property
                : null;
            if (
                doc.Find("scope-this") is { } scope
                && ClassNames.Require(c, doc.Scope.ResolveClass(doc.Read(scope).Word()), scope.Body, fromDocblock: true) is { } owner
            )
            {
                c.Body.Scope = c.Body.Scope with { Self = owner };
                c.Flow.Replace(c.Body.Places.Variable(Known.This), new Binding(PhpType.Of(owner.Name)));
            }
            if (doc.Has("ignore-var") || c.Settings.DisableVarParsing || !c.Codebase.Settings.UseDocblockTypes)
                continue;
            foreach (DocTag tag in doc.All("var"))
                tags.ReadVariable(c, doc, tag, at);
        }
        return tags;
    }

    /// <summary>The type to use for a value that goes into <paramref name="target"/>, or with none is returned.</summary>
    public PhpType Override(Checker c, Expr? target, PhpType inferred, bool takesUnnamed)
    {
        if (_variables.Count == 0)
            return inferred;
        string? text = target is null ? null : c.File.Source.Text(target.Span);
        if (_variables.FindLast(tag => tag.Subject is null ? takesUnnamed : tag.Subject == text) is not { } found)
            return inferred;
        if (target is not null)
            ReportIfNeedless(c, found, inferred);
        return found.Type.Marked(inferred.Marks & TypeMarks.Unshared);
    }

    public bool Names(Checker c, Expr target) => _variables.Exists(tag => tag.Subject is null || tag.Subject == c.File.Source.Text(target.Span));

    public void ApplyBefore(Checker c, Statement statement)
    {
        if (_variables.Count == 0 || statement.Kind is NodeKind.Global or NodeKind.Static)
            return;
        string?[] assigned = statement switch
        {
            ExpressionStatement { Expression: Assignment assignment } =>
            [
                // A tag for an element also says what it held before.
                .. Targets(assignment.Target).Where(target => target is not ArrayFetch).Select(target => c.File.Source.Text(target.Span)),
            ],
            ForeachStatement loop => [.. Targets(loop.Value).Concat(Targets(loop.Key)).Select(target => c.File.Source.Text(target.Span))],
            _ => [],
        };
        foreach (VarTag tag in _variables)
        {
            if (
                tag.Subject is null
                || _variables.FindLast(other => other.Subject == tag.Subject) != tag
                || assigned.Contains(tag.Subject)
                || PlaceNamed(c, tag.Subject) is not { } place
            )
                continue;
            if (statement is not ReturnStatement && place.Kind != PlaceKind.Element && c.Flow[place] is { MayBeUnset: false } known)
                ReportIfNeedless(c, tag, known.Type);
            c.Flow.Replace(place, new Binding(tag.Type));
        }
    }

    public void ApplyAfter(Checker c, Statement statement)
    {
        foreach ((DocBlock doc, DocTag tag) in _probes)
        {
            if (tag.Name != "trace")
                CheckType(c, doc, tag, statement);
            else
                foreach (
                    string subject in doc.Text(tag.Body)
                        .Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                        .TakeWhile(word => word[0] == '$')
                        .DefaultIfEmpty("")
                )
                    Trace(c, subject, statement);
        }
    }

    private static IEnumerable<Expr> Targets(Expr? target)
    {
        Recursion.Guard();
        return target is ArrayLiteral list ? list.Items.SelectMany(item => Targets(item?.Value).Concat(Targets(item?.Key)))
            : target is null ? []
            : [target];
    }

    private static void ReportIfNeedless(Checker c, VarTag tag, PhpType inferred)
    {
        if (
            c.Settings.FindsUnusedVariables
            && !inferred.Has(Kinds.Mixed | Kinds.Template)
            && !IsUnsettled(inferred)
            && inferred.Equals(tag.Type)
            && !c.Body.IsTrait
        )
        {
            c.Report(
                IssueKind.UnnecessaryVarAnnotation,
                tag.TypeSpan,
                $"The value is already known to be {inferred}",
                finer: inferred.IsDeduced || inferred.IsIntersection
            );
        }
    }

    private static bool IsUnsettled(PhpType type) => type.Single is InstanceAtom made && made.Arguments.Any(each => each.Is(TypeMarks.Unconstrained));

    private static Place? PlaceNamed(Checker c, string subject)
    {
        string[] steps = subject.Replace("[", "->[", StringComparison.Ordinal).Split("->");
        if (!steps[0].StartsWith('$'))
            return null;
        return steps
            .Skip(1)
            .Aggregate(c.Body.Places.Variable(Name.Of(steps[0][1..])), (place, step) => step.StartsWith("[$", StringComparison.Ordinal)
                    ? c.Body.Places.Part(place, PlaceKind.ElementAt, index: c.Body.Places.Variable(Name.Of(step[2..].TrimEnd(']'))))
                : step.StartsWith('[') ? c.Body.Places.Part(place, PlaceKind.Element, key: ArrayKey.Of(step.Trim('[', ']', '\'', '"')))
                : c.Body.Places.Part(place, PlaceKind.Property, Name.Of(step)));
    }

    private void ReadVariable(Checker c, DocBlock doc, DocTag tag, Span at)
    {
        var notes = new DocNotes();
        DocReader reader = doc.Read(tag);
        if (reader.AtEnd)
            return;
        TypeSyntax syntax = TypeParser.Parse(reader);
        PhpType? type = new TypeResolver(c.Body.Scope, doc, notes).Resolve(syntax);
        WrittenTypes.CheckNotes(c, notes, faultsAt: at, typesAt: at);
        string subject = reader.Token().TrimEnd(',', ';', '.');
        if (type is not null)
            _variables.Add(
                new VarTag(subject.StartsWith('$') ? subject : null, FunctionBodies.Localize(c, NativeTypes.HonourIgnores(type, doc)), syntax.Span)
            );
    }

    /// <summary>A property that the flow knows nothing of has its declared type.</summary>
    private static Binding? BindingOf(Checker c, Place place)
    {
        Recursion.Guard();
        return c.Flow[place]
            ?? (
                place is { Kind: PlaceKind.Property, Parent: { } owner }
                && BindingOf(c, owner)?.Type.Erased().Single is { } instance
                && PropertyLookup.Find(c, instance, place.Name!, isWrite: false) is { Status: PropertyStatus.Found } found
                    ? new Binding(found.Type)
                    : null
            );
    }

    private static void Trace(Checker c, string subject, Statement statement)
    {
        if (PlaceNamed(c, subject) is { } place && BindingOf(c, place) is { } binding)
            c.Report(IssueKind.Trace, statement, $"{subject}: {binding.Type}");
        else
            c.Report(IssueKind.UndefinedTrace, statement, $"There is no variable {subject} to trace");
    }

    private static void CheckType(Checker c, DocBlock doc, DocTag tag, Statement statement)
    {
        DocReader reader = doc.Read(tag);
        string name = doc.Text(tag.Body).Split('=')[0].TrimEnd(' ', '?');
        reader.Position += name.Length;
        bool optional = reader.Take("?"),
            exact = tag.Name != "check-type";
        if (
            !reader.Take("=")
            || new TypeResolver(c.Body.Scope, doc, new DocNotes()).Read(reader) is not { } wanted
            || PlaceNamed(c, name) is not { } place
            || BindingOf(c, place) is not { } binding
        )
        {
            c.Report(IssueKind.InvalidDocblock, statement, $"@psalm-{tag.Name} needs a defined variable, then = and a type");
        }
        else if (optional != binding.MayBeUnset || !c.Types.Fits(binding.Type, wanted) || (exact && !c.Types.Fits(wanted, binding.Type)))
        {
            c.Report(
                IssueKind.CheckType,
                statement,
                $"{name} should be {wanted}{(optional ? " or undefined" : "")}, but is {binding.Type}{(binding.MayBeUnset ? " or undefined" : "")}"
            );
        }
    }
}
