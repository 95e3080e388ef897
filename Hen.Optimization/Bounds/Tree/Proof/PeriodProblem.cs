using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>
/// One period's subproblem: the least of its weighted utility cost, its shares of the installed exchangers' area
/// costs, and its plain share of what the undecided ones cost. Duties are fractions of their greatest.
/// </summary>
internal sealed class PeriodProblem
{
    /// <summary>Relative. How far a stream's balance may be off.</summary>
    public const double Imbalance = Tolerance.Relative + Tolerance.Rounding;

    public PeriodProblem(SolverContext context, Piping piping, NetworkFamily family, int period, double[] shares)
    {
        (Space, Family, Period, Shares) = (piping.Space, family, period, shares);
        LeastHeating = HeatTargets.Of(context)[period].Heating;
        Rows = new DutyRows(piping, family.Undecided, period);
        AllowTolerances(Rows);
        Laws = Array.ConvertAll(Rows.Matches, Space.LawOf);
        AreaCosts = [.. Rows.Matches.Select((match, e) => LeastAreaCost.Of(
            Surface.Of(Space.Case, Space.NewHardware(match)), Laws[e], Space[period][match.Hot],
            Space[period][match.Cold]))];
        PlainShare = Bounds.Shares.Plain(Space, period);
        LinearCosts = new double[Count];
        for (var e = 0; e < Count; e++)
        {
            var match = Rows.Matches[e];
            LinearCosts[e] = Space.Weights[period] * Space.PriceOf(match, period) * Rows.MaxDuty[e];

            // Where it is concave, the area cost at the widest difference lies above its chord.
            var widest = Space[period][match.Hot].Supply - Space[period][match.Cold].Supply + Tolerance.Kelvin;
            if (e >= Installed && Laws[e].Exponent <= 1 && widest > 0)
                LinearCosts[e] += PlainShare * AreaCosts[e].Across(Rows.MaxDuty[e], widest);
        }
        var cheapest = Laws.Skip(Installed).Select(law => law.Fixed).DefaultIfEmpty().Min();
        LeastFixedCharges = UnitCount.Of(context).StillNeeded(family.Installed) * cheapest;
    }

    public DesignSpace Space { get; }

    public NetworkFamily Family { get; }

    public int Period { get; }

    public DutyRows Rows { get; }

    public double[] Shares { get; }

    public double PlainShare { get; }

    public CostLaw[] Laws { get; }

    public LeastAreaCost[] AreaCosts { get; }

    /// <summary>Money per unit of each duty fraction.</summary>
    public double[] LinearCosts { get; }

    /// <summary>kW.</summary>
    public double LeastHeating { get; }

    /// <summary>Of the undecided exchangers, from the number that must still be built.</summary>
    public double LeastFixedCharges { get; }

    public int Count => Rows.Matches.Length;

    public int Installed => Family.Installed.Length;

    /// <summary>Whether an installed exchanger's area cost can vary in this period.</summary>
    public bool IsPriced(int e) => Family.Ceilings is not null && Rows.MaxDuty[e] > 0 && Laws[e].Coefficient > 0;

    /// <summary>
    /// Widens every end difference by what the verifier forgives, and lets a stream carry as much more heat over its
    /// range as its balance may be off.
    /// </summary>
    private static void AllowTolerances(DutyRows rows)
    {
        foreach (ref var difference in rows.AtZeroDuty.AsSpan())
            difference += Tolerance.ShortfallAllowed;
        foreach (ref var duty in rows.MaxDuty.AsSpan())
            duty *= 1 + Imbalance;
    }
}
