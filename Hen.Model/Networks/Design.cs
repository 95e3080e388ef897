using System.Text.Json.Serialization;

namespace Hen.Model.Networks;

/// <summary>A network with every area, and how it is run.</summary>
/// <param name="Duties">kW by period, then by exchanger, in the order of the case and of the network.</param>
public sealed record Design(Network Network, double[][] Duties)
{
    /// <summary>
    /// By period, the part of its split's flow that each branch takes: split after split, in the order of
    /// <see cref="Paths.Splits(Case, Network)"/>. Null if branches share the flow as they share the duty, and so mix at
    /// one temperature.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? Fractions { get; init; }

    /// <summary>The design in some of its periods.</summary>
    public Design In(Range periods) => new(Network, Duties[periods]) { Fractions = Fractions?[periods] };

    /// <summary>The case with what this design's tanks gain in each of its periods, which then stand apart.</summary>
    /// <param name="plant">Its periods are this design's, or the first of them.</param>
    public Case WithGains(Case plant)
    {
        var tanks = Array.FindAll(Circuit.Of(plant, Network), circuit => circuit.Offer.HasTank && circuit.Capacity > 0);
        return tanks.Length == 0 ? plant : plant with
        {
            Periods = [.. plant.Periods.Zip(Duties, (period, duties) =>
                period with { Gains = tanks.ToDictionary(tank => tank.Name, tank => tank.Gain(duties)) })],
        };
    }
}
