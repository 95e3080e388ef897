using Hen.Contracts.Cluster;
using Microsoft.AspNetCore.Http;

namespace Hen.Cli.Service;

/// <summary>The --urls of a node, read as the web server will read them.</summary>
internal sealed class ListenUrls
{
    private const string Source = "--urls";

    private readonly BindingAddress[] addresses;

    public ListenUrls(string list, NodeSettings node)
    {
        All = Settings.Split(list);
        addresses = All.Length > 0 ? Array.ConvertAll(All, Parse) : [Parse(list)];
        if (node.Certificates is null && addresses.Any(address => address.Scheme == Uri.UriSchemeHttps))
            throw new InputException(Source, "https needs a certificate. Give --tls DIR.");
    }

    public string[] All { get; }

    /// <summary>The web server takes any name but localhost to mean every interface.</summary>
    public bool IsLoopback => addresses.All(address => NodeAddress.IsLoopbackHost(address.Host));

    private static BindingAddress Parse(string url)
    {
        try
        {
            if (BindingAddress.Parse(url)
                is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address
                && (address.Host is "*" or "+" || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown))
            {
                return address;
            }
        }
        catch (FormatException)
        {
        }

        throw new InputException(Source, $"\"{url}\" is not an address to listen on, such as http://127.0.0.1:8080.");
    }
}
