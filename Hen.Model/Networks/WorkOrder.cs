using System.Globalization;

namespace Hen.Model.Networks;

/// <summary>Lists what turns today's network into another one, whose exchangers all have areas.</summary>
internal sealed class WorkOrder(Case plant, Network network)
{
    private readonly IReadOnlyList<PathStep>[] paths = Paths.Of(plant, network);

    public List<Change> Changes()
    {
        var changes = new List<Change>();
        foreach (var (exchanger, hardware) in network.Exchangers.Zip(Hardware.Of(plant, network)))
        {
            var (name, area, today) = (exchanger.Name, exchanger.Area!.Value, hardware.Today);
            if (today is null)
                Place(exchanger, ChangeKind.New, hardware.AreaCost(area), $"New {Words.Of(hardware.Type)} "
                    + $"{Noun(exchanger)} {name} of {Area(hardware.AreaToOrder(area))}{In(hardware.Shells)} between "
                    + Pair(exchanger));
            else if (hardware.IsMoved)
                Place(exchanger, ChangeKind.Moved, hardware.MoveCost, Pair(today) == Pair(exchanger)
                    ? $"Move {name}, still between {Pair(today)}"
                    : $"Move {name} from {Pair(today)} to {Pair(exchanger)}");
            if (today is not null && hardware.AddedArea(hardware.AreaToOrder(area)) is > 0 and var added)
                Add(name, ChangeKind.Enlarged, hardware.AreaCost(area), $"Add {Area(added)} to {name}, which has "
                    + $"{Area(hardware.FreeArea)}{In(today.Shells)} today"
                    + (hardware.Shells > hardware.FewestShells ? $", so that it has {hardware.Shells} shells" : ""));
        }
        changes.AddRange(Circuit.Of(plant, network).Select(ChangeOf).OfType<Change>());
        foreach (var today in plant.RemovedIn(network))
            Add(today.Name, ChangeKind.Removed, plant.AnnualRemovalCost, $"Remove {today.Name} between {Pair(today)}");
        foreach (var (stream, path, branches) in plant.Streams.Zip(paths, Paths.NewBranches(plant, network)))
        {
            var splits = string.Join(", and for ", path.SelectMany(step => step.Splits()).Select(split => string.Join(
                " beside ", split.Branches.Select(branch => Words.List(Names(branch).DefaultIfEmpty("a bypass"))))));
            if (branches > 0)
                Add(null, ChangeKind.Split, branches * plant.AnnualSplitCost,
                    $"{(branches == 1 ? "New branch" : $"{branches} new branches")} of {stream.Name}; for {splits}");
        }
        return [.. changes.OrderBy(change => change.Kind)];

        void Add(string? name, ChangeKind kind, double annual, string words) =>
            changes.Add(new(name, kind, annual / plant.Economics.Annuity, words) { AnnualCost = annual });

        void Place(Exchanger exchanger, ChangeKind kind, double annual, string words)
        {
            foreach (var (s, stream) in plant.Streams.Index().OrderBy(entry => entry.Item.Kind))
            {
                if (Whereabouts(paths[s], exchanger.Name) is { Length: > 0 } place)
                    words += $"; on {stream.Name} {place}";
            }
            Add(exchanger.Name, kind, annual, words);
        }
    }

    private Change? ChangeOf(Circuit circuit)
    {
        var offer = circuit.Offer;
        var (today, range) = (plant.InstalledToday(offer), $"{Degrees(circuit.Low)} to {Degrees(circuit.High)}");
        var added = circuit.Capacity - plant.CapacityToday(offer);
        if (today is not null && !(added > Tolerance.Rounding * circuit.Capacity))
            return null;
        var words = today is not null ? $"Add {Size(added)} to {circuit.Name}, which has {Size(today.Size())} today"
            : offer is HeatPump ? $"New heat pump {circuit.Name} of {Size(added)}, from {range}"
            : $"New loop {circuit.Name} from {range}" + (added > 0 ? $", with a tank of {Size(added)}" : "");
        var kind = today is null ? ChangeKind.New : ChangeKind.Enlarged;
        return new(null, kind, circuit.Cost / plant.Economics.Annuity, words)
        {
            Installation = circuit.Name,
            AnnualCost = circuit.Cost,
        };

        string Size(double capacity) => Words.Capacity(offer, capacity)
            + (circuit.Volume * capacity / circuit.Capacity is { } held ? $" ({Words.Volume(held)} m³ of water)" : "");

        string Degrees(double temperature) => Words.Temperature(temperature, plant.TemperatureUnit);
    }

    /// <summary>Where an exchanger stands, by its neighbours; empty if it has none on this path.</summary>
    private static string Whereabouts(IReadOnlyList<PathStep> path, string name)
    {
        var at = path.ToList().FindIndex(step => step.Exchangers().Contains(name));
        if (at < 0)
            return "";
        if (path[at].Branches.FirstOrDefault(branch => Names(branch).Contains(name)) is { } own)
        {
            var others = Names([path[at]]).Except(Names(own)).DefaultIfEmpty("a bypass");
            return $"in parallel with {Words.List(others)}, {Whereabouts(own, name)}".TrimEnd(',', ' ');
        }
        return at + 1 < path.Count ? $"before {Words.List(Names([path[at + 1]]))}"
            : at > 0 ? $"after {Words.List(Names([path[at - 1]]))}"
            : "";
    }

    private static IEnumerable<string> Names(IEnumerable<PathStep> path) => path.SelectMany(step => step.Exchangers());

    private string Pair(Exchanger exchanger) =>
        $"{Words.SideOf(plant, exchanger.Hot, Side.Hot)} and {Words.SideOf(plant, exchanger.Cold, Side.Cold)}";

    private static string In(int? shells) => shells > 1 ? $" in {shells} shells" : "";

    private static string Area(double area) =>
        $"{area.ToString("#,0.#########", CultureInfo.InvariantCulture)} m²";

    private string Noun(Exchanger exchanger) => plant.UtilityOf(exchanger)?.Kind switch
    {
        Side.Hot => "heater",
        Side.Cold => "cooler",
        _ => "exchanger",
    };
}
