using Survival.Models.Boosted;

namespace Survival.Models.Tests.Boosted;

public class TreesTests
{
    [Fact]
    public void Uneven_trees_sum_to_what_a_plain_walk_gives() => Seeded.Cases(100, random =>
    {
        List<int> roots = [], columns = [], children = [];
        for (var tree = random.Next(12); tree > 0; tree--)
        {
            roots.Add(columns.Count);
            for (var waiting = 1; waiting > 0; waiting--)
            {
                var splits = random.NextDouble() < 0.45;
                columns.Add(splits ? random.Next(5) : -1);
                children.Add(splits ? waiting : 0);
                waiting += splits ? 2 : 0;
            }
        }

        float[] values = [.. columns.Select(_ => random.Next(8))], features = [.. Enumerable.Range(0, 5).Select(_ => random.Next(8))];
        Assert.Equal(3 + roots.Sum(Walk), new Trees(3, [.. roots], [.. columns], values, [.. children]).Predict(features));

        float Walk(int node) => columns[node] < 0 ? values[node] : Walk(node + children[node] + (features[columns[node]] > values[node] ? 1 : 0));
    });

    [Fact]
    public void A_link_out_of_the_arrays_and_too_few_features_are_refused()
    {
        Assert.Throws<InvalidDataException>(() => new Trees(0, [0], [0, -1], [0, 0], [1, 0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Trees(0, [0], [3, -1, -1], [0, 0, 0], [1, 0, 0]).Predict([1, 2]));
    }
}
