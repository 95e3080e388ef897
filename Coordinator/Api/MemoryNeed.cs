using System.IO.Compression;

namespace Hen.Coordinator.Api;

/// <summary>Estimates, in megabytes, of what a request's work takes.</summary>
internal static class MemoryNeed
{
    /// <summary>What a case or a table at the limits takes to read, besides its file.</summary>
    private const int MostToRead = 735;

    /// <summary>For the densest files, in which every few bytes are a stream's values in a period.</summary>
    private const int PerByteOfCase = 24, PerByteOfTable = 64;

    private const int PerPart = 1 << 19, PerPartInAPeriod = 1 << 10, Sample = 512;

    /// <summary>A network has about one and a half exchangers for each stream.</summary>
    private const double PartsPerStream = 2.5;

    public static int ToCopy(long bytes) => Megabytes(bytes);

    public static int ToRead(long bytes) => Math.Min(Megabytes(bytes * (double)PerByteOfCase), MostToRead);

    /// <summary>A workbook's length says little, so it counts as what it unpacks to.</summary>
    public static int ToImport(IEnumerable<byte[]> files) =>
        Math.Min(Megabytes(files.Sum(Unpacked) * PerByteOfTable), MostToRead);

    /// <summary>For rating a network and drawing it.</summary>
    /// <param name="parts">Its streams and exchangers.</param>
    public static int ToDraw(double parts, int periods) =>
        Megabytes(parts * (PerPart + ((double)periods * PerPartInAPeriod)));

    /// <summary>A flexible design also has a sample: a point for each period, or up to some hundreds.</summary>
    public static int ToDraw(JobStatus job) => ToDraw(
        job.Streams * PartsPerStream, job.Periods + (job.FlexibilityRound > 0 ? Math.Max(job.Periods, Sample) : 0));

    private static int Megabytes(double bytes) => (int)Math.Ceiling(bytes / (1 << 20));

    private static double Unpacked(byte[] file)
    {
        try
        {
            using var zip = file is [(byte)'P', (byte)'K', ..] ? new ZipArchive(new MemoryStream(file)) : null;
            return zip?.Entries.Sum(entry => (double)entry.Length) ?? file.Length;
        }
        catch (InvalidDataException)
        {
            // The importer will say what is wrong with it.
            return file.Length;
        }
    }
}
