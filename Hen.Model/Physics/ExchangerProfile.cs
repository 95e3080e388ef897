namespace Hen.Model.Physics;

/// <summary>A stream's way through one exchanger.</summary>
/// <param name="HeatIn">How far along its curve it is at the inlet, in kW of the whole flow.</param>
/// <param name="Flow">The part of the stream that takes this branch.</param>
internal readonly record struct Passage(StreamState Stream, double HeatIn, double HeatOut, double Flow)
{
    public double Inlet => Stream.TemperatureAt(HeatIn);

    public double Outlet => Stream.TemperatureAt(HeatOut);

    /// <summary>K by which it leaves beyond its stream's target; 0 if it does not.</summary>
    public double PastTarget => HeatOut > Stream.Duty ? Math.Abs(Outlet - Stream.Target) : 0;

    /// <param name="utility">Its <see cref="Utility.State"/>.</param>
    public static Passage Of(StreamState utility) => new(utility, 0, utility.Duty, 1);

    /// <summary>Where the stream is when this part of the exchanger's duty is behind it.</summary>
    public double HeatAt(double part) => HeatIn + (part * (HeatOut - HeatIn));

    /// <summary>The parts of the duty at which the stream passes a kink.</summary>
    public IEnumerable<double> Kinks()
    {
        var heat = 0.0;
        foreach (var piece in Stream.Pieces.SkipLast(1))
        {
            heat += piece.Duty;
            if (HeatIn < heat && heat < HeatOut)
                yield return (heat - HeatIn) / (HeatOut - HeatIn);
        }
    }
}

/// <summary>
/// The temperatures along an exchanger. A place in it is the part of the duty between there and the hot
/// end. The kinks of either stream cut it into zones, each with its own mean difference and film coefficients.
/// </summary>
internal readonly record struct ExchangerProfile(Passage Hot, Passage Cold)
{
    private static readonly double[] Ends = [0, 1];

    /// <summary>A measured overall coefficient, in place of the films'.</summary>
    public double? U { get; init; }

    /// <summary>Its whole fouling resistance, in place of its streams'.</summary>
    public double? Fouling { get; init; }

    /// <summary>The 1-2 shells in series; null if it is counter-current.</summary>
    public int? Shells { get; init; }

    public Passage On(Side side) => side == Side.Hot ? Hot : Cold;

    public ExchangerProfile In(Hardware hardware) => this with
    {
        U = hardware.U,
        Fouling = hardware.Fouling,
        Shells = hardware.Type == ExchangerType.ShellAndTube ? hardware.Shells : null,
    };

    /// <summary>With both outlets at their limits; null if a side has none, so that any duty can be held.</summary>
    public ExchangerProfile? AtLimits(bool isUntouched) =>
        (Hot.Stream.LimitInside(isUntouched), Cold.Stream.LimitInside(isUntouched)) is ({ } hot, { } cold)
            ? this with
            {
                Hot = Hot with { HeatOut = Hot.Stream.HeatAt(hot) },
                Cold = Cold with { HeatOut = Cold.Stream.HeatAt(cold) },
            }
            : null;

    /// <summary>The ends and the kinks, from the hot end.</summary>
    public double[] Cuts() => Hot.Stream.HasKinks || Cold.Stream.HasKinks
        ? [0, .. Hot.Kinks().Concat(Cold.Kinks().Select(part => 1 - part)).Order(), 1]
        : Ends;

    public double DifferenceAt(double place) =>
        Hot.Stream.TemperatureAt(Hot.HeatAt(place)) - Cold.Stream.TemperatureAt(Cold.HeatAt(1 - place));

    /// <summary>The least temperature difference anywhere; NaN if any is.</summary>
    public double Approach()
    {
        var least = double.PositiveInfinity;
        foreach (var cut in Cuts())
            least = Math.Min(least, DifferenceAt(cut));
        return least;
    }

    /// <summary>The m² that each kW of the duty needs; infinite where the temperatures meet or cross.</summary>
    /// <param name="counted">What a temperature difference is taken to be, if not itself.</param>
    public double AreaPerKilowatt(MeanKind mean, Func<double, double>? counted = null)
    {
        // Shells are cut where a phase change begins or ends, and each part between has its own F.
        var (cuts, area, partStart, part) = (Cuts(), 0.0, 0.0, 0.0);
        for (var zone = 1; zone < cuts.Length; zone++)
        {
            var (from, to) = (cuts[zone - 1], cuts[zone]);
            if (to == from)
                continue;
            var (middle, first, last) = ((from + to) / 2, DifferenceAt(from), DifferenceAt(to));
            var hot = Hot.Stream.PieceAt(Hot.HeatAt(middle), out _);
            var cold = Cold.Stream.PieceAt(Cold.HeatAt(1 - middle), out _);
            var resistance = (1 / U) ?? (1 / hot.H) + (1 / cold.H) + (Fouling ?? hot.Fouling + cold.Fouling);
            var own = (to - from) * resistance
                / MeanDifference.Of(mean, counted?.Invoke(first) ?? first, counted?.Invoke(last) ?? last);
            if (hot.Slope != 0 && cold.Slope != 0)
                part += own;
            else
                (area, part, partStart) = (area + own + Corrected(part, partStart, from, counted), 0, to);
        }
        return area + Corrected(part, partStart, 1, counted);
    }

    /// <summary>F: the area that a counter-current exchanger would need, over this one's.</summary>
    public double Correction(MeanKind mean, Func<double, double>? counted = null) => Shells is null
        ? 1
        : (this with { Shells = null }).AreaPerKilowatt(mean, counted) / AreaPerKilowatt(mean, counted);

    private double Corrected(double area, double from, double to, Func<double, double>? counted)
    {
        if (Shells is not { } shells || area == 0)
            return area;
        var (first, last) = (DifferenceAt(from), DifferenceAt(to));
        var hotChange = Hot.Stream.TemperatureAt(Hot.HeatAt(from)) - Hot.Stream.TemperatureAt(Hot.HeatAt(to));
        return area / MeanDifference.Correction(
            counted?.Invoke(first) ?? first, counted?.Invoke(last) ?? last, hotChange, hotChange - first + last,
            shells);
    }
}
