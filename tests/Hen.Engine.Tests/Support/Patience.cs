namespace Hen.Engine.Tests;

/// <summary>Waits that end a test which hangs, and are far too long to fail one that is merely slow.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Limit, Token);

    public static Task Soon(this Task task) => task.WaitAsync(Limit, Token);

    public static Task Until(Func<bool> holds, string what) => Until(() => Task.FromResult(holds()), what);

    public static async Task Until(Func<Task<bool>> holds, string what)
    {
        var deadline = DateTime.UtcNow + Limit;
        while (!await holds())
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting until {what}.");
            await Task.Delay(100, Token);
        }
    }
}
