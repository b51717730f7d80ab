using Selah.Syntax;

namespace Selah.Taint;

/// <param name="Sink">Its vertex.</param>
/// <param name="Shared">The cells and results that the value passes through, each with its key there, and then its source.</param>
internal sealed record FoundFlow(Trail Trail, int Sink, int Hops, Key[] Shared);

/// <summary>
/// A value that reaches very many places outside its own function is one flaw, or one imprecision, and is mended where it is
/// shared. So only its nearest places stay errors, and the nearest of each issue.
/// </summary>
internal static class Floods
{
    private const int MostPlaces = 10,
        Kept = 3;

    public static Trail[] Quieten(FoundFlow[] flows)
    {
        HashSet<FoundFlow> repeated = new(ReferenceEqualityComparer.Instance);
        IEnumerable<IGrouping<Key, FoundFlow>> byShared = flows
            .Where(flow => flow.Trail.Doubt == Doubt.None)
            .SelectMany(flow => flow.Shared.Select(key => (Key: key, Flow: flow)))
            .GroupBy(each => each.Key, each => each.Flow);
        foreach (IGrouping<Key, FoundFlow> flood in byShared)
        {
            FoundFlow[] places = [.. flood.OrderBy(flow => (flow.Hops, flow.Sink)).DistinctBy(flow => flow.Sink)];
            if (places.Length <= MostPlaces)
                continue;
            HashSet<int> kept = [.. places.Take(Kept).Concat(places.DistinctBy(flow => flow.Trail.Kind)).Select(flow => flow.Sink)];
            repeated.UnionWith(flood.Where(flow => !kept.Contains(flow.Sink)));
        }
        return Array.ConvertAll(flows, flow => repeated.Contains(flow) ? flow.Trail.With(Doubt.Repeated) : flow.Trail);
    }
}
