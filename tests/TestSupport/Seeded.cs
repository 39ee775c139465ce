namespace Survival.TestSupport;

/// <summary>Checks a property on the same random cases in every run, and names the seed of one that fails.</summary>
public static class Seeded
{
    public static void Cases(int count, Action<Random> property)
    {
        for (var seed = 1; seed <= count; seed++)
        {
            try
            {
                property(new Random(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"The property fails with seed {seed}.", failure);
            }
        }
    }
}
