using System.Globalization;
using System.Net;

namespace Hen.Contracts.Cluster;

/// <summary>A host name or IP address, and a port.</summary>
public sealed record NodeAddress(string Host, int Port)
{
    public bool IsLoopback => IsLoopbackHost(Host);

    public static bool IsLoopbackHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Reads HOST:PORT, with an IPv6 address in brackets; null if the text is anything else.</summary>
    public static NodeAddress? Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var port))
            return null;
        var host = text[..colon].Trim().ToLowerInvariant();

        // A manifest cannot know which kind of address its pod will get, so it puts brackets around either.
        if (host is ['[', .. var inner, ']'] && Uri.CheckHostName(inner) == UriHostNameType.IPv4)
            host = inner;
        var kind = Uri.CheckHostName(host);
        if (kind == UriHostNameType.Unknown || (kind == UriHostNameType.IPv6 && !host.StartsWith('[')))
            return null;

        // Nodes compare addresses as text, so the two names of this machine must become one.
        return new NodeAddress(host == "localhost" ? "127.0.0.1" : host, port);
    }

    public override string ToString() => $"{Host}:{Port}";
}
