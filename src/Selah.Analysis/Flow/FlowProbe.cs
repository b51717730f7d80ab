using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>Describes what the checker knows before the first statement that starts on a line. In a loop, the last round counts.</summary>
public sealed class FlowProbe(string path, int line) : IBodyPass
{
    private int? _offset;

    /// <summary>Byte strings; null if no statement that can be reached starts there.</summary>
    public string[]? Lines { get; private set; }

    public void Visit(CheckedBody body) { }

    internal bool Concerns(SourceFile file) => file.Path == path;

    internal void Before(Checker c, Statement statement)
    {
        if (c.File.Source.LineOf(statement.Start) != line || (_offset ??= statement.Start) != statement.Start)
            return;
        Lines =
        [
            .. c.Body.Places.All.Where(place => c.Flow[place] is not null).Select(place => Describe(place, c.Flow[place]!)),
            .. c.Flow.Clauses.Select(clause => "holds: " + string.Join(" or ", clause.Select(fact => $"{fact.Place} is {fact.Assertion}"))),
            .. c.Flow.Aliases.Select(pair => $"{pair.A} is a reference to {pair.B}"),
        ];
    }

    private static string Describe(Place place, Binding binding) =>
        $"{place}: {binding.Type}{(binding.MayBeUnset ? " or undefined" : "")}{(binding.Type.Marks == 0 ? "" : $" ({binding.Type.Marks})")}";
}
