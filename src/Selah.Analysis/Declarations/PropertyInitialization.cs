using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// Follows a constructor, and the methods that it calls on <c>$this</c>, to see which properties it leaves unset.
/// The state is the set of those that may still be unset.
/// </summary>
internal sealed class PropertyInitialization(Checker c, ClassSymbol symbol) : FlowWalker<HashSet<Name>>(null)
{
    private readonly List<FunctionSymbol> _calls = [];
    private readonly HashSet<Name> _tested = [];
    private bool _enteredOwnMethod;

    public static void Check(Checker c, ClassSymbol symbol)
    {
        if (c.Issues.IsEnabled(IssueKind.MissingConstructor) && symbol.Members.Properties.Values.Any(NeedsValue))
            foreach (
                ClassSymbol heir in c.Codebase.Descendants(symbol).Where(each => each.File != c.File && LacksConstructor(c, each) && !IsExcused(each))
            )
                ReportLack(c, heir, Required(heir).Where(property => property.Declarer == symbol));
        if (
            symbol.Form != ClassKind.Class
            || (symbol.IsAbstract && symbol.Members.Method(Known.Construct) is not { IsAbstract: false })
        )
            return;
        PropertySymbol[] required = [.. Required(symbol)];
        if (required.Length == 0 || c.Packs.Any(pack => pack.Initialises(symbol)))
            return;
        if (symbol.FindMethod(Known.Construct) is not { } constructor)
        {
            // The properties of other files are reported where they are declared, unless a suppression here excuses them.
            if (!c.Issues.Suppresses(IssueKind.MissingConstructor, symbol.NameSpan))
                ReportLack(c, symbol, required.Where(property => property.File == c.File || property.File.Origin != SymbolOrigin.Project));
            return;
        }
        // An inherited constructor is what sets this class's properties, so it is needed.
        if (constructor.Owner != symbol)
            c.Usage.UseMethod(constructor, c.Body, usesResult: false);
        var walker = new PropertyInitialization(c, symbol)
        {
            State = [.. required.Where(each => !each.Type!.HasMixed).Select(property => property.Name)],
        };
        walker.Follow(constructor);
        // Code in a parent cannot reach a private property of this class, whatever it calls its own.
        foreach (
            PropertySymbol property in required.Where(property =>
                walker.State?.Contains(property.Name) == true
                || (
                    property.Owner == symbol
                    && property.Modifiers.HasFlag(Modifiers.Private)
                    && constructor.Owner != symbol
                    && !walker._enteredOwnMethod
                )
            )
        )
        {
            if (property.Declarer != symbol && Suppression.IsIn(property.Doc, IssueKind.PropertyNotSetInConstructor))
                continue;
            // A parent that has the property and the constructor has had this reported already.
            if (constructor.Owner != symbol && constructor.Owner!.IsA(property.Owner) && !constructor.Owner.IsAbstract && !walker._enteredOwnMethod)
                continue;
            c.Report(
                constructor.IsBuiltin ? IssueKind.MissingConstructor : IssueKind.PropertyNotSetInConstructor,
                Locate(c, symbol, property),
                $"{property} may be left unset by the constructor of {symbol}",
                property,
                finer: walker._tested.Contains(property.Name) || (property.File.Origin != SymbolOrigin.Project && property.Type!.IsNullable)
            );
        }
    }

    private static IEnumerable<PropertySymbol> Required(ClassSymbol symbol) =>
        symbol.AllProperties.Where(each => NeedsValue(each) && each.IsVisibleFrom(symbol));

    private static bool LacksConstructor(Checker c, ClassSymbol symbol) =>
        symbol is { Form: ClassKind.Class, IsAbstract: false, Lineage.Missing: null }
        && !symbol.HasMethod(Known.Construct)
        && !c.Packs.Any(pack => pack.Initialises(symbol));

    private static bool IsExcused(ClassSymbol symbol) => Suppression.IsIn(symbol.Doc, IssueKind.MissingConstructor);

    private static void ReportLack(Checker c, ClassSymbol symbol, IEnumerable<PropertySymbol> properties)
    {
        foreach (PropertySymbol property in properties)
            c.Report(
                IssueKind.MissingConstructor,
                property.File == c.File ? property.NameSpan : symbol.NameSpan,
                $"{symbol} has no constructor to set {property}",
                property,
                finer: property.File.Origin != SymbolOrigin.Project
            );
    }

    private static Span Locate(Checker c, ClassSymbol symbol, PropertySymbol property) =>
        property.Declarer == symbol && property.File == c.File ? property.NameSpan : symbol.NameSpan;

    private static bool NeedsValue(PropertySymbol property) =>
        property is { IsStatic: false, Default: null, IsBuiltin: false, Hooks: [], Type: { } type }
        && (property.Hint is not null || !type.Erased().Has(Kinds.Null | Kinds.Mixed))
        && !(property.Owner.File.Origin != SymbolOrigin.Project && Suppression.IsIn(property.Doc, IssueKind.PropertyNotSetInConstructor));

    protected override HashSet<Name> Copy(HashSet<Name> state) => [.. state];

    protected override bool Absorb(HashSet<Name> target, HashSet<Name> other)
    {
        int before = target.Count;
        target.UnionWith(other);
        return target.Count > before;
    }

    protected override void BindEntry(ForeachStatement loop) => Set(loop.Value);

    protected override void Step(Node node)
    {
        switch (node)
        {
            case Assignment assignment:
                Visit(assignment.Value);
                Set(assignment.Target);
                break;
            case CompoundAssignment { Operator: BinaryOperator.Coalesce } assignment:
                Visit(assignment.Value);
                Set(assignment.Target);
                break;
            case Binary { Operator: BinaryOperator.Coalesce } coalesce:
                Maybe(() => Visit(coalesce.Right));
                break;
            case Ternary ternary:
                Either(ternary.Condition, () => Visit(ternary.Then ?? ternary.Condition), () => Visit(ternary.Else));
                break;
            case Match match:
                VisitMatch(match);
                break;
            case ForeachStatement loop:
                Visit(loop.Subject);
                break;
            case Isset test:
                foreach (Expr operand in test.Operands)
                    if (operand is PropertyFetch { Name: Identifier tested })
                        _tested.Add(tested.Name);
                break;
            case Empty or Closure or CatchClause or UnsetStatement:
                break;
            case PropertyFetch { Name: Identifier name } fetch when fetch.Object.IsThis() && State!.Contains(name.Name):
                if (!_tested.Contains(name.Name) && _calls is [{ Owner: var owner, File: var file }] && owner == symbol && file == c.File)
                    c.Report(IssueKind.UninitializedProperty, fetch, $"$this->{name.Name} is read before it is set", $"{symbol}::${name.Name}");
                break;
            case CallExpr call:
                VisitCall(call);
                break;
            default:
                VisitChildren(node);
                break;
        }
    }

    /// <summary>One arm runs, or the match throws.</summary>
    private void VisitMatch(Match match)
    {
        Visit(match.Subject);
        HashSet<Name>? before = State, after = null;
        foreach (MatchArm arm in match.Arms)
        {
            State = before is null ? null : Copy(before);
            VisitChildren(arm);
            after = Join(after, State);
        }
        State = after;
    }

    private void VisitCall(CallExpr call)
    {
        ClassSymbol context = _calls[^1].Owner!;
        FunctionSymbol? target = call switch
        {
            MethodCall { Name: Identifier name } own when own.Object.IsThis() => context.FindMethod(name.Name) is { } near
            && near.Modifiers.HasFlag(Modifiers.Private)
                ? near
                : symbol.FindMethod(name.Name),
            StaticCall { Class: NameRef owner, Name: Identifier name } => c
                .Symbols.Class(TypeScope.Of(context).ClassNamed(owner.Resolved))
                ?.FindMethod(name.Name),
            FunctionCall { Callee: NameRef name } => c.Codebase.FindFunction(name),
            _ => null,
        };
        for (int i = 0; i < call.Arguments.Length; i++)
            if (target?.Signature.At(i) is { ByReference: true })
                Set(call.Arguments[i].Value);
        VisitChildren(call);
        if (target?.Signature.Return is { IsNever: true })
            State = null;

        // A subclass that replaces the method is checked in its turn, but could not set a private property.
        bool isCertain =
            call is StaticCall
            || symbol.IsFinal
            || target?.CanBeOverridden == false
            || !State?.Any(name => symbol.FindProperty(name)!.Modifiers.HasFlag(Modifiers.Private)) == true;
        if (target is { Owner: { } declarer, IsStatic: false } && symbol.IsA(declarer) && isCertain && !call.IsFirstClassCallable)
            Follow(target);
    }

    private void Follow(FunctionSymbol method)
    {
        if (State is null || method.IsAbstract || _calls.Contains(method))
            return;
        if (method.Syntax?.Body is null || method.File.Origin != SymbolOrigin.Project)
        {
            // A library is trusted to set up its own properties.
            State.ExceptWith(method.Owner!.AllProperties.Select(property => property.Name));
            return;
        }
        State.ExceptWith(
            method.Syntax.Parameters.Where(parameter => parameter.Modifiers != Modifiers.None).Select(parameter => parameter.Variable.Name)
        );
        (HashSet<Name>? outerReturns, Returned) = (Returned, null);
        _calls.Add(method);
        _enteredOwnMethod |= method.Owner == symbol;
        VisitAll(method.ReadBody());
        _calls.Remove(method);
        (State, Returned) = (Join(Returned, State), outerReturns);
    }

    private void Set(Expr target)
    {
        Recursion.Guard();
        while (target is ArrayFetch fetch)
            target = fetch.Array;
        if (target is ArrayLiteral list)
            foreach (ArrayItem item in list.Items.OfType<ArrayItem>())
                Set(item.Value);
        else if (target is PropertyFetch { Name: Identifier name } property && property.Object.IsThis())
            State?.Remove(name.Name);
        else
            Visit(target);
    }
}
