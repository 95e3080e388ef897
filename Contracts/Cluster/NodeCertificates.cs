using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hen.Contracts.Cluster;

/// <summary>A node's own certificate, and those that its peers' certificates must be signed by.</summary>
public sealed class NodeCertificates
{
    private readonly X509Certificate2Collection authorities = [];

    private NodeCertificates(X509Certificate2 own) => Own = own;

    public X509Certificate2 Own { get; }

    /// <summary>All of tls.crt: the node's certificate, and any intermediate authorities after it.</summary>
    public X509Certificate2Collection Chain { get; } = [];

    /// <summary>
    /// Reads tls.crt, tls.key and ca.crt, the layout of a Kubernetes TLS secret. Without ca.crt, only peers that hold
    /// the same self-signed certificate are trusted.
    /// </summary>
    /// <exception cref="CryptographicException">A file is damaged, or peers would refuse the certificate.</exception>
    public static NodeCertificates Load(string folder)
    {
        var certificate = Path.Combine(folder, "tls.crt");
        var authority = Path.Combine(folder, "ca.crt");
        using var pair = X509Certificate2.CreateFromPemFile(certificate, Path.Combine(folder, "tls.key"));

        // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
        var loaded = new NodeCertificates(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null));
        loaded.Chain.ImportFromPemFile(certificate);
        if (File.Exists(authority))
            loaded.authorities.ImportFromPemFile(authority);
        else
            loaded.authorities.Add(loaded.Own);
        return loaded.Trusts(loaded.Own)
            ? loaded
            : throw new CryptographicException("tls.crt has expired, or it is not signed by ca.crt.");
    }

    /// <summary>
    /// Akka sends a peer's certificate without its chain, so the way to an authority leads through this node's own.
    /// </summary>
    internal bool Trusts(X509Certificate2? peer)
    {
        if (peer is null)
            return false;
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.ExtraStore.AddRange(Chain);

        // An authority of ca.crt need not be a root, so the chain may end anywhere beyond it.
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        return chain.Build(peer) && chain.ChainElements.Any(link =>
            authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(link.Certificate.RawData)));
    }
}
