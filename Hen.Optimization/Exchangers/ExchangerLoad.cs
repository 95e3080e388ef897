using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// All that an exchanger's limits depend on, or a change in it: its duty, and the heats at its hot inlet and outlet and
/// its cold inlet and outlet. Heats count from the stream's target, so they are negative on the way there. A stream's
/// curve, seen from its target and per unit of flow, is the same whatever its supply temperature and flow.
/// </summary>
internal readonly record struct ExchangerLoad(Vector256<double> Heats, double Duty)
{
    /// <summary>Its place among the four heats.</summary>
    public static int Inlet(Side side) => 2 * (int)side;

    public static int Outlet(Side side) => Inlet(side) + 1;

    public static ExchangerLoad operator +(ExchangerLoad left, ExchangerLoad right) =>
        new(left.Heats + right.Heats, left.Duty + right.Duty);

    public static ExchangerLoad operator -(ExchangerLoad left, ExchangerLoad right) =>
        new(left.Heats - right.Heats, left.Duty - right.Duty);

    public static ExchangerLoad operator *(double factor, ExchangerLoad loads) =>
        new(factor * loads.Heats, factor * loads.Duty);

    /// <summary>With a factor on each side's heats, such as 1 / its flow.</summary>
    public ExchangerLoad Scaled(double hot, double cold, double duty = 1) =>
        new(Heats * Vector256.Create(hot, hot, cold, cold), duty * Duty);
}

/// <summary>An affine function of an exchanger's <see cref="ExchangerLoad"/>.</summary>
internal readonly record struct LoadForm(double Constant, ExchangerLoad Weights = default)
{
    public static LoadForm Duty => new(0, new(default, 1));

    public static LoadForm operator +(LoadForm left, LoadForm right) =>
        new(left.Constant + right.Constant, left.Weights + right.Weights);

    public static LoadForm operator -(LoadForm left, LoadForm right) =>
        new(left.Constant - right.Constant, left.Weights - right.Weights);

    public static LoadForm operator +(LoadForm form, double term) => form with { Constant = form.Constant + term };

    public static LoadForm operator -(LoadForm form, double term) => form with { Constant = form.Constant - term };

    public static LoadForm operator *(double factor, LoadForm form) =>
        new(factor * form.Constant, factor * form.Weights);

    public static LoadForm Inlet(Side side) => Heat(ExchangerLoad.Inlet(side));

    public static LoadForm Outlet(Side side) => Heat(ExchangerLoad.Outlet(side));

    /// <summary>The tangent of a quantity that was worked out at some loads.</summary>
    public static LoadForm Touching(ByNozzles quantity, ExchangerLoad at, double perDuty = 0)
    {
        var linear = new LoadForm(0, new(quantity.Slopes, perDuty));
        return linear + (quantity.Value - linear.At(at));
    }

    public double At(ExchangerLoad loads) => Constant + Change(loads);

    public double Change(ExchangerLoad change) =>
        Vector256.Dot(Weights.Heats, change.Heats) + (Weights.Duty * change.Duty);

    private static LoadForm Heat(int nozzle) => new(0, new(Vector256<double>.Zero.WithElement(nozzle, 1), 0));
}
