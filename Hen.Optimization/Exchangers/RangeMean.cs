namespace Hen.Optimization.Exchangers;

/// <summary>
/// The mean, from an inlet to an outlet, of a function that is constant within the limits of each. It is a quotient of
/// affine functions.
/// </summary>
/// <param name="Between">The integral from the middle of the inlet's limits to the start of the outlet's.</param>
internal readonly record struct RangeMean(
    Interval Inlet, Interval Outlet, double AtInlet, double AtOutlet, double Between)
{
    /// <summary>Relative to the outlet. A quotient by a narrower range would lose too many digits.</summary>
    private const double Narrowest = 1e-5;

    public static bool AreApart(Interval inlet, Interval outlet) => outlet.Low - inlet.High > Narrowest * outlet.High;

    /// <summary>
    /// A plane that is nowhere below it. It is linear wherever the range keeps its width, so it is furthest above any
    /// plane on an edge of the limits.
    /// </summary>
    public Plane PlaneAbove(Side side)
    {
        var (inlet, outlet) = (Inlet, Outlet);
        var (ll, lh) = (At(inlet.Low, outlet.Low), At(inlet.Low, outlet.High));
        var (hl, hh) = (At(inlet.High, outlet.Low), At(inlet.High, outlet.High));
        var perInlet = inlet.Width > Narrowest * inlet.High ? (hl + hh - ll - lh) / (2 * inlet.Width) : 0;
        var perOutlet = outlet.Width > Narrowest * outlet.Low ? (lh + hh - ll - hl) / (2 * outlet.Width) : 0;
        double Above(double mean, double a, double b) => mean - (perInlet * a) - (perOutlet * b);

        var constant = Math.Max(
            Math.Max(Above(ll, inlet.Low, outlet.Low), Above(lh, inlet.Low, outlet.High)),
            Math.Max(Above(hl, inlet.High, outlet.Low), Above(hh, inlet.High, outlet.High)));

        // Along an edge it is a constant and a multiple of 1 / width, which may peak inside.
        foreach (var (a, atLow) in (ReadOnlySpan<(double, double)>)[(inlet.Low, ll), (inlet.High, hl)])
        {
            var b = a + Math.Sqrt((AtOutlet - atLow) * (outlet.Low - a) / perOutlet);
            if (b > outlet.Low && b < outlet.High)
                constant = Math.Max(constant, Above(At(a, b), a, b));
        }
        foreach (var (b, atLow) in (ReadOnlySpan<(double, double)>)[(outlet.Low, ll), (outlet.High, lh)])
        {
            var a = b - Math.Sqrt((atLow - AtInlet) * (b - inlet.Low) / perInlet);
            if (a > inlet.Low && a < inlet.High)
                constant = Math.Max(constant, Above(At(a, b), a, b));
        }
        return Plane.On(side, constant, perInlet, perOutlet);
    }

    private double At(double inlet, double outlet) =>
        (Between + (AtOutlet * (outlet - Outlet.Low)) + (AtInlet * (Inlet.Middle - inlet))) / (outlet - inlet);
}
