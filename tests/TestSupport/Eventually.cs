using System.Diagnostics;

namespace Survival.TestSupport;

/// <summary>Waits for something that another thread or process brings about. The limit only ends a hang; it measures nothing.</summary>
public static class Eventually
{
    public static async Task True(Func<Task<bool>> condition, string what, int seconds = 120)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed.TotalSeconds < seconds, $"Gave up waiting for {what}.");
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    public static Task True(Func<bool> condition, string what, int seconds = 120) => True(() => Task.FromResult(condition()), what, seconds);
}
