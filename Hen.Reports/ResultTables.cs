using Hen.Reports.Grid;

namespace Hen.Reports;

/// <summary>A result as tables for a spreadsheet. Areas are rounded up, and all else has every digit.</summary>
internal static class ResultTables
{
    public static IEnumerable<Worksheet> All(ReportData data) => new[]
    {
        Exchangers(data), Periods(data), Summary(data), Utilities(data),
        data.Shortfall is { } shortfall ? Outcomes(data, shortfall) : null,
        data.Result.Changes.Count > 0 ? Changes(data) : null,
        data.Result.Alternatives.Count > 0 ? Alternatives(data) : null,
        new DatasheetTerms(data) is { Units.Length: > 0 } terms ? Datasheets(data, terms) : null,
        data.Result.HeaterInlets.Count > 0 ? HeaterInlets(data) : null,
        data.IsRun && data.Varies ? UtilitiesByPeriod(data) : null,
        data.IsRun && data.Circuits.Length > 0 ? Circuits(data) : null,
        data.IsRun && data.Circuits.Length > 0 && data.Varies ? CircuitsByPeriod(data) : null,
        data.Control is { } control ? Control(control) : null,
        data.Result.OperatingCostCheck is { Quantiles.Count: > 1 } check ? Spread(data, check) : null,
    }.OfType<Worksheet>();

    public static Worksheet Exchangers(ReportData data)
    {
        var (units, summaries, piping) = (data.Network.Exchangers, data.Result.Exchangers, new GridPiping(data));
        var (isFree, isRetrofit) = (data.Network.Paths is not null, data.Plant.Existing is not null);
        string? Place(GridNode? node) => node is null || piping.IsHeader(node.Stream) ? null : string.Concat(
            piping.Pipes.First(pipe => pipe.To == node).Place.Select((n, i) => i % 2 == 0 ? $"{n + 1}" : Branch(n)));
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
            (isRetrofit ? "Today's area [m²]" : null, e => data.Layout.Hardware[e].Today?.Area),
            ("Type", data.TypeOf), ("Shells", e => data.ShellsOf(e)),
            (data.Plant.PipeCost > 0 ? "New pipe [m]" : null, e => data.PipeOf(e)));
    }

    /// <summary>A row for each exchanger in each period, critical point and sample.</summary>
    public static Worksheet Periods(ReportData data) => Worksheet.Of(
        "Periods", data.AllPoints.SelectMany(point => point.Exchangers.Select((state, e) => (point, state, e))),
        ("Period", row => row.point.Name), ("Weight", row => row.point.Weight),
        ("Exchanger", row => data.Network.Exchangers[row.e].Name), ("Duty [kW]", row => row.point.Duties[row.e]),
        ($"Hot in [{data.Degrees}]", row => row.state?.HotIn), ($"Hot out [{data.Degrees}]", row => row.state?.HotOut),
        ($"Cold in [{data.Degrees}]", row => row.state?.ColdIn),
        ($"Cold out [{data.Degrees}]", row => row.state?.ColdOut),
        ("Hot split", row => row.state?.HotSplit), ("Cold split", row => row.state?.ColdSplit),
        ("Area used", row => row.state?.AreaUsed),
        ("Bypass", row => Bypassable(row.state)?.Bypass),
        ("Bypass side", row => Bypassable(row.state)?.BypassSide is { } side ? Words.Of(side) : null),
        ("Control", row => $"{row.state?.Control ?? ExchangerControl.Shut}".ToLowerInvariant()),
        ($"Hot exit [{data.Degrees}]", row =>
            row.point.Running(row.e) is { } run ? run.HotExit ?? run.HotOut : null),
        ($"Cold exit [{data.Degrees}]", row =>
            row.point.Running(row.e) is { } run ? run.ColdExit ?? run.ColdOut : null),
        ("Approach [K]", row => row.state?.Approach),
        ("Across the pinch [kW]", row => row.point.Crossing?.Heat[row.e]),
        (data.Plant.Economics.HoursPerYear is null ? null : "Hours [per year]", row =>
            (data.IsExpected ? row.point.Weight : row.point.Share) * data.Plant.Economics.HoursPerYear),
        ("Other side's bypass", row => row.state?.OtherBypass), ("F", row => row.state?.Correction));

    /// <summary>Earlier releases gave a throttled unit a bypass that it does not have.</summary>
    private static ExchangerState? Bypassable(ExchangerState? state) =>
        state?.Control == ExchangerControl.Throttled ? null : state;

    private static string PerYear(string what, ReportData data) =>
        $"{what} [{$"{data.Plant.Economics.Currency} per year".Trim()}]";

    private static string Once(string what, ReportData data) =>
        data.Plant.Economics.Currency is { } currency ? $"{what} [{currency}]" : what;

    private static Worksheet Summary(ReportData data)
    {
        var (result, money) = (data.Result, data.Result.Economics ?? new());
        var (whole, check) = (result.Partial is null ? "" : ", if those filled the year", result.OperatingCostCheck);
        object?[][] rows =
        [
            ["Result", Verdict.Of(data.Plant, result)],
            .. data.Messages.Select(message => new object?[] { "Note", message }),
            .. (data.Shortfall?.Remarks ?? []).Select(remark => new object?[] { "Note", remark }),
            ["Note", CircuitFacts.NotBought(data.Plant, result)],
            ["Share of the periods that fails", result.Partial?.ShareOfPeriods],
            ["Share of the year that fails", result.Partial?.ShareOfYear],
            [PerYear($"{Figures.Operating(data.Plant)} in the periods that run", data), result.Partial?.OperatingCost],
            ["Note", Expectation.Basis(data.Plant, result)],
            [PerYear("Total cost", data), result.TotalAnnualCost],
            [PerYear(Figures.Operating(data.Plant) + whole, data), result.OperatingCost],
            [PerYear("The same at fresh points", data), check?.Estimate],
            [PerYear("Its standard error", data), check?.StandardError], ["Fresh points", check?.Points],
            [PerYear("The same at the periods' own values", data), check?.Nominal],
            [PerYear("Capital", data), result.CapitalCost],
            [PerYear($"Proven lower bound{Figures.Among(data.Plant)}", data), data.Bound],
            [PerYear("Of the capital, splits and removals", data), data.Bill.Piping > 0 ? data.Bill.ExactPiping : null],
            [Once("Investment", data), money.Investment], [Once("Budget", data), data.Plant.Limits.Investment],
            [Once("Investment for utilities alone, which the payback leaves out", data), money.BaselineInvestment],
            [PerYear("Baseline's utilities", data), money.BaselineOperatingCost],
            [PerYear("Saving", data), money.Saving], ["Payback [years]", money.PaybackYears],
            ["CO₂ [t per year]", money.Co2], ["Baseline's CO₂ [t per year]", money.BaselineCo2],
            ["Electricity [MWh per year]", money.ElectricityMWh],
            ["Flexibility", result.Flexibility is { } flexibility ? Verdict.Of(flexibility) : null],
            ["Control", data.Control is { } control ? ControlFacts.Meaning(control) : null],
            .. Basis.OfDesign(data.Stated).Select(term => new object?[] { term.Term, term.Words }),
            .. data.Plant.AllAssumptions.Select(words => new object?[] { "Assumed", Words.Plain(words) }),
        ];
        return new("Summary", ["Item", "Value"], rows.Where(row => row[1] is not null));
    }

    /// <summary>A row for each target, and then one for each other valve.</summary>
    private static Worksheet Control(ControlResult control) => Worksheet.Of(
        "Control",
        control.Targets.Select(loop => (Loop: (ControlLoop?)loop, loop.Valve))
            .Concat(control.OtherValves.Select(valve => (Loop: (ControlLoop?)null, Valve: (ValveTravel?)valve))),
        ("Target", row => row.Loop is { } loop ? ControlFacts.Target(loop) : null), ("Valve", row => row.Valve?.Name),
        ("Least position", row => row.Valve?.Least), ("Most position", row => row.Valve?.Most),
        ("Steady-state gain [per whole travel]", row => row.Loop?.Gain), ("Least gain", row => row.Loop?.LeastGain),
        ("Most gain", row => row.Loop?.MostGain),
        ("Unit of the gains", row => row.Loop is { Valve: not null } loop ? ControlFacts.UnitOf(loop) : null),
        ("Relative gain", row => row.Loop?.RelativeGain),
        ("Remarks", row => row.Loop is { } loop
            ? string.Join(' ', ControlFacts.Remarks(loop, control))
            : $"For {ControlFacts.Purpose(row.Valve!, control)}."));

    private static Worksheet Spread(ReportData data, OperatingCostCheck check) => Worksheet.Of(
        "Spread of the cost", check.Quantiles.Index(),
        ("Share of the fresh points below", row => (double)row.Index / (check.Quantiles.Count - 1)),
        (PerYear(Figures.Operating(data.Plant), data), row => row.Item),
        (PerYear("Total cost", data), row => row.Item + data.Result.CapitalCost));

    private static Worksheet Outcomes(ReportData data, PartialFacts shortfall) => Worksheet.Of(
        "What runs", shortfall.Periods,
        ("Period", one => one.Name), ("Share of the year", one => one.Share), ("Outcome", one => one.Outcome),
        ("Heating [kW]", one => one.Heating), ("Cooling [kW]", one => one.Cooling),
        (PerYear($"{Figures.Operating(data.Plant)} at this rate", data), one => one.Cost));

    private static Worksheet Utilities(ReportData data) => Worksheet.Of(
        "Utilities", data.Result.Utilities,
        ("Utility", one => one.Name), ("Kind", one => Words.Of(one.Kind)), ("Mean duty [kW]", one => one.MeanDuty),
        ("Peak duty [kW]", one => one.PeakDuty), (PerYear("Cost", data), one => one.Cost),
        ("Mean flow [t/h]", one => one.MeanTonnesPerHour), ("Peak flow [t/h]", one => one.PeakTonnesPerHour));

    private static Worksheet UtilitiesByPeriod(ReportData data) => Worksheet.Of(
        "Utilities by period",
        data.AllPoints.SelectMany(point => data.Plant.UtilitiesIn(point.Period).Select((own, u) => (point, own, u))),
        ("Period", row => row.point.Name), ("Utility", row => row.own.Name),
        ("Duty [kW]", row => data.Layout.LoadOn(row.u, row.point.Duties)),
        ("Flow [t/h]", row => row.point.Utilities?.GetValueOrDefault(row.own.Name)?.TonnesPerHour),
        ($"Supply [{data.Degrees}]", row => row.own.Supply), ($"Target [{data.Degrees}]", row => row.own.Target),
        ("Max duty [kW]", row => row.own.MaxDuty));

    private static Worksheet HeaterInlets(ReportData data) => Worksheet.Of(
        "Heater inlets", data.Result.HeaterInlets,
        ("Heater", one => one.Exchanger), ("Stream", one => one.Stream),
        (data.Plant.Existing is null ? null : $"Today [{data.Degrees}]", one => one.Today),
        ($"{(data.Plant.Existing is null ? "Inlet" : "After")} [{data.Degrees}]", one => one.After));

    /// <summary>A column for each exchanger, as vendors lay them out.</summary>
    private static Worksheet Datasheets(ReportData data, DatasheetTerms terms) => new(
        "Datasheets", ["Item", "Unit", .. terms.Units.Select(e => data.Network.Exchangers[e].Name)],
        [
            .. Rows(terms.OfUnit, terms.Units),
            .. Rows(terms.OfSide, terms.Units.Select(e => terms.Of(e).Hot), ", hot side"),
            .. Rows(terms.OfSide, terms.Units.Select(e => terms.Of(e).Cold), ", cold side"),
        ]);

    /// <summary>The datasheets of all of them, also of those that exist, with what they cost.</summary>
    private static Worksheet Circuits(ReportData data) => new(
        "Heat pumps and loops", ["Item", "Unit", .. data.Circuits.Select(one => one.Name)],
        Rows(
            [
                .. new DatasheetTerms(data).OfCircuit,
                new(PerYear("Cost", data), null, one => one.Circuit.Cost),
                new(PerYear("Cost of power", data), null, one => one.Pump?.PowerCost),
            ],
            data.Circuits));

    private static IEnumerable<object?[]> Rows<T>(DatasheetTerm<T>[] lines, IEnumerable<T> of, string suffix = "") =>
        lines.Select(line => of.Select(line.Value).Prepend(line.Unit).Prepend(line.Name + suffix).ToArray())
            .Where(row => row.Skip(2).Any(cell => cell is not null));

    private static Worksheet CircuitsByPeriod(ReportData data)
    {
        var (hasPump, hasTank) = (data.Circuits.Any(one => one.IsPump), data.Circuits.Any(one => one.HasTank));
        return Worksheet.Of(
            "Pumps and loops by period", data.AllPoints.SelectMany(_ => data.Circuits, (point, one) => (point, one)),
            ("Period", row => row.point.Name), (hasTank ? "Length [h]" : null, row => row.point.Period.HoursInCycle),
            ("Heat pump or loop", row => row.one.Name),
            ("Taken [kW]", row => row.one.Circuit.Taken(row.point.Duties)),
            ("Given [kW]", row => row.one.Circuit.Given(row.point.Duties)),
            (hasTank ? "Level at the end [kWh]" : null, row => row.point.LevelOf(row.one)),
            (hasPump ? "Power [kW]" : null, row => row.one.IsPump ? row.one.Circuit.Power(row.point.Duties) : null),
            (hasPump ? $"Price of power [{Basis.UnitOfPower(data.Plant)}]" : null,
                row => row.one.IsPump ? Basis.PriceOfPower(data.Plant, row.point.Period) : null));
    }

    private static Worksheet Changes(ReportData data) => Worksheet.Of(
        "Work order", data.Result.Changes,
        ("Exchanger", one => one.Exchanger), ("Change", one => $"{one.Kind}".ToLowerInvariant()),
        (data.Plant.Economics.Years is null ? null : Once("Installed cost", data), one => one.Cost),
        (PerYear("Cost", data), one => one.AnnualCost), ("What to do", one => one.Description),
        (data.Plant.HasOffers ? "Heat pump or loop" : null, one => one.Installation));

    private static Worksheet Alternatives(ReportData data) => Worksheet.Of(
        "Alternatives", Alternative.Choices(data.Plant, data.Result),
        ("Units", one => one.Units), (data.Plant.Existing is null ? null : "Changes", one => one.Changes),
        (PerYear("Total cost", data), one => one.TotalAnnualCost), (PerYear("Saving", data), one => one.Saving),
        (Once("Investment", data), one => one.Investment), ("Payback [years]", one => one.PaybackYears));
}
