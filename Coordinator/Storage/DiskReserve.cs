using System.Runtime.InteropServices;

namespace Hen.Coordinator.Storage;

/// <summary>
/// A file that keeps room on the database's disk. Even opening a database and deleting from it take some, so a piece
/// of the file is given up whenever the disk is too full for that.
/// </summary>
internal sealed class DiskReserve(string folder)
{
    private const long MostBytes = 16 << 20, PieceBytes = 1 << 20;

    /// <summary>
    /// New jobs must leave this much, in which those that run can store their checkpoints and results.
    /// </summary>
    private const long MostMarginBytes = 256 << 20;

    private readonly string path = Path.Combine(folder, "reserve");

    /// <summary>What new jobs may take; less than nothing once the disk counts as full.</summary>
    public long SpareBytes => Disk.Free - Math.Min(MostMarginBytes, Disk.Size / 10);

    private long Bytes => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>On Windows <see cref="DriveInfo"/> knows only drive letters, and refuses a share's path.</summary>
    private (long Free, long Size) Disk
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return GetDiskFreeSpaceExW($"{folder.TrimEnd('\\')}\\", out var free, out var size, 0)
                    ? (free, size)
                    : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
            }

            var drive = new DriveInfo(folder);
            return (drive.AvailableFreeSpace, drive.TotalSize);
        }
    }

    /// <summary>Brings the file to its size, as far as the disk has room to spare.</summary>
    public void Refill()
    {
        var missing = Math.Min(Math.Min(MostBytes, Disk.Size / 10) - Bytes, SpareBytes);
        if (missing <= 0)
            return;

        // Zeros would take no room on a disk that compresses.
        var filling = new byte[missing];
        Random.Shared.NextBytes(filling);
        try
        {
            File.AppendAllBytes(path, filling);
        }
        catch (IOException)
        {
            // Another program was quicker to the room.
        }
    }

    /// <summary>False if nothing was left to give.</summary>
    public bool GiveUpPiece()
    {
        if (Bytes == 0)
            return false;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write);
        file.SetLength(Math.Max(0, file.Length - PieceBytes));
        return true;
    }

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool GetDiskFreeSpaceExW(string folder, out long available, out long size, nint free);
}
