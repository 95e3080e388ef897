namespace Hen.Model.Cases;

/// <summary>The temperatures from which a design chooses one.</summary>
public readonly record struct TemperatureRange(double Min, double Max)
{
    public static implicit operator TemperatureRange(double only) => new(only, only);

    public bool Holds(double temperature) => Min <= temperature && temperature <= Max;
}

/// <summary>
/// A heat pump or a loop that a design may buy, of any capacity and at any of its temperatures. It has a hot side that
/// gives heat and a cold side that takes it, and like a utility each comes fresh to every exchanger.
/// </summary>
/// <param name="Low">Of a pump's evaporator, or of a loop's cold end.</param>
/// <param name="High">Of a pump's condenser, or of a loop's hot end.</param>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Cost">By its capacity; null for a loop without a tank.</param>
public abstract record Offer(string Name, TemperatureRange Low, TemperatureRange High, double H, CostLaw? Cost)
{
    /// <inheritdoc cref="Utility.Contribution"/>
    public double? Contribution { get; init; }

    /// <summary>As given. What holds is told by <see cref="Case.MostCapacityOf"/>.</summary>
    public double? MaxCapacity { get; init; }

    public bool HasTank => this is HeatLoop && Cost is not null;

    /// <summary>What people call its kind.</summary>
    public abstract string Noun { get; }

    public string CapacityUnit => this is HeatPump ? "kW" : "kWh";

    /// <summary>A capacity as it is printed: rounded up, so that what is ordered is enough.</summary>
    public static double ToOrder(double capacity) => Math.Ceiling(10 * capacity * (1 - Tolerance.Rounding)) / 10;

    /// <summary>The part of the heat that it gives which it draws as electricity.</summary>
    public virtual double PowerShare(double low, double high, TemperatureUnit unit) => 0;

    /// <summary>Where a side enters its exchangers and leaves them, of its low and its high temperature.</summary>
    public abstract (T Supply, T Target) CourseOf<T>(Side side, T low, T high);

    public abstract Installation Install(double low, double high, double capacity);

    /// <summary>One side as a utility that costs nothing.</summary>
    public Utility SideAt(Side side, double low, double high)
    {
        var (supply, target) = CourseOf(side, low, high);
        return new(Name, side, supply, target, H, 0)
        {
            // One segment keeps it a straight line, even if its name says steam.
            Segments = supply == target ? null : [new(target, Duty: 1)],
            Contribution = Contribution,
        };
    }

    /// <summary>One side at the temperatures that give its exchangers the widest differences.</summary>
    public Utility BestSide(Side side) => side == Side.Hot
        ? SideAt(side, Math.Min(Low.Max, High.Max), High.Max)
        : SideAt(side, Low.Min, Math.Max(Low.Min, High.Min));
}

/// <summary>Its capacity is the most kW that it delivers.</summary>
public sealed record HeatPump(string Name, TemperatureRange Low, TemperatureRange High, double H, CostLaw? Cost)
    : Offer(Name, Low, High, H, Cost)
{
    public const double UsualCarnot = 0.5;

    /// <summary>A COP that holds at all of its temperatures, in place of <see cref="Carnot"/>.</summary>
    public double? Cop { get; init; }

    /// <summary>Its COP as a part of Carnot's.</summary>
    public double Carnot { get; init; } = UsualCarnot;

    public override string Noun => "heat pump";

    public static double CarnotCop(double evaporator, double condenser, TemperatureUnit unit) =>
        unit.Kelvin(condenser) / (condenser - evaporator);

    public override double PowerShare(double low, double high, TemperatureUnit unit) =>
        (1 / Cop) ?? Math.Clamp(1 / (Carnot * CarnotCop(low, high, unit)), 0, 1);

    public override (T Supply, T Target) CourseOf<T>(Side side, T low, T high) =>
        side == Side.Hot ? (high, high) : (low, low);

    public override Installation Install(double low, double high, double capacity) =>
        new InstalledPump(Name, low, high, capacity);
}

/// <summary>A circuit between two temperatures. Its capacity is the kWh that its tank holds.</summary>
public sealed record HeatLoop(string Name, TemperatureRange Low, TemperatureRange High, double H, CostLaw? Cost)
    : Offer(Name, Low, High, H, Cost)
{
    public override string Noun => "loop";

    public override (T Supply, T Target) CourseOf<T>(Side side, T low, T high) =>
        side == Side.Hot ? (high, low) : (low, high);

    public override Installation Install(double low, double high, double capacity) =>
        new InstalledLoop(Name, high, low, HasTank ? capacity : null);
}
