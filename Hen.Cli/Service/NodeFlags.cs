using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Hen.Cli.Arguments;
using Hen.Contracts.Cluster;
using Hen.Optimization.Linear;
using Microsoft.Extensions.Logging;

namespace Hen.Cli.Service;

/// <summary>
/// The options that <c>serve</c> and <c>worker</c> share: where the node listens, whom it joins and trusts.
/// </summary>
internal sealed class NodeFlags(Command command, bool isCoordinator)
{
    private const int DefaultPort = 4053;

    private readonly Option<string?> address = command.AddSetting(Settings.Text(
        "--cluster", "HOST:PORT", "The address by which other nodes reach this one. "
            + (isCoordinator ? $"[default: 127.0.0.1:{DefaultPort}]" : "[default: a free port]")));

    private readonly Option<string?> join = command.AddSetting(Settings.Text(
        "--join", "HOST:PORT", isCoordinator
            ? "With several coordinators: all of them, with commas, in the same order on each."
            : "The coordinator's --cluster address, or several with commas."));

    private readonly Option<int?> threads = command.AddSetting(Flags.Threads(least: isCoordinator ? 0 : 1));

    private readonly Option<string?> bind = command.AddSetting(Settings.Text(
        "--bind", "IP", "Listen for nodes on this address instead of the host of --cluster, such as 0.0.0.0."));

    private readonly Option<string?> tls = command.AddSetting(Settings.Text(
        "--tls", "DIR", "A folder with tls.crt, tls.key and ca.crt, for mutual TLS between nodes."));

    private readonly Option<bool> insecure = command.AddSetting(new Option<bool>("--insecure")
    {
        Description = "Allow addresses other than loopback without TLS or a token.",
    });

    private readonly Option<LogLevel?> logLevel = command.AddSetting(
        Flags.Choice<LogLevel>("--log-level", "How much is logged. [default: information]"));

    public bool IsInsecure(ParseResult parse) => parse.Setting(insecure);

    public LogLevel LogLevelIn(ParseResult parse) => parse.Setting(logLevel) ?? LogLevel.Information;

    public NodeSettings Read(ParseResult parse)
    {
        var seeds = parse.Addresses(join);
        if (!isCoordinator && seeds.Count == 0)
            throw new InputException(join.Name, "Name the coordinator to join, such as --join 127.0.0.1:4053.");
        var own = parse.Addresses(address) switch
        {
            [] => isCoordinator ? new NodeAddress("127.0.0.1", DefaultPort) : null,
            [var one] => one,
            _ => throw new InputException(address.Name, "A node has one address. List the coordinators in --join."),
        };
        if (isCoordinator && seeds.Count > 0 && !seeds.Contains(own))
            throw new InputException(join.Name, $"List every coordinator, this one ({own}) too.");

        var listenOn = parse.Setting(bind);
        if (listenOn is not null && !IPAddress.TryParse(listenOn, out _))
            throw new InputException(bind.Name, $"\"{listenOn}\" is not an IP address.");
        var certificates = ReadCertificates(parse);
        var outside = seeds.Append(own).Select(node => node?.Host).Append(listenOn)
            .FirstOrDefault(host => host is not null && !NodeAddress.IsLoopbackHost(host));
        if (outside is not null && certificates is null && !IsInsecure(parse))
        {
            throw new InputException(outside, "This is not a loopback address, so nodes must prove who they are. "
                + "Give --tls DIR, or --insecure on a network that you trust.");
        }

        // Nodes cannot call "every interface", so such a node goes by the machine's name.
        if (own is { Host: "0.0.0.0" or "[::]" })
            (listenOn, own) = (listenOn ?? own.Host, own with { Host = Dns.GetHostName().ToLowerInvariant() });

        // A node whose solvers cannot run would fail every job that it is given.
        var solvers = parse.Setting(threads) ?? Environment.ProcessorCount;
        if (solvers > 0)
            OrTools.Check();
        return new NodeSettings
        {
            Address = own ?? new NodeAddress(HostFacing(seeds[0]), 0),
            Bind = listenOn,
            IsCoordinator = isCoordinator,
            Threads = solvers,
            Seeds = seeds,
            Certificates = certificates,
            IsService = true,
        };
    }

    /// <summary>This machine's address on the way to a coordinator. Connecting a UDP socket sends nothing.</summary>
    private static string HostFacing(NodeAddress coordinator)
    {
        if (coordinator.IsLoopback)
            return coordinator.Host.StartsWith('[') ? coordinator.Host : "127.0.0.1";
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(coordinator.Host, coordinator.Port);
            return ((IPEndPoint)socket.LocalEndPoint!).Address.ToString();
        }
        catch (Exception fault) when (fault is SocketException or NotSupportedException)
        {
            throw new IOException(
                $"There is no way to {coordinator}: {fault.Message}. Check --join, or give --cluster.");
        }
    }

    private NodeCertificates? ReadCertificates(ParseResult parse)
    {
        if (parse.Setting(tls) is not { } folder)
            return null;
        try
        {
            return NodeCertificates.Load(folder);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(folder, $"The certificates cannot be used. {fault.Message}");
        }
    }
}
