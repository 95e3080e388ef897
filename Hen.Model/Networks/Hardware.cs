namespace Hen.Model.Networks;

/// <summary>
/// The terms on which an exchanger is had: bought new, or taken over from today's network. The area margin is applied
/// here and nowhere else.
/// </summary>
public sealed record Hardware
{
    private readonly double margin, annuity;

    /// <param name="today">The exchanger that it is today; null for a new one.</param>
    public Hardware(Case plant, string hot, string cold, Exchanger? today = null, bool moved = false)
    {
        var terms = plant.Retrofit;
        (margin, annuity, Today, IsMoved) = (1 + plant.AreaMargin, plant.Economics.Annuity, today, moved);
        Approach = today is null ? plant.ApproachOf(hot, cold) : 0;
        Law = (today is null ? null : terms.AddedAreaCost?.Times(plant.Economics.Annuity))
            ?? plant.AnnualLawOf(hot, cold);
        MoveCost = moved ? plant.Economics.Annuity * (terms.MoveCost ?? 0) : 0;
        FreeArea = today is null ? 0 : today.Area ?? double.PositiveInfinity;
        MostArea = (today?.Area * (1 + terms.MaxAddedArea)) ?? double.PositiveInfinity;
        UsableLaw = Law with { Coefficient = Law.Coefficient * Math.Pow(margin, Law.Exponent) };
    }

    /// <summary>Null for a new exchanger.</summary>
    public Exchanger? Today { get; }

    public bool IsMoved { get; }

    /// <summary>The least temperature difference in K. One that exists needs none: its area limits it.</summary>
    public double Approach { get; }

    /// <summary>The measured overall coefficient, which stands in place of the films' until it is moved.</summary>
    public double? U => IsMoved ? null : Today?.U;

    /// <summary>The m² that are there already; infinite if it is unlimited.</summary>
    public double FreeArea { get; }

    /// <summary>The m² that it may have at most.</summary>
    public double MostArea { get; }

    /// <summary>What a year bears of the area that is bought.</summary>
    public CostLaw Law { get; }

    /// <summary>The same by the usable m² that are gained, which is what solvers count.</summary>
    public CostLaw UsableLaw { get; }

    public double MostUsableArea => UsableArea(MostArea);

    /// <summary>What a year bears of moving it; 0 if it stays.</summary>
    public double MoveCost { get; }

    /// <summary>By exchanger, with the fewest moves that give this network. It must fit the case.</summary>
    public static Hardware[] Of(Case plant, Network network)
    {
        var today = (plant.Existing?.Exchangers ?? []).ToDictionary(exchanger => exchanger.Name);
        var moved = new Rearrangement(plant, network).Moved();
        return [.. network.Exchangers.Select(exchanger => new Hardware(
            plant, exchanger.Hot, exchanger.Cold, today.GetValueOrDefault(exchanger.Name),
            moved.Contains(exchanger.Name)))];
    }

    /// <summary>The m² that are bought to have this area. What is only rounding is none.</summary>
    public double AddedArea(double area) => area > FreeArea * (1 + Tolerance.Rounding) ? area - FreeArea : 0;

    /// <summary>The m² that count for heat transfer: what is bought has the margin taken off.</summary>
    /// <param name="area">Installed; null for unlimited.</param>
    public double UsableArea(double? area) => area is { } given && double.IsFinite(FreeArea)
        ? FreeArea + (Math.Max(0, given - FreeArea) / margin)
        : double.PositiveInfinity;

    /// <summary>The area to install so that this much is usable. If it is unlimited, that much itself.</summary>
    public double AreaFor(double usable) =>
        double.IsFinite(FreeArea) ? FreeArea + (Math.Max(0, usable - FreeArea) * margin) : usable;

    /// <summary>An area and a part more, as far as it may grow and only where some is bought anyway.</summary>
    public double WithSpare(double area, double part) =>
        area == FreeArea ? area : Math.Min(area * (1 + part), Math.Max(area, MostArea));

    /// <summary>
    /// The area as people are told it. What is bought is rounded up, so that a network typed back from a report runs:
    /// to four digits, or as many more as its printed price needs to follow from it. What is there already stays as it
    /// is, or it would count as enlarged.
    /// </summary>
    /// <param name="isPriced">False where no price is printed, so that four digits do.</param>
    public double AreaToOrder(double area, bool isPriced = true)
    {
        var (kept, bought) = double.IsFinite(FreeArea) ? (FreeArea, AddedArea(area)) : (0, area);
        if (bought is 0 or double.PositiveInfinity)
            return Today?.Area ?? area;
        double RoundedUp(double scale) => Math.Ceiling(bought * scale * (1 - Tolerance.Sum)) / scale;
        var (scale, price) = (Math.Pow(10, Math.Max(0, 3 - Math.Floor(Math.Log10(bought)))), Law.Of(bought));
        while (isPriced && scale * bought < 1e7
            && Law.Of(RoundedUp(scale)) - price > Math.Min(0.5 * annuity, 1e-4 * price))
            scale *= 10;
        return double.Parse($"{Math.Min(MostArea, kept + RoundedUp(scale)):G14}", provider: null);
    }

    /// <summary>What a year bears of the area alone.</summary>
    public double AreaCost(double area) => Today is null || AddedArea(area) > 0 ? Law.Of(AddedArea(area)) : 0;

    /// <summary>What a year bears of having it with this area.</summary>
    public double Cost(double area) => AreaCost(area) + MoveCost;
}
