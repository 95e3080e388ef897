namespace Hen.Model.Files;

/// <summary>
/// Reads a network file, or the network in a result file, and checks that it fits its case. Throws one
/// <see cref="InputException"/> with every fault.
/// </summary>
public static class NetworkFile
{
    public static Network Read(string path, Case plant) => Parse(InputFile.Read(path), path, plant);

    public static Network Parse(ReadOnlySpan<byte> content, string sourceName, Case plant)
    {
        InputFile.RefuseIfTooLarge(content.Length, sourceName);
        var source = new JsonSource(content, sourceName);
        var (fields, path) = (source.Root("The network"), FieldPath.Root);
        if (fields.Has("streams") && !fields.Has("exchangers"))
            throw new InputException(
                sourceName, "This is a case, not a network. Name the case first, then the network.");
        if (fields.Names.Contains("network") || fields.Has("status"))
        {
            path = path["network"];
            fields = fields.Object("network", "The network")
                ?? throw new InputException(
                    sourceName, "This result holds no network. Use one from a run that found one.");
        }

        var network = NetworkReader.Read(fields, plant.IsFree ? Limits.Stages : plant.Stages);
        NetworkReader.Check(plant, network, path, source.Faults);
        source.Faults.ThrowIfAny();

        // Stages past the case's and past the last one in use are empty.
        var used = network.Exchangers.Max(exchanger => exchanger.Stage) ?? 0;
        var most = Math.Max(used, plant.Stages);
        return network.Stages > most ? network with { Stages = most } : network;
    }
}
