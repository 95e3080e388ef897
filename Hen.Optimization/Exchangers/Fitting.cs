using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>What an exchanger does in one period.</summary>
/// <param name="Heats">At its nozzles, from the supplies.</param>
/// <param name="KeepsCorrection">False at a point within ranges.</param>
internal readonly record struct Service(
    SideCurve Hot, SideCurve Cold, Vector256<double> Heats, double Duty, bool KeepsCorrection)
{
    /// <summary>Usable m²; infinite where that surface cannot reach its temperatures.</summary>
    public double AreaOn(Surface surface)
    {
        Work.Add(Step.CurvedExchanger);
        var (hot, cold) = (Hot, Cold);
        return Duty / new ExchangerZones(in hot, in cold, surface, Heats).Flux().Value;
    }
}

/// <summary>Finds the shells for given services.</summary>
internal static class Fitting
{
    /// <summary>No exchanger is sized for a lower F, past which more area gains next to nothing.</summary>
    public const double LowestCorrection = 0.2;

    /// <summary>The terms with the number of shells that serves them all at least cost; null if none does.</summary>
    /// <param name="services">Each with a duty.</param>
    public static (Hardware Terms, double Area)? Cheapest(Case plant, Hardware terms, List<Service> services)
    {
        var plain = Surface.Of(plant, terms) with { Shells = 0 };
        var areas = services.ConvertAll(service => service.AreaOn(plain));
        var bySize = terms.With(terms.FewestShells).AreaFor(areas.Append(0).Max()) / terms.LargestShell;
        var fewest = (int)Math.Clamp(
            Math.Ceiling(bySize * (1 - Tolerance.Relative)), terms.FewestShells, Limits.Shells);
        (Hardware Terms, double Area)? best = null;
        for (var shells = fewest; shells <= (terms.HasChoiceOfShells ? Limits.Shells : terms.FewestShells); shells++)
        {
            var tried = terms.With(shells);
            var (surface, needed) = (Surface.Of(plant, tried), 0.0);
            foreach (var (service, least) in services.Zip(areas))
            {
                var own = surface.Shells == 0 ? least : service.AreaOn(surface);
                var floor = Math.Max(LowestCorrection, service.KeepsCorrection ? tried.LeastCorrection : 0);
                var keepsIt = least >= own * (floor - (Tolerance.Correction / 2));
                needed = Math.Max(needed, keepsIt ? own : double.PositiveInfinity);
            }
            var area = tried.AreaFor(needed);
            if (!double.IsFinite(area) || area > tried.MostArea * (1 + Tolerance.Overloaded))
                continue;
            if (best is var (known, knownArea) && known.Cost(knownArea) <= tried.Cost(area))
                break;
            best = (tried, Math.Min(area, tried.MostArea));
        }
        return best;
    }
}
