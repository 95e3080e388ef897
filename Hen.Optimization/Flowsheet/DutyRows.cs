using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// The linear part of one period's model, over variables that are duties as fractions of their most. Exchangers that
/// may or may not be built follow the installed ones and appear in the balances only. The end differences are exact for
/// stages. On a stream with kinks, or with exchangers in series on a branch, they are only a guide.
/// </summary>
internal sealed class DutyRows
{
    /// <summary>The heats at the nozzles serve every period, so a thread keeps those of its last piping.</summary>
    [ThreadStatic]
    private static (Piping? Piping, Nozzles? Nozzles) followed;

    private readonly DesignSpace space;
    private readonly Hardware[] hardware;
    private readonly int period;

    public DutyRows(Piping piping, Match[] undecided, int period)
    {
        (space, hardware, this.period) = (piping.Space, piping.Hardware, period);
        Matches = [.. piping.Matches, .. undecided];
        MaxDuty = Array.ConvertAll(Matches, match => space.MaxDuty(match, period));
        (AtZeroDuty, Slopes) = (new double[2 * piping.Count], new double[2 * piping.Count][]);
        var heats = HeatsOf(piping);
        for (var end = 0; end < Slopes.Length; end++)
        {
            var (e, slopes) = (end / 2, Slopes[end] = new double[piping.Count]);
            for (var side = Side.Hot; side <= Side.Cold; side++)
            {
                var (number, isInlet) = (Matches[e].On(side), end % 2 == (int)side);
                var state = space[period][number];
                var start = isInlet ? state.Supply : state.IdleOutlet;
                AtZeroDuty[end] += side == Side.Hot ? start : -start;
                if (state.Slope == 0)
                    continue;
                var passed = heats.Slopes(isInlet ? Nozzles.Inlet(e, side) : Nozzles.Outlet(e, side));
                foreach (var other in piping.Along(number))
                    slopes[other] -= Math.Abs(state.Slope) * passed[other] * MaxDuty[other];
            }
        }
    }

    public Match[] Matches { get; }

    public double[] MaxDuty { get; }

    /// <summary>The end differences of installed exchanger e are 2e (hot end) and 2e + 1.</summary>
    public double[] AtZeroDuty { get; }

    /// <summary>By end difference, then by installed exchanger. None is positive.</summary>
    public double[][] Slopes { get; }

    /// <summary>An installed exchanger's duty and end differences.</summary>
    public (double Duty, double HotEnd, double ColdEnd) StateOf(int e, ReadOnlySpan<double> fractions) =>
        (MaxDuty[e] * fractions[e], EndDifference(2 * e, fractions), EndDifference((2 * e) + 1, fractions));

    /// <summary>
    /// Each running stream exchanges between two parts of its duty. A soft one may exchange any less, and so
    /// may a utility than its maximum.
    /// </summary>
    public void AddBalances(DenseLp lp, double least, double most = 1)
    {
        Span<double> row = stackalloc double[Matches.Length];
        foreach (var stream in space.Running)
        {
            var state = space[period][stream];
            if (state.IsOff)
                continue;
            for (var e = 0; e < row.Length; e++)
                row[e] = Matches[e].Touches(stream) ? MaxDuty[e] / state.Duty : 0;
            lp.AddRow(row, space.IsSoft(stream) ? 0 : least, most);
        }
        for (var utility = space.Streams; utility < space.Names.Length && space.HasScarceUtility; utility++)
        {
            var supply = space[period][utility].HeatWithin(0);
            for (var e = 0; e < row.Length; e++)
                row[e] = Matches[e].Touches(utility) ? MaxDuty[e] / supply : 0;
            if (double.IsFinite(supply))
                lp.AddRow(row, 0, most);
        }
    }

    /// <param name="shortfall">K by which an approach may be missed.</param>
    /// <param name="least">K that an end keeps whatever its approach.</param>
    public void AddApproaches(DenseLp lp, double shortfall, double least = double.NegativeInfinity)
    {
        for (var end = 0; end < Slopes.Length; end++)
        {
            var match = Matches[end / 2];
            if (space.IsFree ? MaxDuty[end / 2] == 0 : !space.Runs(match, period))
                continue;
            var approach = Math.Max(hardware[end / 2].Approach - shortfall, least);
            lp.AddRow(Slopes[end], approach - AtZeroDuty[end], double.PositiveInfinity);
        }
    }

    /// <summary>With slopes by the duties, taken where all are equal.</summary>
    private static Forms HeatsOf(Piping piping)
    {
        var nozzles = followed.Nozzles ?? new Nozzles();
        if (followed.Piping != piping)
        {
            nozzles.Reset(piping, piping.Count);
            for (var e = 0; e < piping.Count; e++)
                (nozzles.Duties.Value(e), nozzles.Duties.Slopes(e)[e]) = (1, 1);
            nozzles.Follow();
            followed = (piping, nozzles);
        }
        return nozzles.Heats;
    }

    private double EndDifference(int end, ReadOnlySpan<double> fractions)
    {
        var (value, slopes) = (AtZeroDuty[end], Slopes[end]);
        for (var e = 0; e < slopes.Length; e++)
            value += slopes[e] * fractions[e];
        return value;
    }
}
