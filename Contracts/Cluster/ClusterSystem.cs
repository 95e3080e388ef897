using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using Akka.Serialization;
using Hen.Contracts.Wire;

namespace Hen.Contracts.Cluster;

/// <summary>Makes the actor system of a node.</summary>
public static class ClusterSystem
{
    private const string Name = "hen";

    /// <summary>Enough pool threads that a design loop at work never keeps a heartbeat waiting for one.</summary>
    private const int LeastPoolThreads = 16;

    /// <summary>Starts listening and starts to join; it does not wait for the cluster.</summary>
    /// <param name="more">Settings of the node's role, such as a coordinator's storage.</param>
    public static ActorSystem Start(NodeSettings node, Config? more = null)
    {
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, LeastPoolThreads), ports);

        var config = ConfigurationFactory.ParseString(SharedSettings() + OwnSettings(node));
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(more is null ? config : config.WithFallback(more)),
            SerializationSetup.Create(system =>
                [SerializerDetails.Create(Name, new WireSerializer(system, node.Wire), [typeof(IWireMessage)])]));
        if (node.Certificates is { } certificates)
            setup = setup.And(MutualTls(certificates));

        var system = ActorSystem.Create(Name, setup);
        var cluster = Akka.Cluster.Cluster.Get(system);
        var self = cluster.SelfAddress;
        var seeds = node.Seeds.Select(seed => new Address(self.Protocol, Name, seed.Host, seed.Port)).ToList();
        if (seeds.All(seed => seed == self))
            cluster.Join(self);
        else
            cluster.JoinSeedNodes(seeds);
        return system;
    }

    /// <summary>HOST:PORT, which is how a node is named to people.</summary>
    public static string NameOf(Address address) => $"{address.Host}:{address.Port}";

    private static DotNettySslSetup MutualTls(NodeCertificates certificates) => new(
        certificates.Own,
        suppressValidation: false,
        requireMutualAuthentication: true,
        customValidator: (peer, _, _, _, _) => certificates.Trusts(peer));

    private static string SharedSettings()
    {
        using var reader = new StreamReader(typeof(ClusterSystem).Assembly.GetManifestResourceStream("node.conf")!);
        return reader.ReadToEnd();
    }

    private static string OwnSettings(NodeSettings node)
    {
        List<string> roles = [];
        if (node.IsCoordinator)
            roles.Add(NodeSettings.CoordinatorRole);
        if (node.Store is not null)
            roles.Add(NodeSettings.StoreRole + node.Store);
        if (node.Threads > 0)
            roles.Add(NodeSettings.WorkerRole);

        var listenOn = (node.Bind ?? node.Address.Host).Trim('[', ']');

        // A coordinator that restarts while it is cut off must not start a second cluster.
        var quorum = node.IsCoordinator ? (node.Seeds.Count / 2) + 1 : 1;
        return $$"""
            akka.loglevel = {{(node.IsService ? "INFO" : "OFF")}}
            akka.scheduler.tick-duration = {{(node.IsService ? 50 : 10)}}ms
            # A region's first try to register comes too early, and a command's start waits for the second.
            akka.cluster.sharding.retry-interval = {{(node.IsService ? 200 : 20)}}ms
            akka.cluster.roles = [{{string.Join(", ", roles)}}]
            akka.cluster.role.{{NodeSettings.CoordinatorRole}}.min-nr-of-members = {{quorum}}
            akka.remote.dot-netty.tcp {
              hostname = "{{listenOn}}"
              # Akka looks up names in one family of addresses only.
              dns-use-ipv6 = {{(listenOn.Contains(':') && listenOn != "::" ? "on" : "off")}}
              public-hostname = "{{node.Address.Host}}"
              port = {{node.Address.Port}}
              enable-ssl = {{(node.Certificates is null ? "off" : "on")}}
            }
            """;
    }
}
