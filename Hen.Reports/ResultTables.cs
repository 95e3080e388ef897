using Hen.Reports.Grid;

namespace Hen.Reports;

/// <summary>A result as tables for a spreadsheet. Areas are rounded up, and all else has every digit.</summary>
internal static class ResultTables
{
    public static IEnumerable<Worksheet> All(ReportData data) => new[]
    {
        Exchangers(data), Periods(data), Summary(data), Utilities(data),
        data.Result.Changes.Count > 0 ? Changes(data) : null,
        data.Result.Alternatives.Count > 0 ? Alternatives(data) : null,
    }.OfType<Worksheet>();

    public static Worksheet Exchangers(ReportData data)
    {
        var (units, summaries, piping) = (data.Network.Exchangers, data.Result.Exchangers, new GridPiping(data));
        var (isFree, isRetrofit) = (data.Network.Paths is not null, data.Plant.Existing is not null);
        string? Place(GridNode? node) => node is null ? null : string.Concat(piping.Pipes
            .First(pipe => pipe.To == node).Place.Select((n, i) => i % 2 == 0 ? $"{n + 1}" : Branch(n)));
        static string Branch(int n) => (n < 26 ? "" : Branch((n / 26) - 1)) + (char)('a' + (n % 26));
        return Worksheet.Of(
            "Exchangers", data.Units.Take(summaries.Count),
            ("Exchanger", e => units[e].Name), ("Hot", e => units[e].Hot), ("Cold", e => units[e].Cold),
            ("Stage", e => units[e].Stage), ("Area [m²]", e => data.AreaToOrder(e)),
            ("Mean duty [kW]", e => summaries[e].MeanDuty), ("Peak duty [kW]", e => summaries[e].PeakDuty),
            (PerYear("Cost", data), e => summaries[e].Cost),
            (isFree ? "Hot order" : null, e => Place(piping.HotNodes[e])),
            (isFree ? "Cold order" : null, e => Place(piping.ColdNodes[e])),
            (isRetrofit ? "Change" : null, e => data.ChangeOf(e).TrimStart('+')),
            (isRetrofit ? "Today's area [m²]" : null, e => data.Layout.Hardware[e].Today?.Area));
    }

    /// <summary>A row for each exchanger in each period and critical point.</summary>
    public static Worksheet Periods(ReportData data) => Worksheet.Of(
        "Periods", data.Points.SelectMany(point => point.Exchangers.Select((state, e) => (point, state, e))),
        ("Period", row => row.point.Name), ("Weight", row => row.point.Weight),
        ("Exchanger", row => data.Network.Exchangers[row.e].Name), ("Duty [kW]", row => row.point.Duties[row.e]),
        ($"Hot in [{data.Degrees}]", row => row.state?.HotIn), ($"Hot out [{data.Degrees}]", row => row.state?.HotOut),
        ($"Cold in [{data.Degrees}]", row => row.state?.ColdIn),
        ($"Cold out [{data.Degrees}]", row => row.state?.ColdOut),
        ("Hot split", row => row.state?.HotSplit), ("Cold split", row => row.state?.ColdSplit),
        ("Area used", row => row.state?.AreaUsed),
        ("Bypass", row => row.state?.Control == ExchangerControl.Throttled ? 0.0 : row.state?.Bypass),
        ("Bypass side", row => row.state is null ? null : Words.Of(row.state.BypassSide)),
        ("Control", row => $"{row.state?.Control ?? ExchangerControl.Shut}".ToLowerInvariant()),
        ($"Hot exit [{data.Degrees}]", row => row.state?.HotExit ?? row.state?.HotOut),
        ($"Cold exit [{data.Degrees}]", row => row.state?.ColdExit ?? row.state?.ColdOut),
        ("Approach [K]", row => row.state?.Approach),
        ("Across the pinch [kW]", row => row.point.Crossing?.Heat[row.e]),
        (data.Plant.Economics.HoursPerYear is null ? null : "Hours [per year]", row => row.point.Hours));

    private static string PerYear(string what, ReportData data) =>
        $"{what} [{$"{data.Plant.Economics.Currency} per year".Trim()}]";

    private static string Once(string what, ReportData data) =>
        data.Plant.Economics.Currency is { } currency ? $"{what} [{currency}]" : what;

    private static Worksheet Summary(ReportData data)
    {
        var (result, money) = (data.Result, data.Result.Economics ?? new());
        var piping = result.CapitalCost - result.Exchangers.Sum(unit => unit.Cost);
        object?[][] rows =
        [
            ["Result", Verdict.Of(result)],
            .. result.Messages.Concat(Cautions.Of(data)).Select(message => new object?[] { "Note", message }),
            [PerYear("Total cost", data), result.TotalAnnualCost], [PerYear("Utilities", data), result.OperatingCost],
            [PerYear("Capital", data), result.CapitalCost], [PerYear("Proven lower bound", data), data.Bound],
            [PerYear("Of the capital, splits and removals", data), data.Bill.Piping > 0 ? piping : null],
            [Once("Investment", data), money.Investment],
            [PerYear("Baseline's utilities", data), money.BaselineOperatingCost],
            [PerYear("Saving", data), money.Saving], ["Payback [years]", money.PaybackYears],
            ["CO₂ [t per year]", money.Co2], ["Baseline's CO₂ [t per year]", money.BaselineCo2],
            ["Flexibility", result.Flexibility is { } flexibility ? Verdict.Of(flexibility) : null],
            .. Basis.OfDesign(data.Plant).Select(term => new object?[] { term.Term, term.Words }),
            .. data.Plant.AllAssumptions.Select(words => new object?[] { "Assumed", Words.Plain(words) }),
        ];
        return new("Summary", ["Item", "Value"], rows.Where(row => row[1] is not null));
    }

    private static Worksheet Utilities(ReportData data) => Worksheet.Of(
        "Utilities", data.Result.Utilities,
        ("Utility", one => one.Name), ("Kind", one => Words.Of(one.Kind)), ("Mean duty [kW]", one => one.MeanDuty),
        ("Peak duty [kW]", one => one.PeakDuty), (PerYear("Cost", data), one => one.Cost));

    private static Worksheet Changes(ReportData data) => Worksheet.Of(
        "Work order", data.Result.Changes,
        ("Exchanger", one => one.Exchanger), ("Change", one => $"{one.Kind}".ToLowerInvariant()),
        (data.Plant.Economics.Years is null ? null : Once("Installed cost", data), one => one.Cost),
        (PerYear("Cost", data), one => one.AnnualCost), ("What to do", one => one.Description));

    private static Worksheet Alternatives(ReportData data) => Worksheet.Of(
        "Alternatives", Alternative.Choices(data.Plant, data.Result),
        ("Units", one => one.Units), (data.Plant.Existing is null ? null : "Changes", one => one.Changes),
        (PerYear("Total cost", data), one => one.TotalAnnualCost), (PerYear("Saving", data), one => one.Saving),
        (Once("Investment", data), one => one.Investment), ("Payback [years]", one => one.PaybackYears));
}
