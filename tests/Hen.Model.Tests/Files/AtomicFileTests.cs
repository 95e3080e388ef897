namespace Hen.Model.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("hen-test-");

    private string Target => Path.Combine(folder.FullName, "result.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_failure_half_way_leaves_the_old_file_and_nothing_else()
    {
        AtomicFile.WriteText(Target, "old");

        var error = Assert.Throws<InputException>(() => AtomicFile.Write(Target, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("No space left on device");
        }));

        Assert.Contains("No space left", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.FullName))));
    }

    [Fact]
    public void Checking_finds_a_missing_folder_and_creates_nothing()
    {
        AtomicFile.CheckWritable(Target);

        Assert.Empty(folder.GetFileSystemInfos());
        Assert.Contains("folder does not exist",
            Assert.Throws<InputException>(() => AtomicFile.CheckWritable(Path.Combine(Target, "x"))).Message);
        Assert.Contains(
            "is a folder", Assert.Throws<InputException>(() => AtomicFile.CheckWritable(folder.FullName)).Message);
    }

    [Fact]
    public void A_link_stays_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link takes a privilege on Windows.");
        var link = File.CreateSymbolicLink(Path.Combine(folder.FullName, "latest.json"), "result.json").FullName;

        AtomicFile.WriteText(link, "new");

        Assert.Equal(("new", "result.json"), (File.ReadAllText(Target), new FileInfo(link).LinkTarget));
    }
}
