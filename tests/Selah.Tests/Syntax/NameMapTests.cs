using Selah.Syntax;

namespace Selah.Tests;

public sealed class NameMapTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    [InlineData(700)]
    public void A_map_holds_what_a_dictionary_does_in_the_order_of_adding(int names)
    {
        var (random, map, expected) = (new Random(names), new NameMap<int>(), new OrderedDictionary<Name, int>());
        for (var step = 0; step < 4 * names; step++)
        {
            var name = Name.Of($"name{random.Next(names)}");
            Assert.Equal((expected.TryGetValue(name, out var held), held), (map.TryGetValue(name, out var found), found));
            if (random.Next(2) == 0)
                Assert.Equal(expected.TryAdd(name, step), map.TryAdd(name, step));
            else
                expected[name] = map[name] = step;
        }

        Assert.Equal(expected.ToArray(), map.ToArray());
        Assert.Equal(expected.Values, map.Values);
    }

    [Fact]
    public void A_cache_gives_all_threads_the_first_answer()
    {
        var (cache, names) = (new NameCache<object>(), Enumerable.Range(0, 3000).Select(i => Name.Of($"cached{i}")).ToArray());
        var answers = new object[4][];
        Parallel.For(0, answers.Length, thread => answers[thread] = Array.ConvertAll(names, name => cache.GetOrAdd(name, (_, _) => new object(), 0)));

        Assert.All(answers, each => Assert.Equal(answers[0], each));
        Assert.Equal(names.Length, answers[0].Distinct().Count());
    }
}
