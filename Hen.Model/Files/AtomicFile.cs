namespace Hen.Model.Files;

/// <summary>
/// Writes files whole or not at all: a reader never sees half of one, and a failure leaves the old one as it was.
/// A path that cannot be written is an <see cref="InputException"/>.
/// </summary>
public static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => Explained(path, () =>
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        var target = FollowLinks(path);
        var draft = DraftBeside(target);
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                write(file);
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Fails now if <see cref="Write"/> would fail later, and leaves nothing behind.</summary>
    public static void CheckWritable(string path) => Explained(path, () =>
    {
        if (IsDevice(path))
            return;
        var target = FollowLinks(path);
        if (File.Exists(target))
            new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        File.Create(DraftBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>
    /// Whether writing to a path would replace one of some other files, which need not exist yet. Only the file system
    /// knows which names it takes for one: it may ignore case, or show a folder in two places. So it is asked whether a
    /// new file that is named after this one also goes by the others' names.
    /// </summary>
    public static bool IsAmong(string path, IEnumerable<string> others)
    {
        var (target, names) = (FollowLinks(path), others.Select(FollowLinks).ToList());
        if (IsDevice(path) || names.Contains(target))
            return names.Contains(target);
        var mark = $".{Guid.NewGuid():N}"[..9];
        try
        {
            using var probe = File.Create(target + mark, 1, FileOptions.DeleteOnClose);
            return names.Any(name => File.Exists(name + mark));
        }
        catch (IOException)
        {
            // The name has no room for the mark.
            return names.Contains(target, StringComparer.OrdinalIgnoreCase);
        }
    }

    /// <summary>Such as /dev/null and /dev/stdout, which must be written to and never replaced.</summary>
    private static bool IsDevice(string path) =>
        File.Exists(path) && new[] { Path.GetFullPath(path), FollowLinks(path) }.Any(full =>
            full.StartsWith("/dev/", StringComparison.Ordinal)
                && !full.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>The file that a path stands for, through links to it or to any folder above it.</summary>
    private static string FollowLinks(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        return Path.GetDirectoryName(target.FullName) is { } folder
            ? Path.Combine(FollowLinks(folder), target.Name)
            : target.FullName;
    }

    private static string DraftBeside(string target) =>
        Path.Combine(Path.GetDirectoryName(target) ?? "", $".hen-{Guid.NewGuid():N}.tmp");

    private static void Explained(string path, Action action)
    {
        try
        {
            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                throw new InputException(path, "This is a folder. Name a file to write.");
            action();
        }
        catch (DirectoryNotFoundException)
        {
            throw new InputException(path, "The folder does not exist. Create it, or name another file.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(path, "You may not write here. Name another file.");
        }
        catch (Exception error) when (error is IOException || (error is ArgumentException && path.Length == 0))
        {
            throw new InputException(path, $"The file cannot be written. {error.Message}");
        }
    }
}
