using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hen.Cli.Service;

/// <summary>Makes what a cluster needs to leave loopback.</summary>
internal static class SecretsCommand
{
    private const int AuthorityDays = 3650, NodeDays = 825;
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Readable = Private | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const UnixFileMode Passable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static Command Create()
    {
        var target = new Argument<string>("DIR") { Description = "A new folder." };
        var command = new Command("secrets", "Make a cluster's certificates, API token and database password.")
        {
            target,
        };
        command.SetAction(parse =>
        {
            var folder = parse.GetRequiredValue(target);
            if (Path.Exists(folder))
                throw new InputException(folder, "This exists already. Name a new folder.");
            Write(folder);
            Console.WriteLine(
                $"The secrets are in {folder}. The certificate lasts {NodeDays} days; ca.key can sign the next.");
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>
    /// Only its owner can enter the folder. What a container is given must be readable by the container's user.
    /// </summary>
    private static void Write(string folder)
    {
        using ECDsa authorityKey = NewKey(), nodeKey = NewKey();
        using var authority = Authority(authorityKey);
        using var node = Node(nodeKey, authority);
        Allow(Directory.CreateDirectory(folder).FullName, Private | UnixFileMode.UserExecute);
        try
        {
            Allow(Directory.CreateDirectory(Path.Combine(folder, "tls")).FullName, Readable | Passable);
            Put("token", RandomNumberGenerator.GetHexString(64, lowercase: true), Readable);
            Put("password", RandomNumberGenerator.GetHexString(64, lowercase: true), Private);
            Put("ca.key", $"{authorityKey.ExportPkcs8PrivateKeyPem()}\n", Private);
            Put("tls/ca.crt", $"{authority.ExportCertificatePem()}\n", Readable);
            Put("tls/tls.crt", $"{node.ExportCertificatePem()}\n", Readable);
            Put("tls/tls.key", $"{nodeKey.ExportPkcs8PrivateKeyPem()}\n", Readable);
        }
        catch
        {
            Directory.Delete(folder, recursive: true);
            throw;
        }

        void Put(string name, string text, UnixFileMode mode)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
            Allow(Path.Combine(folder, name), mode);
        }
    }

    private static void Allow(string path, UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, mode);
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    /// <summary>It starts a day early, for nodes whose clocks are behind.</summary>
    private static X509Certificate2 Authority(ECDsa key)
    {
        var request = new CertificateRequest("CN=HenCluster authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        var start = DateTimeOffset.UtcNow.AddDays(-1);
        return request.CreateSelfSigned(start, start.AddDays(AuthorityDays));
    }

    private static X509Certificate2 Node(ECDsa key, X509Certificate2 authority)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("hen");
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);
        names.AddIpAddress(IPAddress.IPv6Loopback);
        var request = new CertificateRequest("CN=HenCluster node", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions =
            {
                names.Build(),
                X509BasicConstraintsExtension.CreateForEndEntity(critical: true),
                new X509EnhancedKeyUsageExtension([new Oid(ServerUse), new Oid(ClientUse)], critical: false),
                X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false),
            },
        };
        var serial = RandomNumberGenerator.GetBytes(16);
        return request.Create(authority, authority.NotBefore, authority.NotBefore.AddDays(NodeDays), serial);
    }
}
