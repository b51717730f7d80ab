using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The value that a <c>switch</c> or a <c>match</c> compares with each case in turn, and what is left of its type.</summary>
internal sealed class CaseSubject
{
    private readonly Checker _c;
    private readonly Expr _subject;
    private readonly bool _strict;
    private readonly Span? _whole;
    private readonly HashSet<PhpType> _seen = [];

    /// <param name="match">The <c>match</c>, which compares strictly; null for a <c>switch</c>.</param>
    public CaseSubject(Checker c, Expr subject, Match? match)
    {
        (_c, _subject, _strict, _whole) = (c, subject, match is not null, match?.Span);
        Rest = c.Check(subject);
        (FromDocblock, IsDeduced, IsEnum) = (Rest.FromDocblock, Rest.IsDeduced, Rest.Has(Kinds.Instance));
    }

    public PhpType Rest { get; private set; }
    public bool FromDocblock { get; }
    public bool IsDeduced { get; }

    /// <summary>Of objects, only the cases of an enum can be covered. It may get more, which a default is there for.</summary>
    public bool IsEnum { get; }
    public bool IsExhausted => Rest.IsNever;

    /// <summary>Values remain that could have been listed one by one.</summary>
    public bool HasListableRest =>
        _subject is not ConstantFetch
        && Rest.Atoms.Any(atom =>
            (Narrower.IsOneValue(atom) && (atom.Kind != Kinds.Null || !Rest.Has(~(Kinds.Null | Kinds.AnyBool))))
            || (atom is InstanceAtom instance && _c.Symbols.Class(instance.Class)?.Form == ClassKind.Enum)
        );

    /// <summary>Returns the state in which the case matches, and leaves the flow where it does not.</summary>
    public FlowState Test(Expr value, MatchArm? arm = null)
    {
        Branches branches;
        if (_subject is ConstantFetch { Name.Resolved.Text: "true" })
            branches = Conditions.Check(
                _c,
                value,
                new Site(value)
                {
                    IsQuiet = _strict,
                    AllowsRisk = true,
                    IsFinerPoint = true,
                }
            );
        else
        {
            PhpType type = _c.Check(value);
            bool repeated = Narrower.IsOneValue(type) && !_seen.Add(type);
            if (repeated)
                _c.Report(
                    IssueKind.ParadoxicalCondition,
                    arm?.Span ?? value.Span,
                    $"An earlier case already takes {type}",
                    finer: value is ClassConstantFetch or ConstantFetch
                );

            // Between values of one sort, == is ===.
            bool strict = _strict || (Rest.Kinds | type.Kinds) is Kinds.Int or Kinds.String or Kinds.ClassString or Kinds.AnyString or Kinds.Instance;
            Span at = _whole ?? value.Span;
            if (IsExhausted && !repeated && !_c.Body.IsTrait)
                _c.Report(
                    FromDocblock ? IssueKind.DocblockTypeContradiction : IssueKind.TypeDoesNotContainType,
                    at,
                    $"The earlier cases leave no value, so {type} never matches",
                    finer: IsDeduced
                );
            _c.Model.Record(_subject, Rest);
            branches = Comparisons.Equality(_c, _subject, value, strict, new Site(at) { IsQuiet = repeated, AllowsCertainty = true });
            Rest = _c.Narrower.Apply(Rest, new Assertion(strict ? Claim.Identical : Claim.Equal, type, Negated: true));
        }
        _c.Flow = branches.False;
        return branches.True;
    }
}
