using Selah.Syntax;

namespace Selah.Analysis;

public enum UseKind : byte
{
    Class,
    Method,
    Result,
    Property,
    Parameter,
}

/// <summary>Code needs a symbol. With no owner it is any member of that name, and with no member any member of that class.</summary>
public readonly record struct Use(Key Key)
{
    public Use(UseKind kind, Name? owner, Name? member = null, int position = 0)
        : this((owner?.Key ?? default).And(member).And((position << 8) | (int)kind)) { }
}

/// <summary>A declaration to report unless one of the uses that keep it occurs, and only if all those that it presupposes do.</summary>
public sealed record Definition(IssueKind Issue, Span Span, string Symbol, Use[] KeptBy, Use[] Presupposes)
{
    /// <summary>Uses through an unknown class or a computed name, which may be of this member.</summary>
    public Use[] DoubtedBy { get; init; } = [];

    public bool IsFinerPoint { get; init; }
}
