using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using Hen.Contracts.Jobs;

namespace Hen.Cli.Client;

/// <summary>Calls a coordinator's API. What the user got wrong is an <see cref="InputException"/>.</summary>
internal sealed class JobClient(Uri server, string? token) : IDisposable
{
    /// <summary>Long enough for a coordinator to restart or fail over.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>The server repeats its last event well within this, so a longer silence is a dead connection.</summary>
    private static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(40);

    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    private readonly HttpClient http = new(
        new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(10), UseProxy = !server.IsLoopback })
    {
        BaseAddress = server,
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    /// <summary>
    /// Until the server has answered once, a failure to connect is more likely a wrong address than a restart.
    /// </summary>
    private bool hasAnswered;

    public void Dispose() => http.Dispose();

    /// <param name="key">Makes it safe to send the submission again when its answer is lost.</param>
    public Task<JobStatus> SubmitAsync(string submission, string key, CancellationToken stop) => ReadAsync<JobStatus>(
        () => new(HttpMethod.Post, "api/jobs")
        {
            Content = new StringContent(submission, null, "application/json"),
            Headers = { { "Idempotency-Key", key }, { "Expect", "100-continue" } },
        },
        stop);

    public Task<JobStatus> GetAsync(string id, CancellationToken stop) =>
        ReadAsync<JobStatus>(() => new(HttpMethod.Get, PathOf(id)), stop);

    public Task<JobPage> ListAsync(long? cursor, CancellationToken stop) =>
        ReadAsync<JobPage>(
            () => new(HttpMethod.Get, $"api/jobs?limit=500{(cursor is null ? "" : $"&cursor={cursor}")}"), stop);

    public Task<ClusterView> ClusterAsync(CancellationToken stop) =>
        ReadAsync<ClusterView>(() => new(HttpMethod.Get, "api/cluster"), stop);

    public Task<JobStatus> CancelAsync(string id, CancellationToken stop) =>
        ReadAsync<JobStatus>(() => new(HttpMethod.Post, $"{PathOf(id)}/cancel"), stop);

    public async Task DeleteAsync(string id, CancellationToken stop) =>
        (await SendAsync(() => new(HttpMethod.Delete, PathOf(id)), stop)).Dispose();

    public Task<T> ResultAsync<T>(string id, CancellationToken stop) =>
        ReadAsync<T>(() => new(HttpMethod.Get, $"{PathOf(id)}/result"), stop);

    public async Task<Case> CaseAsync(string id, CancellationToken stop)
    {
        using var response = await SendAsync(() => new(HttpMethod.Get, $"{PathOf(id)}/case"), stop);
        return CaseFile.FromJson(await response.Content.ReadAsStreamAsync(stop));
    }

    /// <summary>Reports a job's changes until it has finished, across restarts of the server.</summary>
    public async Task<JobStatus> FollowAsync(string id, Action<JobStatus> report, CancellationToken stop)
    {
        while (true)
        {
            using var response = await SendAsync(() => new(HttpMethod.Get, $"{PathOf(id)}/events"), stop);
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                silence.CancelAfter(SilenceLimit);
                var events = SseParser.Create(
                    await response.Content.ReadAsStreamAsync(stop),
                    (_, data) => JsonSerializer.Deserialize<JobStatus>(data, HenJson.Options)!);
                await foreach (var change in events.EnumerateAsync(silence.Token))
                {
                    silence.CancelAfter(SilenceLimit);
                    report(change.Data);
                    if (change.Data.IsFinished)
                        return change.Data;
                }
            }
            catch (Exception fault)
                when (fault is IOException or OperationCanceledException && !stop.IsCancellationRequested)
            {
                // The next request waits for the server to come back.
            }

            await Task.Delay(RetryEvery, stop);
        }
    }

    private static string PathOf(string id) => id.Length > 0 && id.All(char.IsAsciiLetterOrDigit)
        ? $"api/jobs/{id}"
        : throw new InputException($"\"{id}\"", "This is not a job's id. `hen status` lists them.");

    private async Task<T> ReadAsync<T>(Func<HttpRequestMessage> create, CancellationToken stop)
    {
        using var response = await SendAsync(create, stop);
        try
        {
            return await response.Content.ReadFromJsonAsync<T>(HenJson.Options, stop) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new IOException($"{server} does not answer as a HenCluster server does. Check --server.");
        }
    }

    private async Task<HttpResponseMessage> SendAsync(Func<HttpRequestMessage> create, CancellationToken stop)
    {
        var deadline = DateTime.UtcNow + Patience;
        for (var isRetry = false; ; isRetry = true, await Task.Delay(RetryEvery, stop))
        {
            var mayRetry = DateTime.UtcNow < deadline;
            using var request = create();
            try
            {
                var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
                hasAnswered = true;

                // An earlier try may have deleted the job, and lost its answer.
                var isGone = request.Method == HttpMethod.Delete && response.StatusCode == HttpStatusCode.NotFound;
                if (response.IsSuccessStatusCode || (isRetry && isGone))
                    return response;
                using (response)
                {
                    var isBusy = response.StatusCode is HttpStatusCode.TooManyRequests
                        && request.Method != HttpMethod.Post;
                    var isDown =
                        response.StatusCode is >= HttpStatusCode.BadGateway and <= HttpStatusCode.GatewayTimeout;
                    if (!mayRetry || !(isBusy || isDown))
                        throw await RefusalAsync(response, stop);
                }
            }
            catch (Exception fault)
                when (fault is HttpRequestException or TaskCanceledException && !stop.IsCancellationRequested)
            {
                hasAnswered |= fault is HttpRequestException { HttpRequestError: HttpRequestError.ResponseEnded };
                var cause = fault.GetBaseException().Message.TrimEnd('.');
                if (!mayRetry || !hasAnswered)
                    throw new IOException($"{server} cannot be reached: {cause}.");
            }
        }
    }

    private async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken stop)
    {
        var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? await response.Content.ReadFromJsonAsync<Problem>(HenJson.Options, stop)
            : null;
        if (problem is not { Detail: { } detail })
            return new IOException(
                $"{server} answered {(int)response.StatusCode} {response.ReasonPhrase}. Check --server.");
        return response.StatusCode switch
        {
            _ when problem.Faults is { } faults => new InputException(faults),
            HttpStatusCode.Unauthorized => new IOException($"{server} refused the request. {detail} Set HEN_TOKEN."),
            HttpStatusCode.NotFound or HttpStatusCode.Conflict or HttpStatusCode.RequestEntityTooLarge
                or HttpStatusCode.UnprocessableEntity => new InputException("hen", detail),
            _ => new IOException($"{server} refused the request. {detail}"),
        };
    }

    private sealed record Problem(string? Detail, InputFault[]? Faults);
}
