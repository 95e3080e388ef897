using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.ActiveSet;

/// <summary>A margin that is linear in the controls and in the shifts of the uncertain parameters.</summary>
internal sealed record LinearLimit(double Constant, double[] PerControl, double[] PerShift)
{
    /// <summary>What is left of a coefficient that should cancel, relative to its terms.</summary>
    private const double Cancelled = 1e-10;

    public static LinearLimit Sum(double weight, LinearLimit limit, double otherWeight, LinearLimit other) => new(
        (weight * limit.Constant) + (otherWeight * other.Constant),
        [.. limit.PerControl.Zip(other.PerControl, (one, two) => Add(weight * one, otherWeight * two))],
        [.. limit.PerShift.Zip(other.PerShift, (one, two) => Add(weight * one, otherWeight * two))]);

    /// <summary>
    /// For a sum of limits from which the controls have dropped out, solves the LP "least size of the ranges at which
    /// the margin is 0". It has one row, so each shift goes to the end of its range that lowers the margin.
    /// </summary>
    public BindingSet AsBindingSet(Ranges ranges)
    {
        var (direction, fall) = (new double[ranges.Plus.Length], 0.0);
        foreach (var (parameter, k) in ranges.Parameters.Index())
        {
            direction[k] = PerShift[parameter] > 0 ? -ranges.Minus[k] : ranges.Plus[k];
            fall -= PerShift[parameter] * direction[k];
        }
        return new(fall > 0 ? Math.Max(Constant, 0) / fall : double.PositiveInfinity, direction);
    }

    private static double Add(double one, double two) =>
        Math.Abs(one + two) > Cancelled * Math.Abs(one) ? one + two : 0;
}

/// <summary>
/// Limits that no setting of the controls can meet together, beyond a size of the ranges in one direction.
/// </summary>
internal sealed record BindingSet(double Size, double[] Direction);

/// <summary>
/// The limits of a linearised flowsheet, with chords in place of the areas. They admit only operations that truly
/// work, so their index is a lower bound; it meets the true one as the chords are refined. A film coefficient
/// multiplies a duty, so conditions are no variables here: the limits are those under the conditions that are held.
/// </summary>
internal sealed class LinearLimits
{
    private const double ShortestChord = 1e-6, Negligible = 1e-9;

    /// <summary>For one exchanger at one point.</summary>
    private const int MostSplits = 12;

    private readonly PeriodStudy study;
    private readonly Linearization model;

    /// <summary>By unit.</summary>
    private readonly Dictionary<int, List<PlaneCell>> cells;
    private RatedPeriod sheet;

    public LinearLimits(PeriodStudy study)
    {
        (this.study, model) = (study, study.Linearize());
        sheet = model.Sheet;
        cells = sheet.AreaLimits.ToDictionary(area => area.Unit, _ => new List<PlaneCell> { PlaneCell.Whole });
        Admit(new double[study.Ranges.Plus.Length], everywhere: true);
    }

    /// <summary>All limits that depend on anything.</summary>
    public List<LinearLimit> Rows() => [.. sheet.Limits
        .Concat(sheet.Tangents).Concat(sheet.AreaLimits.SelectMany(ChordsOf))
        .Select(limit => new LinearLimit(
            limit.Margin(model.Nominal.Offsets[limit.Unit]) - study.LeastMargin,
            [.. model.Nominal.Slopes[limit.Unit].Select(slope => Cleaned(limit.Change(slope)))],
            [.. model.PerShift.Select(slopes => Cleaned(limit.Change(slopes[limit.Unit])))]))
        .Where(row => row.PerControl.Concat(row.PerShift).Any(slope => slope != 0))];

    /// <summary>
    /// Holds the conditions of a point, and refines the chords so that they admit the safest operation there; false if
    /// they already did.
    /// </summary>
    public bool Admit(double[] shifts, bool everywhere = false)
    {
        var states = study.Safest(shifts).States();
        var refined = false;
        sheet = study.SheetAt(shifts);
        foreach (var area in sheet.AreaLimits)
        {
            var (state, known) = (states[area.Unit], cells[area.Unit]);
            for (var (i, splits) = (0, 0); i < known.Count && splits < MostSplits; i++)
            {
                var isFirst = everywhere && known.Count == 1;
                if ((!isFirst && area.Chord(known[i]).Margin(state) >= study.LeastMargin)
                    || area.Planes.Split(known[i], state, ShortestChord) is not [var lower, var upper])
                    continue;
                (known[i--], refined, splits) = (lower, true, splits + 1);
                known.Add(upper);
            }
        }
        return refined;
    }

    private IEnumerable<Limit> ChordsOf(AreaLimit area) => cells[area.Unit].Select(area.Chord);

    private static double Cleaned(double slope) => Math.Abs(slope) < Negligible ? 0 : slope;
}
