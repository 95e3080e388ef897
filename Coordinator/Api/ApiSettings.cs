namespace Hen.Coordinator.Api;

public sealed record ApiSettings
{
    /// <summary>The bearer token that the API and the metrics ask for; null asks for none.</summary>
    public string? Token { get; init; }

    /// <summary>Whether a server without a token answers to other names than this machine's own.</summary>
    public bool Insecure { get; init; }

    /// <summary>For each client address. A client that has been quiet may use several seconds' worth at once.</summary>
    public int RequestsPerSecond { get; init; } = 100;
}
