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

/// <summary>What the datasheet of an exchanger that is bought says, alike in the report and the workbook.</summary>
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
        new("Governing period", null, e => (Of(e).IsCriticalPoint ? "a critical point of " : "") + Of(e).Period),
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

    public Datasheet Of(int e) => data.Result.Exchangers[e].Datasheet!;

    private Hardware Terms(int e) => data.Layout.Hardware[e];
}
