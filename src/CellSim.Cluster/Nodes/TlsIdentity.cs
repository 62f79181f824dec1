using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CellSim.Cluster.Nodes;

/// <summary>A node's certificate, and the authority whose certificates it accepts. Host names play no part.</summary>
internal sealed record TlsIdentity(X509Certificate2 Certificate, X509Certificate2 Authority)
{
    public const string AuthorityFile = "ca.pem";
    public const string CertificateFile = "node.pem";
    public const string KeyFile = "node.key";

    private const int YearsValid = 5;

    /// <summary>
    /// Writes a new authority and one certificate for all nodes. The authority's key is thrown away, so nobody can add
    /// another. Overwrites nothing.
    /// </summary>
    public static void Create(string folder)
    {
        (DateTimeOffset from, DateTimeOffset until) =
            (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(YearsValid));
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using ECDsa nodeKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var authorityRequest = new CertificateRequest(
            $"CN=CellSim cluster {RandomNumberGenerator.GetHexString(8)}", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        authorityRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using X509Certificate2 authority = authorityRequest.CreateSelfSigned(from, until);
        var nodeRequest = new CertificateRequest("CN=cellsim-node", nodeKey, HashAlgorithmName.SHA256);
        nodeRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        nodeRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        using X509Certificate2 node = nodeRequest.Create(authority, from, until, RandomNumberGenerator.GetBytes(16));

        Directory.CreateDirectory(folder);
        WriteNew(Path.Combine(folder, KeyFile), nodeKey.ExportPkcs8PrivateKeyPem(), isSecret: true);
        WriteNew(Path.Combine(folder, CertificateFile), node.ExportCertificatePem(), isSecret: false);
        WriteNew(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem(), isSecret: false);
    }

    /// <exception cref="IOException">A file is missing.</exception>
    /// <exception cref="CryptographicException">The files are no PEM, or don't belong together.</exception>
    public static TlsIdentity Load(string folder)
    {
        using var pem = X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

        // Windows uses a key for TLS only if it was loaded from PKCS #12.
        var identity = new TlsIdentity(
            X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null),
            X509Certificate2.CreateFromPem(File.ReadAllText(Path.Combine(folder, AuthorityFile))));
        return identity.Trusts(identity.Certificate)
            ? identity
            : throw new CryptographicException($"{CertificateFile} has expired, or is not issued by {AuthorityFile}.");
    }

    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }

    private static void WriteNew(string path, string text, bool isSecret)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isSecret && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(path, options);
        writer.WriteLine(text);
    }
}
