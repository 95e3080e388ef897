namespace Hen.Model.Files;

/// <summary>The files that are built into an assembly.</summary>
internal static class Resources
{
    public static string Text(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is missing from the build."));
        return reader.ReadToEnd();
    }
}
