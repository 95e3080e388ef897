namespace Hen.Optimization.Exchangers;

internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    public double Middle => (Low + High) / 2;
}
