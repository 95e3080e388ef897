using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// Follows the streams along their paths: the one place where a solver does. It finds how far along its curve a stream
/// is at each nozzle, in kW of the whole flow. That is linear in the duties if the branch fractions are fixed, or if
/// branches of one exchanger each mix at one temperature. A utility runs from 0 to 1.
/// </summary>
internal sealed class Nozzles
{
    /// <summary>A branch's rows of work: heat before and after a step, 1 / flow, the step's duty, a share.</summary>
    private const int Before = 0, After = 1, Scale = 2, Load = 3, Share = 4, RowsPerBranch = 5;

    private readonly Forms work = new();
    private Piping piping = null!;
    private Side side;

    /// <summary>To be filled in by exchanger. Further rows are not read.</summary>
    public Forms Duties { get; } = new();

    /// <summary>To be filled in by branch, for those whose fraction is chosen.</summary>
    public Forms Fractions { get; } = new();

    /// <summary>By <see cref="Inlet"/> and <see cref="Outlet"/>.</summary>
    public Forms Heats { get; } = new();

    public static int Inlet(int exchanger, Side side) => (4 * exchanger) + ExchangerLoad.Inlet(side);

    public static int Outlet(int exchanger, Side side) => Inlet(exchanger, side) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> HeatsAt(int exchanger) => Vector256.Create(
        Heats.Value(4 * exchanger), Heats.Value((4 * exchanger) + 1), Heats.Value((4 * exchanger) + 2),
        Heats.Value((4 * exchanger) + 3));

    /// <summary>Sets the duties of all edges of the <see cref="HeatBalance"/>, and all fractions, to 0.</summary>
    public void Reset(Piping paths, int variables)
    {
        piping = paths;
        Duties.Reset(paths.Count + paths.Space.Streams, variables);
        Fractions.Reset(paths.Branches, variables);
        Heats.Resize(4 * paths.Count, variables);
        work.Resize(RowsPerBranch * (Limits.Nesting + 2), variables);
    }

    /// <param name="chosen">By branch. Where it is false or too short, the branch takes its share of the duty.</param>
    /// <param name="stretch">By stream, if at all: the factor that takes its load to its duty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(ReadOnlySpan<bool> chosen = default, ReadOnlySpan<double> stretch = default)
    {
        var space = piping.Space;
        for (var stream = 0; stream < space.Streams; stream++)
        {
            side = space.Sides[stream];
            work.SetConstant(Before, 0);
            work.SetConstant(Scale, stretch.IsEmpty ? 1 : stretch[stream]);
            FollowBranch(piping.TrunkOf(stream), 0, chosen);
        }
        for (var e = 0; e < piping.Count; e++)
        {
            for (var own = Side.Hot; own <= Side.Cold && piping.Matches[e].UsesUtility; own++)
            {
                if (!space.IsUtility(piping.Matches[e].On(own)))
                    continue;
                Heats.SetConstant(Inlet(e, own), 0);
                Heats.SetConstant(Outlet(e, own), 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowBranch(int branch, int rows, ReadOnlySpan<bool> chosen)
    {
        for (var step = branch + 1; step < piping[branch].End; step = piping[step].End)
        {
            SumDuties(rows + Load, step);
            work.Set(rows + After, 1, work, rows + Before);
            work.AddProduct(rows + After, rows + Load, rows + Scale);
            if (piping[step].Kind == PipeKind.Exchanger)
                Pass(piping[step].Number, rows);
            for (var inner = step + 1; inner < piping[step].End; inner = piping[inner].End)
                EnterBranch(inner, rows, chosen);
            work.Set(rows + Before, 1, work, rows + After);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnterBranch(int branch, int rows, ReadOnlySpan<bool> chosen)
    {
        var (number, inner) = (piping[branch].Number, rows + RowsPerBranch);
        var isChosen = number < chosen.Length && chosen[number];
        if (!isChosen && piping.Within(branch) is [var only])
        {
            Pass(only, rows);
            return;
        }
        if (isChosen)
            work.Set(rows + Share, 1, Fractions, number);
        else if (SumDuties(rows + Share, branch) > 0 && work.Value(rows + Load) > 0)
            work.Divide(rows + Share, rows + Load);

        // A branch without flow has no duty, and stays at the temperature of its inlet.
        work.Set(inner + Before, 1, work, rows + Before);
        work.Set(inner + Scale, 1, work, rows + Scale);
        if (work.Value(rows + Share) > 0)
            work.Divide(inner + Scale, rows + Share);
        FollowBranch(branch, inner, chosen);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumDuties(int row, int pipe)
    {
        work.SetConstant(row, 0);
        foreach (var e in piping.Within(pipe))
            work.Add(row, 1, Duties, e);
        return work.Value(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(int exchanger, int rows)
    {
        Heats.Set(Inlet(exchanger, side), 1, work, rows + Before);
        Heats.Set(Outlet(exchanger, side), 1, work, rows + After);
    }
}
