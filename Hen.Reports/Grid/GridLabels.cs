using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>A line of text in the grid diagram.</summary>
/// <param name="Width">The most that it has in any period.</param>
/// <param name="Varying">Null if it is the same in every period.</param>
internal sealed record GridLabel(string Text, double Width, string? Colour, Func<ReportPoint, string>? Varying = null)
{
    public bool IsBold { get; init; }
}

/// <summary>What the grid diagram says. The layout measures these labels, and the diagram draws them.</summary>
internal sealed class GridLabels(ReportData data, GridPiping piping)
{
    private const int MostStreamsAtAGlance = 10;

    private readonly string types = data.Units.Select(data.TypeOf).Distinct().ToList() switch
    {
        [] => "",
        [var only] => $" · All {only}",
        _ => " · Counter-current, unless in shells",
    };

    /// <summary>Remarks on exchangers by name, in place of what a retrofit does to them.</summary>
    public Func<string, string>? Remarks { get; init; }

    public static string Flow(Side kind, StreamState stream) => stream switch
    {
        { IsOff: true } => "off",
        { HasKinks: true } => $"{Duty(stream.Duty)}, {stream.Pieces.Count} segments",
        { Slope: 0 } => kind == Side.Hot ? "condenses" : "boils",
        _ => $"{Figures.Amount(1 / Math.Abs(stream.Slope))} kW/K",
    };

    public static string Duty(double duty) => $"{Figures.Amount(duty)} kW";

    public string RemarkOn(int e) => Remarks?.Invoke(data.Network.Exchangers[e].Name) ?? data.ChangeOf(e);

    public GridLabel Title() => Varying(Palette.Muted, point =>
        (data.Points.Count > 1 ? $"{point.Name} · " : "") + $"Temperatures in {data.Degrees}" + types
        + (data.IsRun && point.Targets.Pinch is { } pinch
            ? $" · Shaded above the pinch, {Figures.Temperature(pinch.Hot)} / {Figures.Temperature(pinch.Cold)}"
            : ""));

    /// <summary>The last of them stands below the stream's line.</summary>
    public GridLabel[] OfStream(int s)
    {
        if (piping.IsHeader(s))
            return OfHeader(piping.CircuitOf(s), piping.KindOf(s));
        var stream = data.Plant.Streams[s];
        return
        [
            .. Name(stream.Name, Palette.Of(stream.Kind)),
            Varying(Palette.Muted, point => Flow(stream.Kind, point.Streams[s]) + (stream.Soft ? ", soft" : "")),
        ];
    }

    /// <summary>A soft stream ends where the network leaves it.</summary>
    public GridLabel EndOf(int s, bool supply) => Varying(null, point =>
    {
        if (piping.IsHeader(s))
        {
            var side = piping.CircuitOf(s).Circuit.On(piping.KindOf(s));
            return $"{Figures.Temperature(supply ? side.Supply : side.Target)} {data.Degrees}";
        }
        var stream = point.Streams[s];
        var temperature = supply ? stream.Supply
            : data.Plant.Streams[s].Soft && data.IsRun
                ? stream.TemperatureAt(Model.Networks.NetworkLayout.Load(data.Layout.Routes[s], point.Duties))
            : stream.Target;
        return stream.IsOff ? "" : $"{Figures.Temperature(temperature)} {data.Degrees}";
    });

    /// <summary>From the top.</summary>
    public GridLabel[] OfExchanger(int e)
    {
        var (unit, utility) = (data.Network.Exchangers[e], data.Layout.Sides[e].Utility);
        var terms = data.Layout.Hardware[e];
        GridLabel?[] lines =
        [
            Fixed(RemarkOn(e), Palette.Change) with { IsBold = true },
            .. Name(utility is null ? unit.Name : $"{unit.Name} · {utility.Name}", null),
            !data.IsRun ? null : Varying(null, point =>
                point.Exchangers[e]?.Control == ExchangerControl.Shut ? "shut" : Duty(point.Duties[e])),
            unit.Area is null ? null : Fixed($"{data.Area(e, isPriced: false)} m²", Palette.Muted),
            Fixed(Figures.Shells(terms.Type, data.ShellsOf(e)) ?? "", Palette.Muted),
            terms.Today is { Locked: true } ? Fixed("locked", Palette.Muted) : null,
            Varying(Palette.Hot, point =>
                point.Running(e) is not null && point.Crossing?.Heat[e] is { } heat
                && Math.Abs(heat) > point.Duties[e] / 100
                    ? $"{(heat > 0 ? '↓' : '↑')} {Duty(Math.Abs(heat))}"
                    : ""),
        ];
        return [.. lines.OfType<GridLabel>().Where(line => line.Width > 0)];
    }

    /// <summary>In a large grid an exchanger's name is repeated at its cold side, which may be a page away.</summary>
    public GridLabel? AtColdSide(int e) =>
        data.Plant.Streams.Count > MostStreamsAtAGlance && data.Layout.Sides[e] is { Utility: null, Cold: >= 0 }
            ? Fixed(data.Network.Exchangers[e].Name, Palette.Muted)
            : null;

    /// <summary>The temperature after a node, and in brackets that inside an exchanger whose bypass rejoins.</summary>
    public GridLabel[] After(GridPipe pipe)
    {
        if (!data.IsRun || pipe.From is not { Kind: not NodeKind.Parting } node)
            return [];

        // The stream's end says the one, and in a stage the mixing says the other.
        var isSaid = pipe.To is null || (pipe.To.Kind == NodeKind.Mixing && !data.Layout.IsFree);
        double? Exit(ReportPoint point) => node.Kind != NodeKind.Exchanger ? null
            : piping.IsHot(node.Stream) ? point.Exchangers[node.Exchanger]?.HotExit
            : point.Exchangers[node.Exchanger]?.ColdExit;
        GridLabel[] lines =
        [
            Varying(null, point =>
                !isSaid && TemperatureIn(pipe, point) is { } temperature ? Figures.Temperature(temperature) : ""),
            Varying(Palette.Muted, point =>
                Exit(point) is { } exit && Math.Abs(exit - TemperatureIn(pipe, point) ?? 0) >= PinchCrossing.Resolution
                    ? $"({Figures.Temperature(exit)})"
                    : ""),
        ];
        return Array.FindAll(lines, line => line.Width > 0);
    }

    /// <summary>A branch's share of the flow that its split parts.</summary>
    public GridLabel ShareOf(GridPipe pipe) => Varying(Palette.Of(data.Plant.Streams[pipe.Stream].Kind), point =>
        data.IsRun && !point.Streams[pipe.Stream].IsOff
            ? Figures.FlowShare(point.Fractions[pipe.From!.Step.FirstFraction + pipe.Place[^2]])
            : "");

    /// <summary>Null where the stream is off.</summary>
    public double? TemperatureIn(GridPipe pipe, ReportPoint point) => pipe.From switch
    {
        _ when point.Streams[pipe.Stream].IsOff => null,
        null => point.Streams[pipe.Stream].Supply,
        { Kind: NodeKind.Parting } node => PassageOf(node, point).Inlet,
        var node => PassageOf(node, point).Outlet,
    };

    private static GridLabel Fixed(string text, string? colour) => new(text, Svg.WidthOf(text), colour);

    private static IEnumerable<GridLabel> Name(string name, string? colour) =>
        Svg.Wrap(name).Select(line => new GridLabel(line, 1.05 * Svg.WidthOf(line), colour) { IsBold = true });

    /// <summary>The upper header names the heat pump or loop, and each says what it does in the period.</summary>
    private GridLabel[] OfHeader(CircuitFacts facts, Side side)
    {
        var (circuit, ink) = (facts.Circuit, Palette.Of(facts.Circuit.Offer));
        var role = !facts.IsPump ? "" : side == Side.Hot ? "condenser " : "evaporator ";
        var remark = data.Plant.Existing is null ? ""
            : facts.IsNew ? "new"
            : facts.Added is { } added ? $"+{Words.Capacity(circuit.Offer, added)}" : "";
        GridLabel[] lines = side == Side.Cold
            ?
            [
                Fixed(remark, Palette.Change) with { IsBold = true }, .. Name(facts.Name, ink),
                .. facts.Description.Split(", ").Select(words => Fixed(words, Palette.Muted)),
                Fixed(facts.Cop is { } cop ? $"COP {cop}" : "", Palette.Muted),
                Varying(Palette.Cold, point => role + (data.IsRun ? $"takes {Duty(circuit.Taken(point.Duties))}" : "")),
            ]
            :
            [
                Varying(Palette.Muted, point =>
                    facts.IsPump && data.IsRun ? $"draws {Duty(circuit.Power(point.Duties))}"
                    : point.LevelOf(facts) is { } level ? $"ends with {Held(level)} kWh" : ""),
                Varying(Palette.Hot, point => role + (data.IsRun ? $"gives {Duty(circuit.Given(point.Duties))}" : "")),
            ];
        return [.. lines[..^1].Where(line => line.Width > 0), lines[^1]];

        // To the digits of the capacity, so that an empty tank reads as empty.
        string Held(double level) => Figures.Amount(Math.Round(level, Figures.Decimals(circuit.Capacity)));
    }

    private Passage PassageOf(GridNode node, ReportPoint point) => node.Kind == NodeKind.Exchanger
        ? (piping.IsHot(node.Stream) ? point.Passages.Hot : point.Passages.Cold)[node.Exchanger]
        : point.Passages.Splits[node.Step.FirstFraction];

    private GridLabel Varying(string? colour, Func<ReportPoint, string> text) =>
        new("", data.Points.Max(point => Svg.WidthOf(text(point))), colour, text);
}
