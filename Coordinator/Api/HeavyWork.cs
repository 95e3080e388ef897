using System.Threading.RateLimiting;
using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Hen.Coordinator.Api;

/// <summary>
/// Reading a case or drawing a result takes many times its size in memory. Such work waits for what it needs of half of
/// what the process may use; the other half is for the jobs that run. Small work has a lane of its own.
/// </summary>
internal sealed class HeavyWork : IDisposable
{
    /// <summary>The largest case, and room for a network.</summary>
    public const int MostBytes = Limits.FileBytes + SmallBytes;

    private const int SmallBytes = 1 << 20;
    private const int SmallMegabytes = 32, MostSmall = 16, MostLarge = 4;

    /// <summary>Work of this size leaves so much garbage that the next would not fit beside it.</summary>
    private const int CollectAfterMegabytes = 512;

    /// <summary>A container's limit, less the runtime's own needs; else the machine's memory.</summary>
    private static readonly int LimitMegabytes = (int)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20);

    private readonly Lane small = new(LimitMegabytes / 4, MostSmall), large = new(LimitMegabytes / 2, MostLarge);

    /// <summary>For large bodies, from their arrival to the end of their work.</summary>
    private readonly Lane uploads = new(LimitMegabytes / 8, int.MaxValue);

    /// <summary>For work that reads a case from a request's body.</summary>
    public Task<T> ReadAsync<T>(HttpRequest request, Func<ReadOnlyMemory<byte>, T> read) =>
        ReceiveAsync(request, body => RunAsync(
            MemoryNeed.ToRead(body.Count), () => Task.FromResult(read(body)), request.HttpContext.RequestAborted));

    /// <summary>
    /// Takes in a request's body, which holds up no work however slowly it comes. One that is too large is refused
    /// before it is read.
    /// </summary>
    public async Task<T> ReceiveAsync<T>(HttpRequest request, Func<ArraySegment<byte>, Task<T>> use)
    {
        var aborted = request.HttpContext.RequestAborted;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            MostBytes;
        if (request.ContentLength > MostBytes)
            throw TooLarge($"An upload may have at most {Limits.FileBytes >> 20} MB.");
        RefuseBeyondLimit(MemoryNeed.ToRead(request.ContentLength ?? 0));

        using var body = new MemoryStream();
        var piece = new byte[1 << 14];
        for (int count; body.Length <= SmallBytes && (count = await request.Body.ReadAsync(piece, aborted)) > 0;)
            body.Write(piece, 0, count);
        if (body.Length <= SmallBytes)
            return await use(new(body.GetBuffer(), 0, (int)body.Length));

        using var room = await uploads.EnterAsync((int)((request.ContentLength ?? MostBytes) >> 20), aborted);
        body.Capacity = (int)Math.Max(body.Capacity, request.ContentLength ?? 0);
        await request.Body.CopyToAsync(body, aborted);
        return await use(new(body.GetBuffer(), 0, (int)body.Length));
    }

    /// <param name="megabytes">From <see cref="MemoryNeed"/>.</param>
    public async Task<T> RunAsync<T>(int megabytes, Func<Task<T>> work, CancellationToken aborted)
    {
        RefuseBeyondLimit(megabytes);
        using var share = await (megabytes <= SmallMegabytes ? small : large).EnterAsync(megabytes, aborted);
        if (!Fits(megabytes, collect: false) && !Fits(megabytes, collect: true))
        {
            throw new RefusedException(
                new(RefusalReason.Unavailable, "The server's jobs leave too little memory for this. Try again later."));
        }

        try
        {
            return await work();
        }
        finally
        {
            // The share is free only once its garbage is gone, and until the yield the work's own frames hold that.
            await Task.Yield();
            if (megabytes >= CollectAfterMegabytes)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public static BadHttpRequestException TooLarge(string why) => new(why, StatusCodes.Status413PayloadTooLarge);

    public void Dispose()
    {
        small.Dispose();
        large.Dispose();
        uploads.Dispose();
    }

    private static void RefuseBeyondLimit(int megabytes)
    {
        if (megabytes > LimitMegabytes)
            throw TooLarge($"This may take {megabytes} MB of memory, and the server has {LimitMegabytes} MB.");
    }

    private static bool Fits(int megabytes, bool collect)
    {
        if (collect)
            GC.Collect();
        return (GC.GetTotalMemory(forceFullCollection: false) >> 20) + megabytes <= LimitMegabytes;
    }

    /// <summary>Megabytes, given out in the order of asking. Work that needs more than all runs alone.</summary>
    private sealed class Lane(int budget, int mostAtOnce) : IDisposable
    {
        private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = budget, QueueLimit = int.MaxValue });

        public ValueTask<RateLimitLease> EnterAsync(int megabytes, CancellationToken aborted) =>
            limiter.AcquireAsync(Math.Clamp(megabytes, budget / mostAtOnce, budget), aborted);

        public void Dispose() => limiter.Dispose();
    }
}
