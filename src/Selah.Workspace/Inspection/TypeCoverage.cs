using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Counts, for each file, the expressions that were checked and those of them whose type is mixed.</summary>
public sealed class TypeCoverage : IBodyPass
{
    private readonly ConcurrentDictionary<string, Dictionary<int, bool>> isMixedById = [];

    public IEnumerable<(string Path, int Mixed, int Total)> Files =>
        isMixedById
            .Where(file => file.Value.Count > 0)
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .Select(file => (file.Key, file.Value.Values.Count(isMixed => isMixed), file.Value.Count));

    // A trait's body is checked once for each class that uses it, and counts once.
    public void Visit(CheckedBody body)
    {
        var seen = isMixedById.GetOrAdd(body.File.Source.Path, _ => []);
        BodyNodes.ForEach(body, node =>
        {
            if (node is not Expr expr || body.Model.TypeOf(expr) is not { } type)
                return;
            lock (seen)
                seen[expr.Id] = seen.GetValueOrDefault(expr.Id) || type.HasMixed;
        });
    }
}
