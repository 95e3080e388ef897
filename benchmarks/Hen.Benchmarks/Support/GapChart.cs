using System.Security;
using System.Text;

namespace Hen.Benchmarks;

/// <summary>The proven gap of some runs against time, as SVG. Both axes are logarithmic.</summary>
internal sealed class GapChart
{
    private const double Left = 60, Right = 560, Top = 20, Bottom = 330;
    private const double FirstSecond = 1, LastSecond = 400, LeastGap = 1.5, MostGap = 40;

    private static readonly int[] TimeTicks = [1, 3, 10, 30, 100, 300], GapTicks = [2, 3, 5, 10, 20, 40];
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#8a6d00"];

    private readonly StringBuilder lines = new();
    private int count;

    public void Add(string name, Solved run)
    {
        var startUp = run.Process.Seconds - run.Result.Seconds;
        (double Seconds, double Gap)[] points =
        [
            .. from point in run.Result.History
               let gap = 100 * (1 - (point.LowerBound / point.UpperBound))
               where gap <= MostGap
               select (point.Seconds + startUp, gap.GetValueOrDefault()),
        ];
        if (points.Length == 0)
            return;
        var (colour, y) = (Colours[count % Colours.Length], Top + 10 + (22 * count++));
        var steps = string.Concat(points.Select(point => $"H{X(point.Seconds):F1}V{Y(point.Gap):F1}").Distinct());
        var path = $"M{X(points[0].Seconds):F1} {Top}{steps}H{X(run.Process.Seconds):F1}M{Right + 16} {y}h20";
        lines.AppendLine($"""
            <path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/>
            <text x="{Right + 42}" y="{y + 4}">{SecurityElement.Escape(name)}</text>
            """);
    }

    public override string ToString()
    {
        var times = TimeTicks.Select(seconds => $"""
            <path d="M{X(seconds):F1} {Top}V{Bottom}" stroke="#ddd"/>
            <text x="{X(seconds):F1}" y="{Bottom + 18}" text-anchor="middle">{seconds} s</text>
            """);
        var gaps = GapTicks.Select(gap => $"""
            <path d="M{Left} {Y(gap):F1}H{Right}" stroke="#ddd"/>
            <text x="{Left - 8}" y="{Y(gap) + 4:F1}" text-anchor="end">{gap} %</text>
            """);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 360" font-family="sans-serif" font-size="13">
            <title>The proven gap against time</title>
            <rect width="800" height="360" fill="#fff"/>
            {string.Join('\n', times.Concat(gaps))}
            {lines}</svg>

            """;
    }

    private static double X(double seconds) => Along(seconds, FirstSecond, LastSecond, Left, Right);

    private static double Y(double gap) => Along(gap, LeastGap, MostGap, Bottom, Top);

    private static double Along(double value, double least, double most, double from, double to) =>
        double.Lerp(from, to, Math.Clamp(Math.Log(value / least) / Math.Log(most / least), 0, 1));
}
