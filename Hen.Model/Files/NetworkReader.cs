using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>Turns JSON into a network, and checks it against its case.</summary>
internal static class NetworkReader
{
    public static Network Read(JsonFields fields, int defaultStages)
    {
        fields.Allow("network");
        fields.Require("exchangers", "a list of exchangers, each with \"name\", \"hot\" and \"cold\"");
        var stages = fields.Integer("stages") ?? defaultStages;
        var exchangers = fields.List("exchangers", "Exchanger", Limits.Exchangers, ReadExchanger);
        Network network = fields.Object("paths", "\"paths\"") is { } paths
            ? new(null, exchangers) { Paths = paths.Names.ToDictionary(name => name, name => ReadPath(paths, name)) }
            : new(stages, exchangers);
        return network.With(
        [
            .. fields.List("heatPumps", "Heat pump", Limits.HeatPumps, OfferReader.InstalledPump),
            .. fields.List("loops", "Loop", Limits.Loops, OfferReader.InstalledLoop),
        ]);
    }

    /// <param name="root">Where the network stands in its file.</param>
    public static void Check(Case plant, Network network, FieldPath root, FaultList faults)
    {
        CheckValues(plant, network, root, faults);
        foreach (var (field, message) in NetworkRules.Faults(plant, network, root))
            faults.Add(field, message);
    }

    /// <summary>Today's network is a fact, so what the case asks of a design does not bind it.</summary>
    public static void CheckExisting(Case plant, Network network, FieldPath root, FaultList faults)
    {
        CheckValues(plant, network, root, faults);
        foreach (var (field, message) in NetworkRules.PipingFaults(plant.WithoutDesignRules(), network, root))
            faults.Add(field, message);
        foreach (var (index, unit) in network.Exchangers.Index())
        {
            if (unit.Locked && plant.Forbidden.Contains(new(unit.Hot, unit.Cold)))
                faults.Add(root["exchangers"][index]["locked"], $"{Words.Excerpt(unit.Name)} is locked, but its match "
                    + "is forbidden. Unlock it, or allow the match.");
        }
    }

    public static ExchangerType? ReadType(JsonFields fields) => fields.Choice<ExchangerType>(
        "type", Words.Of(ExchangerType.CounterCurrent), Words.Of(ExchangerType.ShellAndTube));

    private static void CheckValues(Case plant, Network network, FieldPath root, FaultList faults)
    {
        var values = new ValueRules(plant.TemperatureUnit, faults);
        values.Between(root["stages"], "The network", network.Stages, 1, Limits.Stages);
        var names = new HashSet<string>();
        foreach (var (index, exchanger) in network.Exchangers.Index())
        {
            var place = root["exchangers"][index];
            values.Name(place["name"], exchanger.Name, "unit", names);
            values.Between(place["area"], Words.Excerpt(exchanger.Name), exchanger.Area, 0, Limits.Largest);
            values.Positive(place["u"], Words.Excerpt(exchanger.Name), exchanger.U, Limits.Largest);
            values.Between(place["shells"], Words.Excerpt(exchanger.Name), exchanger.Shells, 1, Limits.Shells);
            values.Between(place["fouling"], Words.Excerpt(exchanger.Name), exchanger.Fouling, 0, Limits.Largest);
        }
    }

    private static Exchanger ReadExchanger(JsonFields unit) => new(
        unit.Named("Exchanger", "exchanger"),
        unit.Text("hot", "a hot stream or utility"),
        unit.Text("cold", "a cold stream or utility"),
        unit.Integer("stage"),
        unit.Number("area") is { } area and not double.NaN ? area : null)
    {
        U = unit.Number("u") is { } u and not double.NaN ? u : null,
        Shells = unit.Integer("shells"),
        Type = ReadType(unit),
        Fouling = unit.Number("fouling") is { } fouling and not double.NaN ? fouling : null,
        Locked = unit.Flag("locked") ?? false,
    };

    private static IReadOnlyList<PathStep> ReadPath(JsonFields paths, string stream)
    {
        try
        {
            return paths.Array(stream) is { } steps ? [.. steps.EnumerateArray().Select(PathStepConverter.StepOf)] : [];
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            paths.Fault(stream, $"The path of {Words.Excerpt(stream)} has a step that is neither an exchanger's name "
                + "nor a split. A split is a list of branches, and each branch a list: "
                + "[\"E1\", [[\"E2\"], [\"E3\"]]].");
            return [];
        }
    }
}
