using System.Security.Cryptography;
using System.Text;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace Hen.Coordinator.Dashboard;

/// <summary>
/// Serves the dashboard's page, scripts and styles from this assembly. They hold no data, so they are open.
/// </summary>
internal static class DashboardFiles
{
    private const string Prefix = "web/";

    /// <summary>
    /// Nothing from another site, and no script or style inside the markup, whatever a name might smuggle in.
    /// </summary>
    private const string Policy =
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; "
            + "frame-ancestors 'none'";

    public static void MapDashboardFiles(this IEndpointRouteBuilder routes)
    {
        foreach (var name in Names(Prefix))
            Map(routes, name == "index.html" ? "/" : $"/assets/{name}", name, () => Read(Prefix + name));
        Map(routes, "/assets/result.css", "result.css", () => Encoding.UTF8.GetBytes(Report.Styles));
        Map(routes, "/assets/periods.js", "periods.js", () => Encoding.UTF8.GetBytes(Report.Script));
    }

    /// <summary>The built-in files whose names begin with a prefix, without it.</summary>
    public static IEnumerable<string> Names(string prefix) => typeof(DashboardFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .Select(name => name[prefix.Length..])
        .Order(StringComparer.Ordinal);

    public static byte[] Read(string name)
    {
        using var resource = typeof(DashboardFiles).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }

    public static void Protect(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
    }

    private static void Map(IEndpointRouteBuilder routes, string path, string name, Func<byte[]> read)
    {
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        var file = new Lazy<(byte[] Content, EntityTagHeaderValue Tag)>(() =>
        {
            var content = read();
            return (content, new($"\"{Convert.ToHexString(SHA256.HashData(content))}\""));
        });
        RequestDelegate serve = context =>
        {
            Protect(context.Response);
            return TypedResults.Bytes(file.Value.Content, $"{type}; charset=utf-8", entityTag: file.Value.Tag)
                .ExecuteAsync(context);
        };
        routes.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], serve);
    }
}
