using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>Reads today's network, and finds the areas of exchangers from what was measured on them.</summary>
internal sealed class ExistingBuilder(Import import, OfferBuilder offers)
{
    /// <summary>Relative difference between measurements that is worth a line.</summary>
    private const double Notable = 0.1;

    private static readonly Side[] BothSides = [Side.Hot, Side.Cold];

    private readonly ImportLog log = import.Log;
    private readonly List<ListedExchanger> listed = [];

    public Cell CellOf(int index, Role role) => listed[index].Row.CellOf(role);

    public Case AddTo(Case plant)
    {
        var faults = log.DesignFaults.Count;
        foreach (var block in import.Of(BlockKind.Matches))
            Read(plant, block);
        var installed = listed.Count == 0
            ? []
            : offers.Installed(plant, [.. listed.SelectMany(exchanger => BothSides.Select(exchanger.On))]);
        if (listed.Count == 0 || log.DesignFaults.Count > faults)
            return plant;

        // Of the ways to read one order for both sides, the first that could run with its utilities last is taken.
        var order = new PathOrder(import, plant, listed);
        var measured = listed.ConvertAll(exchanger => exchanger.Duty);
        Dictionary<(ListedExchanger, Side), Passage> Run(Dictionary<ProcessStream, List<Step>> paths)
        {
            foreach (var (exchanger, duty) in listed.Zip(measured))
                exchanger.Duty = duty;
            return Passages(plant, paths);
        }
        var paths = PathOrder.Readings.Select(order.Paths).MinBy(candidate => (
            Run(candidate) is var run ? listed.Count(exchanger => ProfileOf(run, exchanger)?.Approach() <= 0) : 0,
            candidate.Values.Count(path => path.SkipLast(1).Any(step => step.Exchangers.All(order.IsUtility)))))!;
        if (order.IsGuessed)
            log.Assume("From supply to target, " + Words.List(paths.Where(path => path.Value.Count > 1).Select(path =>
                $"{path.Key.Name} passes {string.Join(" then ", path.Value.Select(step =>
                    string.Join(" beside ", step.Exchangers.Select(exchanger => exchanger.Row.Name))))}"))
                + ".", "If not, add the columns \"hot order\" and \"cold order\".");

        var passages = Run(paths);
        foreach (var (stream, path) in paths)
        {
            var (sum, whole) = (path.SelectMany(step => step.Exchangers).Sum(one => one.Duty), stream.State().Duty);
            if (sum > whole * (1 + Notable))
                log.Assume($"The exchangers on {stream.Name} carry {Words.Number(sum.Value)} kW, and the stream table "
                    + $"gives it only {Words.Number(whole)} kW.", "Check that both are of the same day.");
        }
        var sized = listed.ConvertAll(exchanger => Sized(plant, exchanger, ProfileOf(passages, exchanger), order));
        NoteOpenTypes(plant, sized);
        var steps = paths.ToDictionary(
            path => path.Key.Name,
            path => (IReadOnlyList<PathStep>)[.. path.Value.SelectMany(step => step.ToPath())]);
        return plant with
        {
            Existing = new(null, sized)
            {
                Paths = steps,
                HeatPumps = installed.OfType<InstalledPump>().ToList() is [_, ..] pumps ? pumps : null,
                Loops = installed.OfType<InstalledLoop>().ToList() is [_, ..] loops ? loops : null,
            },
        };
    }

    /// <summary>What is bought tomorrow says little of how today's exchangers are built.</summary>
    private void NoteOpenTypes(Case plant, List<Exchanger> exchangers)
    {
        var sized = exchangers.FindAll(one => one.Area is not null);
        ExchangerType TypeOf(Exchanger one) => one.Type ?? plant.LawOf(one.Hot, one.Cold).Type;
        foreach (var same in sized.Where(one => one.Type is null
            && (one.Shells is not null || TypeOf(one) == ExchangerType.ShellAndTube)).GroupBy(TypeOf))
            log.Assume($"The type of {Words.List(same.Select(one => one.Name))} is {Words.Of(same.Key)}, as that of "
                + "new exchangers is.", "A column \"type\" or \"tube passes\" says otherwise.");
        if (sized.FindAll(one => one.Shells is null && TypeOf(one) == ExchangerType.ShellAndTube) is [_, ..] single)
            log.Assume($"There is one shell in {Words.List(single.Select(one => one.Name))}.",
                "A column \"shells in series\" says otherwise.");
    }

    private void Read(Case plant, Block block)
    {
        var layout = new RowLayout(block, block.Columns, import.Values);
        var rows = block.Rows.FindAll(entry => !Sides.IsRule(block, entry.Title));
        if (rows is [var (top, title), ..]
            && !Vocabulary.Mentions($"{title}{block.Sheet.Title}", "exist today current"))
            log.Assume(
                $"{block.Sheet.Label}: the exchangers from {top.First.Address} on are today's, and a design is a "
                + "retrofit.", "For a new plant, leave them out.");
        foreach (var (row, _) in rows.Take(Limits.Exchangers))
        {
            var (hot, cold) =
                (Sides.Named(import, plant, block, row, Side.Hot), Sides.Named(import, plant, block, row, Side.Cold));
            var own = new StreamRow(layout, row) { Name = block.Names?.Take(row) ?? $"E{listed.Count + 1}" };
            if (!own.Has(Role.Hot) || !own.Has(Role.Cold))
                log.Fault(
                    own.CellOf(own.Has(Role.Hot) ? Role.Cold : Role.Hot), $"{Words.Excerpt(own.Name)} needs a stream "
                    + "or utility on each side. Fill it in.");
            else if (hot is not null && cold is not null)
                listed.Add(new(own, hot, cold));
        }
    }

    private static ExchangerProfile? ProfileOf(
        Dictionary<(ListedExchanger, Side), Passage> passages, ListedExchanger one) =>
        passages.TryGetValue((one, Side.Hot), out var hot) && passages.TryGetValue((one, Side.Cold), out var cold)
            ? new(hot, cold)
            : null;

    /// <summary>
    /// Each duty that is found lets the walk along two streams go further, until none is left to find.
    /// </summary>
    private Dictionary<(ListedExchanger, Side),
        Passage> Passages(Case plant, Dictionary<ProcessStream, List<Step>> paths)
    {
        var passages = new Dictionary<(ListedExchanger, Side), Passage>();
        for (var known = -1; known != (known = listed.Count(exchanger => exchanger.Duty is not null));)
        {
            foreach (var (stream, path) in paths)
                Walk(stream, path, passages);
        }
        foreach (var (exchanger, side) in listed.SelectMany(exchanger => BothSides.Select(side => (exchanger, side))))
        {
            var (inlet, outlet) = (exchanger.Inlet(side), exchanger.Outlet(side));
            var state = plant.Streams.FirstOrDefault(stream => stream.Name == exchanger.On(side))?.State();
            if ((plant.Utilities.FirstOrDefault(utility => utility.Name == exchanger.On(side))
                ?? plant.OfferNamed(exchanger.On(side))?.BestSide(side)) is { } own)
                passages[(exchanger, side)] =
                    Passage.Of((own with { Supply = inlet ?? own.Supply, Target = outlet ?? own.Target })
                        .State(plant.TemperatureUnit));
            else if (state is { HasKinks: false } straight && inlet is { } from && outlet is { } to)
                passages[(exchanger, side)] = new(new(from, to, 1, straight.H) { Fouling = straight.Fouling }, 0, 1, 1);
        }
        return passages;
    }

    private static void Walk(
        ProcessStream stream, List<Step> path, Dictionary<(ListedExchanger, Side), Passage> passages)
    {
        var (state, side) = (stream.State(), stream.Kind);

        // Where the stream condenses or boils, a temperature does not tell how far it has come.
        double? HeatAt(double? temperature) => temperature is not { } at || state.Pieces.Any(piece =>
            piece.Supply == piece.Target && Math.Abs(at - piece.Supply) <= CellValues.SameTemperature)
            ? null
            : !state.HasKinks ? (at - state.Supply) / state.Slope
            : state.HeatWithin(Math.Max(0, side == Side.Hot ? state.Supply - at : at - state.Supply));

        double? heat = 0;
        foreach (var step in path)
        {
            if (step.Branches is [[var only]])
                only.Duty ??= HeatAt(only.Outlet(side)) - (HeatAt(only.Inlet(side)) ?? heat);
            var total = step.Exchangers.All(one => one.Duty is not null) ? step.Exchangers.Sum(one => one.Duty) : null;
            heat ??= HeatAt(step.Branches[0][0].Inlet(side)) ?? (step == path[^1] ? state.Duty - total : null);
            foreach (var branch in heat is null || total is not > 0 ? [] : step.Branches)
            {
                // Branches whose outlets were not measured are taken to mix at one temperature.
                var (duty, at) = (branch.Sum(one => one.Duty!.Value), heat!.Value);
                var flow = step.Branches.Count == 1 ? 1
                    : duty / ((HeatAt(branch[^1].Outlet(side)) - at) ?? total!.Value);
                foreach (var exchanger in branch)
                    passages[(exchanger, side)] =
                        new(state, at, at += flow > 0 ? exchanger.Duty!.Value / flow : 0, flow);
            }
            heat = heat + total ?? (step.Branches is [[.., var last]] ? HeatAt(last.Outlet(side)) : null);
        }
    }

    /// <summary>The coefficient is kept with the area, so that their product is the table's in every period.</summary>
    private Exchanger WithConductance(Case plant, StreamRow row, Exchanger exchanger, double conductance)
    {
        (double Film, double Fouling) Surface(string name) =>
            plant.Streams.FirstOrDefault(stream => stream.Name == name) is { } stream
                ? (stream.H ?? double.NaN, stream.Fouling)
                : plant.OfferNamed(name) is { } offer ? (offer.H, 0)
                : plant.Utilities.Where(one => one.Name == name).Select(one => (one.H, one.Fouling)).First();
        var (hot, cold) = (Surface(exchanger.Hot), Surface(exchanger.Cold));
        var u = exchanger.U ?? conductance / exchanger.Area
            ?? 1 / ((1 / hot.Film) + (1 / cold.Film) + (exchanger.Fouling ?? hot.Fouling + cold.Fouling));
        if (double.IsNaN(u + conductance))
            log.Fault(row.CellOf(Role.Ua), $"The area of {Words.Excerpt(row.Name)} follows from its UA only with a "
                + "coefficient. Add a column \"U\", or give --film-coefficient.", new("--film-coefficient"));
        else if (Math.Abs((u * exchanger.Area) - conductance ?? 0) > CellValues.Agreement * conductance)
            log.Fault(row.CellOf(Role.Ua), "This is not the row's U times its area. Correct one of the three.");
        else if (exchanger is { Area: null, U: null })
            log.Assume(
                $"{Words.Excerpt(row.Name)} has {conductance / u:0.##} m², as its UA and the film coefficients give.");
        return exchanger with { U = CellValues.Tidy(u), Area = exchanger.Area ?? CellValues.Tidy(conductance / u) };
    }

    private Exchanger Sized(Case plant, ListedExchanger listing, ExchangerProfile? profile, PathOrder order)
    {
        var (row, name, duty) = (listing.Row, Words.Excerpt(listing.Row.Name), listing.Duty);
        var exchanger = listing.AsListed(log);
        if (row[Role.Ua] is { } conductance)
            exchanger = WithConductance(plant, row, exchanger, conductance);
        var hardware = new Hardware(plant, exchanger.Hot, exchanger.Cold, exchanger);
        var needed = duty * profile?.In(hardware).AreaPerKilowatt(plant.MeanTemperatureDifference);
        var flow = hardware.Type == ExchangerType.CounterCurrent ? "counter-current flow"
            : hardware.Shells == 1 ? "one 1-2 shell" : $"{hardware.Shells} shells in series";
        if (exchanger.Area is { } area)
        {
            if (double.IsFinite(needed ?? double.NaN) && Math.Abs(needed!.Value - area) > Notable * area)
                log.Assume($"{name} counts with its {Words.Number(area)} m², though its measured duty needs "
                    + $"{needed:0.#} m².", "If it is fouled, add a column \"U\" with its measured coefficient.");
            return exchanger;
        }
        if (duty is null && order.IsUtility(listing))
            log.Assume($"{name} has no area and no duty, and so is large enough for any.");
        else if (needed is null)
            log.Fault(row.CellOf(Role.Area), $"The area of {name} does not follow from the table. Fill it in, or give "
                + "its duty and either its temperatures or the duties of the exchangers before it.");
        else if (double.IsNaN(needed.Value))
            log.Fault(row.CellOf(Role.Area), $"The area of {name} follows only with film coefficients. Add them, or a "
                + "column \"U\", or give --film-coefficient.", new("--film-coefficient"));
        else if (double.IsInfinity(needed.Value) || duty < 0)
            log.Fault(row.CellOf(Role.Duty), $"{name} cannot carry {Words.Number(duty!.Value)} kW in {flow}: it would "
                + $"take {exchanger.Hot} from {Course(profile!.Value.Hot)} and {exchanger.Cold} from "
                + $"{Course(profile.Value.Cold)}. Check the duties, the temperatures and the order.");
        else
            log.Assume(
                $"{name} has {needed:0.##} m², as its {Words.Number(duty!.Value)} kW need in {flow} "
                + $"with {(exchanger.U is null ? "the film coefficients" : "its U")}"
                + (plant.Periods.Count > 1 ? ", and with the streams as they are first listed." : "."));
        return exchanger with { Area = double.IsFinite(needed ?? double.NaN) ? CellValues.Tidy(needed!.Value) : null };

        string Course(Passage passage) =>
            $"{passage.Inlet:0.#} to {passage.Outlet:0.#} {plant.TemperatureUnit.Symbol()}";
    }
}
