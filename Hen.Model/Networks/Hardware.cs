namespace Hen.Model.Networks;

/// <summary>
/// The terms on which an exchanger is had: bought new, or taken over from today's network. The area margin is applied
/// here and nowhere else.
/// </summary>
public sealed record Hardware
{
    private readonly double margin, annuity, approach, pipeCost, mostGrown;

    /// <summary>That of its streams, which limits its shells, and that by which area is bought.</summary>
    private readonly CostLaw own, bought;

    /// <summary>As it stands or, if it is new, with any choice of shells left open.</summary>
    /// <param name="today">The exchanger that it is today; null for a new one.</param>
    public Hardware(Case plant, string hot, string cold, Exchanger? today = null, bool moved = false)
    {
        var terms = plant.Retrofit;
        (margin, annuity, Today, IsMoved) = (1 + plant.AreaMargin, plant.Economics.Annuity, today, moved);
        (approach, own) = (plant.ApproachOf(hot, cold), plant.AnnualLawOf(hot, cold));
        bought = (today is null ? null : terms.AddedAreaCost?.Times(annuity)) ?? own;
        Type = today is null ? own.Type : today.Type ?? plant.LawOf(today.Hot, today.Cold).Type;
        var pipes = today?.Hot == hot && today.Cold == cold ? 0 : plant.AnnualPipeCostOf(hot, cold);
        (pipeCost, MoveCost) = today is null
            ? (pipes, 0)
            : (0.0, moved ? (annuity * (terms.MoveCost ?? 0)) + pipes : 0);
        FreeArea = today is null ? 0 : today.Area ?? double.PositiveInfinity;
        mostGrown = today is { Locked: true } ? FreeArea
            : (today?.Area * (1 + terms.MaxAddedArea)) ?? double.PositiveInfinity;
        Shells = today is null && HasChoiceOfShells ? null : FewestShells;
        (Law, UsableLaw) = LawsFor(Shells);
    }

    /// <summary>Null for a new exchanger.</summary>
    public Exchanger? Today { get; }

    public bool IsMoved { get; }

    /// <summary>Whether it is one of today's, and is taken to get more area.</summary>
    public bool IsEnlarged { get; private init; }

    /// <summary>Whether it is one of today's as it stands, which the rules for a design do not bind.</summary>
    public bool IsUntouched => Today is not null && !IsMoved && !IsEnlarged;

    public ExchangerType Type { get; }

    /// <summary>Null while their number is open.</summary>
    public int? Shells { get; private init; }

    public int FewestShells => Today?.Shells ?? 1;

    /// <summary>Whether more shells can do what fewer cannot.</summary>
    public bool HasChoiceOfShells =>
        (Type == ExchangerType.ShellAndTube || own.MaxArea is not null) && FreeArea < mostGrown;

    /// <summary>The m² that one shell may have at most.</summary>
    public double LargestShell => Math.Max(own.MaxArea ?? double.PositiveInfinity, FreeArea / FewestShells);

    /// <summary>The least temperature difference in K. An untouched one needs none: its area limits it.</summary>
    public double Approach => IsUntouched ? 0 : approach;

    /// <summary>The least F in a period.</summary>
    public double LeastCorrection => IsUntouched || Type == ExchangerType.CounterCurrent ? 0 : own.MinCorrection;

    /// <summary>The measured overall coefficient, which stands in place of the films' until it is moved.</summary>
    public double? U => IsMoved ? null : Today?.U;

    /// <summary>Its own fouling resistance, which stands in place of its streams' until it is moved.</summary>
    public double? Fouling => IsMoved ? null : Today?.Fouling;

    /// <summary>The m² that are there already; infinite if it is unlimited.</summary>
    public double FreeArea { get; }

    /// <summary>The m² that it has at least, since added shells are no smaller than today's.</summary>
    public double LeastArea => Shells > FewestShells ? FreeArea / FewestShells * Shells.Value : FreeArea;

    /// <summary>The m² that it may have at most: in its shells, once it is settled what is bought.</summary>
    public double MostArea => Today is null || IsEnlarged
        ? Math.Min(mostGrown, (Shells ?? Limits.Shells) * LargestShell)
        : mostGrown;

    /// <summary>What a year bears of the area that is bought; in one shell, while their number is open.</summary>
    public CostLaw Law { get; private init; }

    /// <summary>The same by the usable m² that are gained, which is what solvers count.</summary>
    public CostLaw UsableLaw { get; private init; }

    public double MostUsableArea => UsableArea(MostArea);

    /// <summary>What a year bears of moving it, with its pipes; 0 if it stays.</summary>
    public double MoveCost { get; }

    /// <summary>By exchanger, with the fewest moves that give this network. It must fit the case.</summary>
    public static Hardware[] Of(Case plant, Network network)
    {
        var today = (plant.Existing?.Exchangers ?? []).ToDictionary(exchanger => exchanger.Name);
        var moved = new Rearrangement(plant, network).Moved();
        return [.. network.Exchangers.Select(exchanger => new Hardware(
            plant, exchanger.Hot, exchanger.Cold, today.GetValueOrDefault(exchanger.Name),
            moved.Contains(exchanger.Name)).As(exchanger))];
    }

    /// <summary>Bought with so many shells or, if it exists, enlarged to them.</summary>
    public Hardware With(int? shells)
    {
        var (law, usable) = LawsFor(shells);
        return this with { Shells = shells, IsEnlarged = Today?.Area is not null, Law = law, UsableLaw = usable };
    }

    /// <summary>One of today's, without any area added.</summary>
    public Hardware AsItStands() => IsEnlarged ? With(FewestShells) with { IsEnlarged = false } : this;

    /// <summary>An exchanger with all that these terms say of it.</summary>
    public Exchanger Describe(Exchanger exchanger) =>
        exchanger with { Type = Type, Shells = Shells, U = U, Fouling = Fouling, Locked = false };

    /// <summary>The m² that are bought to have this area. What is only rounding is none.</summary>
    public double AddedArea(double area) => area > FreeArea * (1 + Tolerance.Rounding) ? area - FreeArea : 0;

    /// <summary>The m² that count for heat transfer: what is bought has the margin taken off.</summary>
    /// <param name="area">Installed; null for unlimited.</param>
    public double UsableArea(double? area) => area is { } given && double.IsFinite(FreeArea)
        ? FreeArea + (Math.Max(0, given - FreeArea) / margin)
        : double.PositiveInfinity;

    /// <summary>The area to install so that this much is usable. If it is unlimited, that much itself.</summary>
    public double AreaFor(double usable) =>
        double.IsFinite(FreeArea) ? Math.Max(LeastArea, FreeArea + ((usable - FreeArea) * margin)) : usable;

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
        var (kept, added) = double.IsFinite(FreeArea) ? (FreeArea, AddedArea(area)) : (0, area);
        if (added is 0 or double.PositiveInfinity)
            return Today?.Area ?? area;
        double RoundedUp(double scale) => Math.Ceiling(added * scale * (1 - Tolerance.Sum)) / scale;
        var (scale, price) = (Math.Pow(10, Math.Max(0, 3 - Math.Floor(Math.Log10(added)))), Law.Of(added));
        while (isPriced && scale * added < 1e7
            && Law.Of(RoundedUp(scale)) - price > Math.Min(0.5 * annuity, 1e-4 * price))
            scale *= 10;

        // A network that is being edited may have more than it is allowed, and is then shown as it is.
        var most = area > MostArea * (1 + Tolerance.Rounding) ? double.PositiveInfinity : MostArea;
        return double.Parse($"{Math.Min(most, kept + RoundedUp(scale)):G14}", provider: null);
    }

    /// <summary>What a year bears of the area alone.</summary>
    public double AreaCost(double area) => Today is null || AddedArea(area) > 0 ? Law.Of(AddedArea(area)) : 0;

    /// <summary>What a year bears of having it with this area.</summary>
    public double Cost(double area) => AreaCost(area) + MoveCost;

    /// <summary>One of today's that is listed without an area may grow as far as it is let.</summary>
    private Hardware As(Exchanger exchanger)
    {
        if (Today is null)
            return exchanger is { Shells: null, Area: null } ? this : With(exchanger.Shells ?? 1);
        var grows = exchanger.Area is { } area ? AddedArea(area) > 0 : FreeArea < mostGrown;
        var isOpen = exchanger.Area is null && HasChoiceOfShells;
        return grows ? With(exchanger.Shells ?? (isOpen ? null : FewestShells)) : this;
    }

    private (CostLaw Installed, CostLaw Usable) LawsFor(int? shells)
    {
        var law = bought.InShells(Math.Max(1, (shells ?? 1) - (Today is null ? 0 : FewestShells)));
        law = law with { Fixed = law.Fixed + pipeCost };
        return (law, law with { Coefficient = law.Coefficient * Math.Pow(margin, law.Exponent) });
    }
}
