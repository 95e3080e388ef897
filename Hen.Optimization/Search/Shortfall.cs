using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>How near a structure comes to running in a period, with unlimited areas.</summary>
internal static class Shortfall
{
    /// <summary>A stream that misses less of its duty than this is served.</summary>
    public const double Negligible = 1e-8;

    /// <summary>The fraction of its duty that each stream misses when their sum is least.</summary>
    public static double[] ByStream(Piping piping, int period, DenseLp lp, CancellationToken cancellation)
    {
        var (space, states, rows) = (piping.Space, piping.Space[period], new DutyRows(piping, [], period));
        lp.Clear();
        for (var e = 0; e < piping.Count; e++)
            lp.AddVariable(0, 1, -Part(e, rows.Matches[e].Hot) - Part(e, rows.Matches[e].Cold));
        rows.AddBalances(lp, least: 0);
        rows.AddApproaches(lp, Tolerance.ShortfallUsed, Precision.SmallestApproach);
        var solved = lp.Solve(cancellation) == LpStatus.Optimal;

        var missing = new double[space.Streams];
        foreach (var stream in space.Running)
        {
            if (states[stream].IsOff || space.IsSoft(stream))
                continue;
            missing[stream] = 1;
            foreach (var e in piping.Along(stream))
                missing[stream] -= solved ? Part(e, stream) * lp.Value(e) : 0;
        }
        return missing;

        double Part(int e, int stream) =>
            rows.MaxDuty[e] > 0 && !space.IsSoft(stream) ? rows.MaxDuty[e] / states[stream].Duty : 0;
    }
}
