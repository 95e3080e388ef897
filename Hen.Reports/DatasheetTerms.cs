namespace Hen.Reports;

/// <summary>One line of a datasheet.</summary>
/// <param name="Value">Text, a number, or null where the line does not apply.</param>
/// <param name="Format">How the number is printed, if not as an amount.</param>
internal sealed record DatasheetTerm<T>(
    string Name, string? Unit, Func<T, object?> Value, Func<double, string>? Format = null)
{
    public string? Text(T subject) => Value(subject) switch
    {
        null => null,
        double number => $"{Format?.Invoke(number) ?? Figures.Amount(number)} {Unit}".TrimEnd(),
        var other => $"{other}",
    };
}

/// <summary>What the datasheets of all that is bought say, alike in the report and the workbook.</summary>
internal sealed class DatasheetTerms(ReportData data)
{
    /// <summary>The numbers of the exchangers that have one.</summary>
    public int[] Units { get; } =
        [.. data.Result.Exchangers.Index().Where(unit => unit.Item.Datasheet is not null).Select(unit => unit.Index)];

    /// <summary>By an exchanger's number.</summary>
    public DatasheetTerm<int>[] OfUnit =>
    [
        new("Type", null, data.TypeOf),
        new("Shells in series", null, e => Of(e).Shells),
        new("Area", "m²", e => data.AreaToOrder(e), Figures.Unrounded),
        new("Area of one shell", "m²", e => Of(e).Shells > 1 ? data.AreaToOrder(e) / Of(e).Shells : null),
        new("Today's shells", null, e => Terms(e).Today is null ? null : Terms(e).FewestShells),
        new("Today's area", "m²", e => Terms(e).Today?.Area, Figures.Unrounded),
        new("Area to add", "m²", e => data.AreaToOrder(e) - Terms(e).Today?.Area, area => $"{area:#,0.#########}"),
        new("Governing period", null, e =>
            (Of(e).IsSample ? "a sample of the ranges of " : Of(e).IsCriticalPoint ? "a critical point of " : "")
            + Of(e).Period),
        new("Duty", "kW", e => Of(e).Duty),
        new("Mean difference", "K", e => Of(e).MeanDifference),
        new("F", null, e => Of(e).Correction, correction => Figures.Correction(correction)),
        new("U clean", "kW/(m² K)", e => Of(e).UClean),
        new("U fouled", "kW/(m² K)", e => Of(e).UFouled),

        // A measured coefficient stands in place of the films', and may be the better of the two.
        new("Fouling", "m² K/kW", e => Terms(e).U is null
            ? Regulation.Tidy((1 / Of(e).UFouled) - (1 / Of(e).UClean))
            : null),
        new("Area needed", "m²", e => Of(e).Duty / (Of(e).UFouled * Of(e).Correction * Of(e).MeanDifference)),
    ];

    public DatasheetTerm<DatasheetSide>[] OfSide =>
    [
        new("Fluid", null, side => side.Name),
        new("Inlet", data.Degrees, side => side.Inlet, Figures.Temperature),
        new("Outlet", data.Degrees, side => side.Outlet, Figures.Temperature),
        new("Heat capacity flow", "kW/K", side => side.HeatCapacityFlow),
        new("Latent duty", "kW", side => side.LatentDuty > 0 ? side.LatentDuty : null),
        new("Mass flow", "t/h", side => side.TonnesPerHour),
        new("Share of the stream", "%", side => 100 * side.Share),
    ];

    /// <summary>The heat pumps and loops that are new or enlarged.</summary>
    public CircuitFacts[] Circuits { get; } =
        Array.FindAll(data.Circuits, circuit => data.IsRun && (circuit.IsNew || circuit.Added is not null));

    public DatasheetTerm<CircuitFacts>[] OfCircuit =>
    [
        new("Type", null, one => one.Kind),
        .. Capacities("kW", isPump: true),
        .. Capacities("kWh", isPump: false),
        new("Water in the tank", "m³", one => one.Circuit.Volume, Words.Volume),
        new("Evaporator", data.Degrees, one => one.IsPump ? one.Circuit.Low : null, Figures.Temperature),
        new("Condenser", data.Degrees, one => one.IsPump ? one.Circuit.High : null, Figures.Temperature),
        new("Lift", "K", one => one.IsPump ? one.Circuit.High - one.Circuit.Low : null, Figures.Temperature),
        new("COP", null, one => one.Pump?.Cop, cop => $"{cop:F2}"),
        new("Hot", data.Degrees, one => one.IsPump ? null : one.Circuit.High, Figures.Temperature),
        new("Cold", data.Degrees, one => one.IsPump ? null : one.Circuit.Low, Figures.Temperature),
        new("Takes heat in", null, one => Exchangers(unit => unit.Cold == one.Name)),
        new("Gives heat in", null, one => Exchangers(unit => unit.Hot == one.Name)),
        new("Most heat taken", "kW", one => data.AllPoints.Max(point => one.Circuit.Taken(point.Duties))),
        new("Most heat given", "kW", one => data.AllPoints.Max(point => one.Circuit.Given(point.Duties))),
        new("Least heat given while it runs", "kW", one => !one.IsPump || !data.Varies ? null
            : data.AllPoints.Select(point => (double?)one.Circuit.Given(point.Duties)).Where(duty => duty > 0).Min()),
        new("Mean heat given", "kW", one => data.Varies ? one.MeanDuty : null),
        new("Most power drawn", "kW", one => one.Pump?.PeakDuty / one.Pump?.Cop),
        new("Electricity", "MWh a year", one => one.Pump?.MeanPower * data.Plant.Economics.MWhPerKilowatt),
        new("Most heat capacity flow", "kW/K", one => one.Loop?.PeakDuty / (one.Circuit.High - one.Circuit.Low)),
        new("Most stored", "kWh", one => one.HasTank ? one.Loop?.Swing : null),
    ];

    public Datasheet Of(int e)
    {
        var sheet = data.Result.Exchangers[e].Datasheet!;
        return sheet with
        {
            Hot = sheet.Hot with { Name = data.SideOf(e, Side.Hot) },
            Cold = sheet.Cold with { Name = data.SideOf(e, Side.Cold) },
        };
    }

    private static IEnumerable<DatasheetTerm<CircuitFacts>> Capacities(string unit, bool isPump)
    {
        DatasheetTerm<CircuitFacts> Term(string name, Func<CircuitFacts, double?> size) => new(
            name, unit, one => one.IsPump == isPump && size(one) is > 0 and { } kept ? Offer.ToOrder(kept) : null,
            kept => $"{kept:#,0.#}");
        return
        [
            Term("Capacity", one => one.Circuit.Capacity),
            Term("Capacity to add", one => one.IsNew ? null : one.Added),
        ];
    }

    private string Exchangers(Func<Exchanger, bool> isOwn) =>
        Words.List(data.Network.Exchangers.Where(isOwn).Select(unit => unit.Name));

    private Hardware Terms(int e) => data.Layout.Hardware[e];
}
