using System.Security.Cryptography;
using System.Text;
using Hen.Contracts.Cluster;
using Microsoft.AspNetCore.Http;

namespace Hen.Coordinator.Api;

/// <summary>Decides who may use the API and read the metrics. Probes and the dashboard's own files are open.</summary>
internal sealed class AccessGuard(ApiSettings settings)
{
    private const string Scheme = "Bearer ";

    public static bool Guards(HttpRequest request) =>
        request.Path.StartsWithSegments("/api") || request.Path.StartsWithSegments("/metrics");

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (!Guards(request))
            return next(context);
        if (settings.Token is { } token)
        {
            if (Presents(request, token))
                return next(context);
            context.Response.Headers.WWWAuthenticate = Scheme.Trim();
            return Problems.WriteAsync(context, StatusCodes.Status401Unauthorized, "The token is missing or wrong.");
        }

        return IsFromAnotherSite(request)
            ? Problems.WriteAsync(
                context,
                StatusCodes.Status403Forbidden,
                "Without a token this server answers only to localhost, and not to the pages of other sites.")
            : next(context);
    }

    /// <summary>Compares hashes, so that the time taken tells nothing of the token, not even its length.</summary>
    private static bool Presents(HttpRequest request, string token)
    {
        var header = request.Headers.Authorization.ToString();
        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..].Trim()), Hash(token));

        static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>
    /// Any web page can make a browser call a loopback server, directly or under a name that it has rebound.
    /// </summary>
    private bool IsFromAnotherSite(HttpRequest request) =>
        (!settings.Insecure && !NodeAddress.IsLoopbackHost(request.Host.Host))
        || (request.Headers.Origin is [{ } origin]
            && !origin.EndsWith($"://{request.Host.Value}", StringComparison.OrdinalIgnoreCase));
}
