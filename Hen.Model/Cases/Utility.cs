namespace Hen.Model.Cases;

/// <summary>Bought heating or cooling. It comes fresh to each exchanger, which is sized for its whole range.</summary>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Price">Its usual one. What holds in a period is told by <see cref="Case.PricesIn"/>.</param>
public sealed record Utility(string Name, Side Kind, double Supply, double Target, double H, UtilityPrice Price)
{
    /// <summary>°C. Warmer cooling water scales its tubes.</summary>
    internal const double WarmestWater = 45;

    /// <summary>As a stream's, of which only the ratios of the duties matter. The last ends at the target.</summary>
    public IReadOnlyList<Segment>? Segments { get; init; }

    /// <summary>The temperature at which it, being water, condenses or boils.</summary>
    public double? Saturation { get; init; }

    /// <summary>kW in any period.</summary>
    public double? MaxDuty { get; init; }

    /// <summary>The price and the CO2 are those of the duty over this.</summary>
    public double Efficiency { get; init; } = 1;

    /// <inheritdoc cref="ProcessStream.Limit"/>
    public double? Limit { get; init; }

    /// <summary>m² K/kW.</summary>
    public double Fouling { get; init; }

    public Location? Location { get; init; }

    /// <summary>Tonnes per MWh.</summary>
    public double? Co2 { get; init; }

    /// <summary>Its part of a match's approach, in K; by default half of the case's minimum.</summary>
    public double? Contribution { get; init; }

    public Utility With(UtilityOverride? change) => change is null ? this : this with
    {
        Price = change.Price ?? Price,
        Supply = change.Supply ?? Supply,
        Target = change.Segments is [.., var last] ? last.To : change.Target ?? Target,
        H = change.H ?? H,
        Segments = change.Segments ?? Segments,
        Saturation = change.Segments is null ? change.Saturation ?? Saturation : null,
        MaxDuty = change.MaxDuty ?? MaxDuty,
        Co2 = change.Co2 ?? Co2,
        Fouling = change.Fouling ?? Fouling,
    };

    /// <summary>With all of its temperatures so many K warmer. It keeps its shape and its limit.</summary>
    public Utility MovedBy(double kelvin, TemperatureUnit unit) => this with
    {
        Supply = Supply + kelvin,
        Target = Target + kelvin,
        Segments = SegmentsUsed(unit)?.Select(segment => segment with { To = segment.To + kelvin }).ToList(),
        Saturation = null,
    };

    /// <summary>Its own or, for steam, those of water's properties; null for a straight line.</summary>
    public IReadOnlyList<Segment>? SegmentsUsed(TemperatureUnit unit) => Segments ?? Steam.SegmentsOf(this, unit);

    /// <summary>Its whole range, as a stream with a duty of 1.</summary>
    public StreamState State(TemperatureUnit unit)
    {
        var stream = AsStream(SegmentsUsed(unit));
        var state = stream.State();
        if (stream.Segments is not null)
            state = (stream with { Flow = 1 / state.Duty }).State();
        return state.Pieces.Any(piece => piece.Slope == 0) ? state
            : Limit is not null ? state with { InnerLimit = Limit }
            : Kind == Side.Cold ? state with { InnerLimit = Math.Max(Target, unit.FromCelsius(WarmestWater)) }
            : state.AboveFreezing(unit);
    }

    internal ProcessStream AsStream(IReadOnlyList<Segment>? segments) =>
        new(Name, Kind, Supply, Target, H, Duty: segments is null ? 1 : null)
        {
            Segments = segments,
            Contribution = Contribution,
            Limit = Limit,
            Fouling = Fouling,
            Location = Location,
        };
}

/// <summary>Money per kW and year, or per MWh. A cold utility's may be negative: raising steam earns money.</summary>
public sealed record UtilityPrice(double Amount, bool IsPerMWh = false)
{
    public string Per => IsPerMWh ? "MWh" : "kW and year";

    internal string Field => IsPerMWh ? "pricePerMWh" : "price";

    public static implicit operator UtilityPrice(double perKilowattYear) => new(perKilowattYear);

    public static UtilityPrice operator *(double factor, UtilityPrice price) =>
        price with { Amount = factor * price.Amount };

    /// <summary>Money per kW and year. A price per MWh needs the hours.</summary>
    public double PerKilowatt(Economics economics) =>
        IsPerMWh ? Amount * (economics.MWhPerKilowatt ?? double.NaN) : Amount;
}
