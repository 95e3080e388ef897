namespace Hen.Optimization.Tests;

/// <summary>A case that says the same as another, and what becomes of that one's designs.</summary>
/// <param name="Scale">Of every cost.</param>
internal sealed record Twin(string Name, Case Plant, Func<Design, Design> Of, double Scale = 1)
{
    /// <summary>Whether its temperatures lie otherwise to the 0 °C and 45 °C of the usual limits.</summary>
    public bool MovesLimits { get; init; }
}

/// <summary>The same case in other words, in which all arithmetic rounds differently.</summary>
internal static class Twins
{
    public static Twin Any(Case plant, int seed) => new Random(seed).Next(7) switch
    {
        0 => Shifted(plant, 0.3),
        1 => Scaled(plant, 0.03),
        2 => Scaled(plant, 70),
        3 => Reordered(plant),

        // A hot utility cannot earn money.
        4 or 5 when plant.Utilities.All(utility => utility.Price.Amount >= 0) => Mirrored(plant),
        _ => Shifted(plant, 273.15),
    };

    /// <summary>Only those that leave water its properties.</summary>
    public static Twin InAnyUnits(Case plant, int seed) => new Random(seed).Next(3) switch
    {
        0 => new("in K", Shifted(plant, 273.15).Plant with { TemperatureUnit = TemperatureUnit.K }, design => design),
        1 => Scaled(plant, 70),
        _ => Reordered(plant),
    };

    public static Twin Shifted(Case plant, double kelvin) =>
        new("shifted", WithTemperatures(plant, degrees => degrees + kelvin), design => design) { MovesLimits = true };

    /// <summary>Streams, utilities and periods in reverse.</summary>
    public static Twin Reordered(Case plant)
    {
        var twin = plant with
        {
            Streams = [.. plant.Streams.Reverse()],
            Utilities = [.. plant.Utilities.Reverse()],
            Periods = [.. plant.Periods.Reverse()],
        };
        return new("reordered", twin, design => new(design.Network, [.. Enumerable.Reverse(design.Duties)])
        {
            Fractions = design.Fractions?
                .Select(row => Paths.InOrder(twin, Paths.ByStream(plant, design.Network, row))!).Reverse().ToArray(),
        });
    }

    /// <summary>Hot for cold, and every temperature reflected at 200 degrees.</summary>
    public static Twin Mirrored(Case plant)
    {
        var reflected = WithTemperatures(plant, degrees => 400 - degrees);
        var twin = reflected with
        {
            Streams = [.. reflected.Streams.Select(stream => stream with { Kind = Other(stream.Kind) })],
            Utilities = [.. reflected.Utilities.Select(utility => utility with { Kind = Other(utility.Kind) })],
            HeaterCost = plant.CoolerCost,
            CoolerCost = plant.HeaterCost,
            MatchCosts = [.. plant.MatchCosts.Select(cost => new MatchCost(cost.Cold, cost.Hot, cost.Law))],
            Forbidden = [.. plant.Forbidden.Select(match => new ForbiddenMatch(match.Cold, match.Hot))],
            Required = [.. plant.Required.Select(match => new RequiredMatch(match.Cold, match.Hot))],
            Existing = plant.Existing is null ? null : Turned(plant.Existing),
        };
        return new("mirrored", twin, design => design with { Network = Turned(design.Network) }) { MovesLimits = true };

        static Side Other(Side side) => side == Side.Hot ? Side.Cold : Side.Hot;

        static Network Turned(Network network) => network with
        {
            Exchangers = [.. network.Exchangers.Select(unit =>
                unit with { Hot = unit.Cold, Cold = unit.Hot, Stage = network.Stages + 1 - unit.Stage })],
        };
    }

    /// <summary>All duties, areas and costs times a factor.</summary>
    public static Twin Scaled(Case plant, double factor)
    {
        var twin = plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream with
            {
                Cp = factor * stream.Cp,
                Duty = factor * stream.Duty,
                Segments = stream.Segments?
                    .Select(part => part with { Cp = factor * part.Cp, Duty = factor * part.Duty }).ToArray(),
            })],
            Utilities = [.. plant.Utilities.Select(utility => utility with { MaxDuty = factor * utility.MaxDuty })],
            Periods = WithOverrides(
                plant, own => own with { Cp = factor * own.Cp, Duty = factor * own.Duty },
                own => own with { MaxDuty = factor * own.MaxDuty }),
            Limits = plant.Limits with { Investment = factor * plant.Limits.Investment },
            PipeCost = factor * plant.PipeCost,
            ExchangerCost = Law(plant.ExchangerCost)!,
            HeaterCost = Law(plant.HeaterCost),
            CoolerCost = Law(plant.CoolerCost),
            MatchCosts = [.. plant.MatchCosts.Select(cost => cost with { Law = Law(cost.Law)! })],
            SplitCost = factor * plant.SplitCost,
            Existing = plant.Existing is null ? null : Resized(plant.Existing),
            Retrofit = plant.Retrofit with
            {
                AddedAreaCost = Law(plant.Retrofit.AddedAreaCost),
                MoveCost = factor * plant.Retrofit.MoveCost,
                RemovalCost = factor * plant.Retrofit.RemovalCost,
            },
        };
        return new("scaled", twin, Scale: factor, Of: design => design with
        {
            Network = Resized(design.Network),
            Duties = [.. design.Duties.Select(row => Array.ConvertAll(row, duty => factor * duty))],
        });

        CostLaw? Law(CostLaw? law) => law is null
            ? null
            : law with
            {
                Fixed = factor * law.Fixed,
                Coefficient = law.Coefficient * Math.Pow(factor, 1 - law.Exponent),
                MaxArea = factor * law.MaxArea,
            };

        Network Resized(Network network) => network with
        {
            Exchangers = [.. network.Exchangers.Select(unit => unit with { Area = factor * unit.Area })],
        };
    }

    /// <summary>The same lines, each cut in two.</summary>
    public static Case CutIntoSegments(Case plant) => plant with
    {
        Streams = [.. plant.Streams.Select(stream => stream.Cp is not { } cp ? stream : stream with
        {
            Cp = null,
            Segments = [new((0.6 * stream.Supply) + (0.4 * stream.Target), cp), new(stream.Target, cp)],
        })],
    };

    /// <summary>
    /// Temperatures that touch in round degrees Fahrenheit, converted and rounded as a spreadsheet would.
    /// </summary>
    public static Case FromFahrenheit(Case plant, int decimals)
    {
        double? Span(double? degrees) => degrees is { } span ? Math.Round(span / 1.8, decimals) : null;
        plant = WithTemperatures(plant, degrees => Span(degrees - 32)!.Value);
        return plant with
        {
            MinApproach = Span(plant.MinApproach)!.Value,
            Streams = [.. plant.Streams.Select(stream => stream with { Contribution = Span(stream.Contribution) })],
            Utilities = [.. plant.Utilities.Select(one => one with { Contribution = Span(one.Contribution) })],
        };
    }

    private static Case WithTemperatures(Case plant, Func<double, double> map)
    {
        double? Mapped(double? degrees) => degrees is { } given ? map(given) : null;
        Segment[]? All(IReadOnlyList<Segment>? segments) =>
            segments?.Select(segment => segment with { To = map(segment.To) }).ToArray();
        return plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream with
            {
                Supply = map(stream.Supply),
                Target = map(stream.Target),
                Limit = Mapped(stream.Limit),
                Segments = All(stream.Segments),
            })],
            Utilities = [.. plant.Utilities.Select(utility => utility with
            {
                Supply = map(utility.Supply),
                Target = map(utility.Target),
                Limit = Mapped(utility.Limit),
                Saturation = Mapped(utility.Saturation),
                Segments = All(utility.Segments),
            })],
            Periods = WithOverrides(
                plant, own => own with { Supply = Mapped(own.Supply) },
                own => own with { Supply = Mapped(own.Supply), Target = Mapped(own.Target) }),
        };
    }

    private static Period[] WithOverrides(
        Case plant, Func<StreamOverride, StreamOverride> stream, Func<UtilityOverride, UtilityOverride> utility) =>
        [.. plant.Periods.Select(period => period with
        {
            Streams = period.Streams.ToDictionary(entry => entry.Key, entry => stream(entry.Value)),
            Utilities = period.Utilities.ToDictionary(entry => entry.Key, entry => utility(entry.Value)),
        })];
}
