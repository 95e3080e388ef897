using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hen.Engine.Tests;

public sealed class SecretsTests : IDisposable
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task The_secrets_pass_OpenSSL_are_private_and_are_never_overwritten()
    {
        var folder = await sandbox.MakeSecretsAsync();
        var token = File.ReadAllText($"{folder}/token");

        var again = await sandbox.HenAsync("secrets", folder);

        Assert.Equal((2, token, 64), (again.ExitCode, File.ReadAllText($"{folder}/token"), token.Length));
        if (!OperatingSystem.IsWindows())
            Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(folder));
        foreach (var purpose in new[] { "sslserver", "sslclient" })
        {
            await ChildProcess.RunAsync(
                Programs.Need("openssl"), "verify", "-x509_strict", "-purpose", purpose, "-verify_ip", "127.0.0.1",
                "-CAfile", $"{folder}/tls/ca.crt", $"{folder}/tls/tls.crt");
        }
    }

    [Fact]
    public async Task Nodes_and_clients_trust_a_certificate_that_comes_with_its_intermediate_authority()
    {
        var root = Issue("root", null);
        var middle = Issue("middle", root);
        var server = new Server(sandbox, 0, "--tls", Folder(Issue("node", middle), middle, root));
        var url = $"https://127.0.0.1:{ChildProcess.FreePort()}";
        await server.StartAsync();

        server.StartWorker("--tls", Folder(Issue("node", middle), middle, root), "--urls", url);

        await server.Api.UntilThreadsAsync(1);
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy } });
        Assert.Equal("alive\n", await client.GetStringAsync($"{url}/healthz", Token));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_what_the_authority_signed_is_trusted_whether_it_is_a_root_or_not(bool isRoot)
    {
        var root = Issue("root", null);
        var middle = Issue("middle", root);
        var namesake = Issue("middle", Issue("root", null));

        var ours = NodeCertificates.Load(Folder(Issue("node", middle), middle, isRoot ? root : middle));

        Assert.True(ours.Trusts(Issue("node", middle)));
        Assert.Equal(isRoot, ours.Trusts(Issue("node", root)));
        Assert.False(ours.Trusts(Issue("node", namesake)));
        Assert.False(ours.Trusts(Issue("node", null)));
        Assert.False(ours.Trusts(Issue("node", middle, endsInDays: -1)));
        Assert.False(ours.Trusts(Issue("node", ours.Own)));
        Assert.Throws<CryptographicException>(
            () => NodeCertificates.Load(Folder(Issue("node", namesake), namesake, isRoot ? root : middle)));
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, int endsInDays = 1)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(name != "node", false, 0, true));
        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        return request.Create(
            issuer?.SubjectName ?? request.SubjectName, signer, Now.AddDays(-2), Now.AddDays(endsInDays),
            RandomNumberGenerator.GetBytes(8)).CopyWithPrivateKey(key);
    }

    /// <summary>As cert-manager writes a secret.</summary>
    private string Folder(X509Certificate2 node, X509Certificate2 middle, X509Certificate2 authority)
    {
        var folder = Directory.CreateDirectory(sandbox.PathOf($"{Guid.NewGuid():N}")).FullName;
        File.WriteAllLines($"{folder}/tls.crt", [node.ExportCertificatePem(), middle.ExportCertificatePem()]);
        File.WriteAllText($"{folder}/tls.key", node.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        File.WriteAllText($"{folder}/ca.crt", authority.ExportCertificatePem());
        return folder;
    }
}
