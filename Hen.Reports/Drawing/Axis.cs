using System.Globalization;

namespace Hen.Reports.Drawing;

/// <summary>A scale that ends on round numbers.</summary>
internal sealed class Axis
{
    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    private readonly double step;

    /// <param name="title">With its unit.</param>
    /// <param name="leastStep">1 for an axis that counts.</param>
    public Axis(string title, IEnumerable<double> values, double leastStep = 0, int mostSteps = 7)
    {
        var (low, high) = values.Aggregate(
            (Low: double.PositiveInfinity, High: double.NegativeInfinity),
            (range, value) => (Math.Min(range.Low, value), Math.Max(range.High, value)));
        (low, high) = low > high ? (0, 1) : (low, high);
        if (high - low <= Tolerance.Relative * Math.Abs(high))
            (low, high) = high == 0 ? (0, 1) : (low - (Math.Abs(low) / 100), high + (Math.Abs(high) / 100));
        var decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / mostSteps)));
        step = Math.Max(
            leastStep, decade * RoundSteps.FirstOrDefault(size => size * decade * mostSteps >= high - low, 10));
        (Title, Low) = (title, step * Math.Floor((low / step) + Tolerance.Rounding));
        High = Math.Max(Low + step, step * Math.Ceiling((high / step) - Tolerance.Rounding));
    }

    private Axis(string title, double low, double high, double step = 0) =>
        (Title, Low, High, this.step) = (title, low, high, step);

    public string Title { get; }

    public double Low { get; }

    public double High { get; }

    public IEnumerable<(double Value, string Label)> Ticks => IsLogarithmic
        ? Marks(Low, High).Where(value => High / Low <= 1000 || Math.Round(Math.Log10(value), 6) % 1 == 0)
            .Select(value => (value, value.ToString("#,0.######", CultureInfo.InvariantCulture)))
        : Multiples().Select(value => (
            value,
            (Math.Abs(value) < step / 2 ? 0 : value).ToString(
                High >= 1e9 ? "0.###e0" : $"N{Math.Max(0, -(int)Math.Floor(Math.Log10(step) + Tolerance.Rounding))}",
                CultureInfo.InvariantCulture)));

    private bool IsLogarithmic => step == 0;

    /// <summary>Values below the least stand at it.</summary>
    public static Axis Logarithmic(string title, IEnumerable<double> values, double least)
    {
        var all = values.Select(value => Math.Max(value, least)).DefaultIfEmpty(1).ToList();
        var marks = Marks(all.Min() / 10, all.Max() * 10).ToList();
        var low = marks.Last(mark => mark <= all.Min());
        return new(title, low, marks.First(mark => mark > low && mark >= all.Max()));
    }

    /// <summary>A scale that ends just where it is told to.</summary>
    /// <param name="steps">Tried before round ones, such as the hours of a day and a week.</param>
    public static Axis Between(string title, double low, double high, double leastStep, double[] steps)
    {
        const int fewest = 5, most = 12;
        return new(title, low, high, steps.FirstOrDefault(
            size => (high - low) / size is >= fewest and <= most, new Axis(title, [low, high], leastStep, most).step));
    }

    /// <summary>A value beyond the scale stands at its end.</summary>
    public double Fraction(double value) => IsLogarithmic
        ? Math.Log(Math.Clamp(value, Low, High) / Low) / Math.Log(High / Low)
        : (Math.Clamp(value, Low, High) - Low) / (High - Low);

    private IEnumerable<double> Multiples()
    {
        const double slack = 1e-3;
        var first = Math.Ceiling((Low / step) - slack);
        return Enumerable.Range(0, (int)((High / step) + slack - first) + 1).Select(i => (first + i) * step);
    }

    /// <summary>1, 2, 5, 10, 20 and so on, between two values.</summary>
    private static IEnumerable<double> Marks(double from, double to) => Enumerable.Range(-8, 40)
        .SelectMany(decade => RoundSteps[..^1].Select(size => size * Math.Pow(10, decade)))
        .Where(mark => mark >= from && mark <= to);
}
