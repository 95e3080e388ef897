using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// Sizing within a budget. Its Lagrange multiplier makes capital dearer, which is the same as giving the utilities a
/// weight below 1. The weight is sought at which the budget is just spent.
/// </summary>
internal sealed partial class Sizer
{
    /// <summary>Of the budget: it is left for the spare area of a network, and for rounding.</summary>
    private const double Unspent = 1e-5;

    /// <summary>At this weight the utilities no longer buy any area.</summary>
    private const double LeastWeight = 1e-3;

    /// <summary>Weights that are tried: in a search, and in a thorough sizing.</summary>
    private const int QuickWeights = 6, ThoroughWeights = 24;

    /// <summary>Times the accuracy of a sizing: what may be lost by not spending all.</summary>
    private const double BudgetAccuracy = 4;

    /// <summary>Money that is overspent counts so many times, which leads a search back.</summary>
    private const double Overspending = 100;

    private double operatingWeight = 1;
    private bool isOverBudget;

    /// <summary>The last one, since a search sizes one structure after another like it.</summary>
    private double usualWeight = 1;

    /// <param name="budget">What a year bears of it.</param>
    private SizingOutcome WithinBudget(Piping planned, double budget, double cutoff)
    {
        budget *= 1 - Unspent;
        var (within, over, best) = (default(Spending), default(Spending), default(Spending));
        var (weight, steps) = (usualWeight, IsThorough ? ThoroughWeights : QuickWeights);
        for (var step = 0; step < steps || best is null; step++)
        {
            // Under any weight, the least weighted cost tells what the structure costs at least within the budget.
            operatingWeight = weight;
            var toBeat = best is null ? (weight * cutoff) + ((1 - weight) * budget) : double.PositiveInfinity;
            var outcome = step == 0 ? Choose(planned, toBeat) : SizeAsChosen(planned, toBeat);
            var least = ((outcome == SizingOutcome.Sized ? Cost : LeastCost) - ((1 - weight) * budget)) / weight;
            if (outcome != SizingOutcome.Sized && best is null)
            {
                LeastCost = least;
                return outcome;
            }
            if (outcome != SizingOutcome.Sized)
                break;
            if (step == 0)
                planned = Settled().Index().Aggregate(planned, (all, one) =>
                    all.WithShells(one.Index, one.Item.Shells));

            Unweigh();
            var here = new Spending(weight, Capital, Cost, prices.Save());
            (within, over) = Capital <= budget ? (here, over) : (within, here);
            best = Capital <= budget && !(best?.Cost <= Cost) ? here : best;
            if (best?.Cost - least <= BudgetAccuracy * request.Accuracy * Magnitude
                || over?.Weight < within?.Weight * 1.00001)
                break;
            if (least > cutoff && !(best?.Cost < cutoff))
            {
                LeastCost = least;
                return SizingOutcome.TooDear;
            }
            if (best is null && (weight <= LeastWeight || fixedCharges > budget))
            {
                (isOverBudget, Cost) = (true, Cost + (Overspending * (Capital - budget)));
                return SizingOutcome.Sized;
            }
            weight = NextWeight(within, over, budget, step);
        }

        usualWeight = IsThorough ? 1 : Math.Sqrt(usualWeight * best!.Weight);
        if (best!.Weight == operatingWeight && best.Cost == Cost)
            return SizingOutcome.Sized;
        operatingWeight = best.Weight;
        var last = SizeAgain(best.Choices);
        Unweigh();
        return last;
    }

    private SizingOutcome SizeAsChosen(Piping chosen, double cutoff)
    {
        prices.Reset(chosen, request.Sample.Periods[0]);
        var outcome = AtTruePrices(cutoff);
        return outcome == SizingOutcome.Sized ? TurnDown() : outcome;
    }

    /// <summary>By false position in the logarithm, which keeps off the ends the longer it takes.</summary>
    private static double NextWeight(Spending? within, Spending? over, double budget, int step)
    {
        if (within is null)
            return Math.Max(LeastWeight, over!.Weight / Math.Pow(Math.Max(1.5, over.Capital / budget), step + 2));
        if (over is null)
            return Math.Min(1, within.Weight * (step == 0 ? 1.5 : 4));
        var (part, guard) = ((budget - within.Capital) / (over.Capital - within.Capital), step % 3 == 2 ? 0.2 : 1e-3);
        return within.Weight * Math.Pow(over.Weight / within.Weight, Math.Clamp(part, guard, 1 - guard));
    }

    private void Unweigh()
    {
        Cost = Capital + ((Cost - Capital) / operatingWeight);
        Magnitude = Capital + ((Magnitude - Capital) / operatingWeight);
    }

    private sealed record Spending(double Weight, double Capital, double Cost, Choices Choices);
}
