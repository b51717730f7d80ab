namespace Selah.Analysis;

/// <summary>Holds every file's definitions against every file's uses.</summary>
public static class UnusedCode
{
    public static IEnumerable<Finding> Find(IReadOnlyList<FileResult> results)
    {
        var uses = new HashSet<Use>(results.Sum(result => result.Uses.Length) / 2);
        foreach (FileResult result in results)
            foreach (Use use in result.Uses)
                uses.Add(use);
        Predicate<Use> occurs = uses.Contains;
        return results.SelectMany(result =>
            result
                .Definitions.Where(definition => !Array.Exists(definition.KeptBy, occurs) && Array.TrueForAll(definition.Presupposes, occurs))
                .Select(definition =>
                    Array.Exists(definition.DoubtedBy, occurs)
                        ? new Finding(
                            Softened(definition.Issue),
                            result.File,
                            definition.Span,
                            Describe(definition) + " by name, though a dynamic access may",
                            definition.Symbol
                        )
                        {
                            IsDoubtful = true,
                            IsFinerPoint = definition.IsFinerPoint,
                        }
                        : new Finding(definition.Issue, result.File, definition.Span, Describe(definition), definition.Symbol)
                        {
                            IsFinerPoint = definition.IsFinerPoint,
                        }
                )
        );
    }

    private static IssueKind Softened(IssueKind issue) => issue == IssueKind.UnusedMethod ? IssueKind.PossiblyUnusedMethod : issue;

    private static string Describe(Definition definition) =>
        definition.Issue switch
        {
            IssueKind.UnusedClass => $"Nothing refers to {definition.Symbol}",
            IssueKind.UnusedProperty or IssueKind.PossiblyUnusedProperty => $"Nothing reads {definition.Symbol}",
            IssueKind.UnusedParam or IssueKind.PossiblyUnusedParam => $"The parameter {definition.Symbol} is never used",
            IssueKind.UnusedReturnValue or IssueKind.PossiblyUnusedReturnValue => $"No caller uses the result of {definition.Symbol}",
            _ => $"Nothing calls {definition.Symbol}",
        };
}
