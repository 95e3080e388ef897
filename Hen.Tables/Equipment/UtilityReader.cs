using System.Text.RegularExpressions;
using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables.Equipment;

/// <summary>Reads what a row says of a utility and may change from period to period, apart from its price.</summary>
internal sealed partial class UtilityReader(Import import)
{
    /// <summary>By which a latent heat may differ from water's, as that at a rounded pressure does.</summary>
    private const double LatentAgreement = 0.03;

    /// <summary>kg/kmol.</summary>
    private const double MolarMassOfWater = 18.015;

    private readonly ImportLog log = import.Log;

    /// <summary>How the heat of segments is given. Only their ratios matter, so any one way will do.</summary>
    private enum Basis { Power, Specific, Share }

    public static string Subject(StreamRow row) =>
        row.Name.Length > 0 ? $"Utility {Words.Excerpt(row.Name)}" : "This utility";

    /// <summary>"15-25" may be a course or a range, and a range does not say which way it runs.</summary>
    public static bool IsRange(StreamRow row) =>
        row.ColumnOf(Role.Target)?.Part is not null && row.Pieces is null && row[Role.Supply] < row[Role.Target];

    /// <summary>What a period must say to turn one into the other, which is nothing if they agree.</summary>
    public static UtilityOverride Difference(Utility usual, Utility now)
    {
        static double? Changed(double? value, double? own) => value is double.NaN || value == own ? null : value;
        return new()
        {
            Supply = Changed(now.Supply, usual.Supply),
            Target = now.Segments is null ? Changed(now.Target, usual.Target) : null,
            Segments = now.Segments?.SequenceEqual(usual.Segments ?? []) == false ? now.Segments : null,
            Saturation = Changed(now.Saturation, usual.Saturation),
            MaxDuty = Changed(now.MaxDuty, usual.MaxDuty),
            Co2 = Changed(now.Co2, usual.Co2),
            Fouling = Changed(now.Fouling, usual.Fouling),
        };
    }

    /// <summary>The utility as its first row gives it.</summary>
    /// <param name="isBoth">Whether it is one of the two that a main is, which may be used or raised.</param>
    public Utility Of(StreamRow row, string name, Side kind, bool isBoth)
    {
        var film = row.WithPieces.Select(part => part[Role.H]).FirstOrDefault(own => own is not null);
        return With(
            new(name, kind, double.NaN, double.NaN, film ?? import.Options.Film ?? double.NaN, 0), row, isBoth);
    }

    /// <summary>The utility with a row's values in place of its own.</summary>
    public Utility With(Utility utility, StreamRow row, bool isBoth)
    {
        if (row.Factor == 0 && row.Pieces is null)
        {
            row.PassAll();
            return utility with { MaxDuty = 0 };
        }
        var isRaised = isBoth && utility.Kind == Side.Cold;
        var own = new SharedValues([.. row.WithPieces], log);
        // An emission has no usual unit, so one without any is left to be reported.
        var co2 = row.ColumnOf(Role.Co2) is { } column
            && (import.Values.UnitTextOf(column) is not null || row.CellOf(Role.Co2).Text.Contains('/'))
            ? own[Role.Co2]
            : null;
        FaultFlowLimit(row);
        foreach (var part in row.WithPieces)
            part.Pass(Role.Weight);
        utility = utility with
        {
            MaxDuty = own[Role.MaxDuty] ?? utility.MaxDuty,
            Co2 = (isRaised ? 0 - co2 : co2) ?? utility.Co2,
            Fouling = row.WithPieces.Select(part => part[Role.Fouling]).FirstOrDefault(given => given is not null)
                ?? utility.Fouling,
        };
        if (row.Pieces is null)
            return WithSaturation(WithEnds(utility, row, isBoth), row);
        if (isBoth)
            log.Fault(row.CellOf(Role.Kind), $"{Subject(row)} has segments, which run one way only. List it once as "
                + "a hot and once as a cold utility.");
        return utility with
        {
            Supply = row[Role.Supply] ?? double.NaN,
            Target = row.Target ?? double.NaN,
            Segments = SegmentsOf(row, utility),
            Saturation = null,
        };
    }

    private static Utility WithEnds(Utility utility, StreamRow row, bool isBoth)
    {
        var (supply, target) = (row[Role.Supply], row[Role.Target]);
        var isHot = utility.Kind == Side.Hot;
        if (utility.Supply == utility.Target || double.IsNaN(utility.Supply))
            (supply, target) = (supply ?? target, target ?? supply);
        if (supply is null || target is null ? isBoth && !isHot : (isBoth || IsRange(row)) && supply < target == isHot)
            (supply, target) = (target, supply);
        var moved = utility with { Supply = supply ?? utility.Supply, Target = target ?? utility.Target };
        return utility.Segments is { } pieces && moved.Target != utility.Target
            ? moved with { Segments = [.. pieces.SkipLast(1), pieces[^1] with { To = moved.Target }] }
            : moved;
    }

    /// <summary>What stays near one temperature needs no saturation, and may then be any fluid.</summary>
    private Utility WithSaturation(Utility utility, StreamRow row)
    {
        var (low, high) = (Math.Min(utility.Supply, utility.Target), Math.Max(utility.Supply, utility.Target));
        var (isNarrow, isSteam) = (high - low <= Steam.NarrowRange, SteamName().IsMatch(row.Name));
        if (row[Role.Saturation] is { } given && !(isNarrow && utility.Saturation is null
            && given >= low - CellValues.SameTemperature && given <= high + CellValues.SameTemperature))
        {
            utility = utility with { Saturation = given };
            if (!isSteam)
                log.Assume($"{Subject(row)} has a saturation temperature, and so is taken to be water.",
                    "For another fluid, list its segments.");
        }
        var (unit, changesPhase) = (import.Values.CaseUnit, Steam.Is(utility));
        if (changesPhase || (isNarrow && isSteam))
            CompareLatentHeat(row, (changesPhase ? Steam.SaturationOf(utility, unit) : high) - unit.FromCelsius(0));
        else if (isNarrow || utility.Segments is not null)
            row.Pass(Role.Latent);
        else if (row[Role.Latent] > 0)
            log.Fault(row.CellOf(Role.Latent), $"{Subject(row)} has a latent heat, but the table does not say where. "
                + "For water add a column \"Tsat\", and for another fluid list its segments.");
        else if (isSteam && high > low)
            log.Assume($"{Subject(row)} neither condenses nor boils, and changes its temperature evenly.",
                "If it is steam, add a column \"Tsat\".");
        return utility;
    }

    /// <param name="saturation">°C; null if it is open, which has a fault of its own.</param>
    private void CompareLatentHeat(StreamRow row, double? saturation)
    {
        if (saturation is not (>= Water.LeastSaturation and <= Water.MostSaturation)
            || row.ColumnOf(Role.Latent) is not { } column
            || CellValues.StatedUnit(row.Block, column)?.Dimension == Dimension.Power
            || row.Measure(Role.Latent) is not ({ } latent and not 0, { } unit))
            return;
        var (given, water) = (Math.Abs(latent) / (unit.Dimension.Amount == 0 ? 1 : MolarMassOfWater),
            Water.LatentHeat(saturation.Value));
        if (Math.Abs(given - water) > LatentAgreement * water)
            log.Fault(row.CellOf(Role.Latent), $"{Subject(row)} has a latent heat of {given:0} kJ/kg, but water has "
                + $"{water:0} kJ/kg at {saturation:0.#} °C. Correct it or the saturation temperature, list the "
                + $"segments of another fluid, or give {column.As("ignore")}.", column.Remedy);
    }

    /// <summary>Left out, it would let the design draw more than there is.</summary>
    private void FaultFlowLimit(StreamRow row)
    {
        foreach (var column in row.Columns.Where(one => one.Role == Role.Most && one.Heading.Subject?.IsFlow() == true
            && one.CellIn(row.Row) is not null))
            log.Fault(row.Row[column.Position], $"{Subject(row)} has a largest flow, and can be limited only by its "
                + $"duty. Add a column \"Max duty [kW]\" in its place, or give {column.As("ignore")}.", column.Remedy);
    }

    private List<Segment> SegmentsOf(StreamRow row, Utility utility)
    {
        var (segments, first) = (new List<Segment>(), (Basis?)null);
        foreach (var part in row.Pieces!)
        {
            var to = part[Role.Target]!.Value;
            var span = Math.Abs(to - (segments.LastOrDefault()?.To ?? row[Role.Supply] ?? double.NaN));
            var (heat, basis) = HeatOf(part, span);
            if (heat is null || (first ??= basis) != basis)
                log.Fault(part.Row.First, $"The segments of {Words.Excerpt(row.Name)} need their heat, all in one way: "
                    + "as duties, in kJ/kg, or in per cent. Fill it in or, if they are separate utilities, give them "
                    + "different names.");
            segments.Add(new(to, Duty: CellValues.Tidy(Math.Abs(heat ?? double.NaN)))
            {
                H = part[Role.H] is { } film && film != utility.H ? film : null,
                Fouling = part[Role.Fouling] is { } fouling && fouling != utility.Fouling ? fouling : null,
            });
            part.Pass(Role.Price);
        }
        return segments;
    }

    private static (double? Heat, Basis Basis) HeatOf(StreamRow part, double span)
    {
        if ((part[Role.Duty] ?? (span > 0 ? part[Role.Cp] * span : null)) is { } duty)
            return (duty, Basis.Power);
        if ((part[Role.Enthalpy] ?? (part[Role.EnthalpyIn] - part[Role.EnthalpyOut])
            ?? (span > 0 ? part[Role.SpecificHeat] * span : null)) is { } specific)
            return (specific, Basis.Specific);
        return span == 0 && part.Measure(Role.Latent) is ({ } latent, var unit)
            ? (latent, unit?.Dimension == Dimension.Power ? Basis.Power : Basis.Specific)
            : (part[Role.Factor], Basis.Share);
    }

    [GeneratedRegex(@"steam|superheated|dampf|vapeur|^[hml]ps?$", RegexOptions.IgnoreCase)]
    private static partial Regex SteamName();
}
