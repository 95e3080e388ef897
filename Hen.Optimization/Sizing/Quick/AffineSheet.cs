using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary>
/// A structure in eight periods, with every limit as an affine row. The variables are the duty around each loop and,
/// where branches need not mix evenly, the span of heat that each covers. That leaves the flows of a split as its only
/// curved limit besides the areas: the branches' duties over their spans sum to at most 1.
/// </summary>
internal sealed class AffineSheet(DesignSpace space, EightPeriods periods)
{
    public const int MostVariables = 16, MostExchangers = 64;

    /// <summary>An exchanger's rows are its duty and then its two end differences, less the approach.</summary>
    public const int RowsOfExchanger = 3;

    /// <summary>What single precision may miss: of a duty, and in K.</summary>
    private const float HeatRounding = 4e-6f, KelvinRounding = 2e-4f;

    /// <summary>
    /// Where slacks start, as parts of their most: duties, end differences, and the room beyond a branch.
    /// </summary>
    private const float FirstDuty = 0.4f, FirstUtilityDuty = 0.1f, FirstDifference = 0.1f, FirstRoom = 0.1f;

    private readonly Heat[] duties = new Heat[MostExchangers], lacking = new Heat[space.Streams + 1];

    /// <summary>By exchanger, then hot inlet, hot outlet, cold inlet and cold outlet.</summary>
    private readonly Heat[] nozzles = new Heat[Ends.Count * MostExchangers];

    public EightPeriods Periods => periods;

    public int Variables { get; private set; }

    public Row[] Rows { get; } = new Row[(RowsOfExchanger * MostExchangers) + (2 * MostVariables)];

    /// <summary>By exchanger: the K that the rows of its end differences leave out, and its U.</summary>
    public (Floats Floor, Floats Coefficient)[] Terms { get; } = new (Floats, Floats)[MostExchangers];

    public int RowCount { get; private set; }

    /// <summary>Those of a row rise by their variables.</summary>
    public (int Variable, Floats Slope)[] Entries { get; } = new (int, Floats)[4 * MostExchangers * MostVariables];

    public int EntryCount { get; private set; }

    /// <summary>The rows of each branch's duty and span, split after split.</summary>
    public List<(int Duty, int Span)> Branches { get; } = [];

    /// <summary>By split, where its branches end.</summary>
    public List<int> Splits { get; } = [];

    /// <summary>Those that a split has beyond its first, whether or not they mix evenly.</summary>
    public int NewBranches { get; private set; }

    /// <summary>After an opening that fails: a bit for each lane that cannot run.</summary>
    public uint Failed { get; private set; }

    /// <summary>Null if the structure is beyond this model, and false if it cannot run.</summary>
    public bool? Open(Match[] structure, bool mixesFreely)
    {
        (Variables, RowCount, EntryCount, Failed, NewBranches) = (0, RowsOfExchanger * structure.Length, 0, 0, 0);
        Branches.Clear();
        Splits.Clear();
        if (structure.Length > MostExchangers || !Balance(structure))
            return null;
        if (Failed != 0)
            return false;
        if (!FollowStreams(structure, mixesFreely))
            return null;
        for (var e = 0; e < structure.Length && Failed == 0; e++)
            AddExchanger(structure[e], e);
        return Failed == 0;
    }

    /// <summary>
    /// Exchangers that close a loop are variables. The rest are a forest, whose duties follow from its leaves inwards.
    /// All utilities are one node, which has no balance to keep.
    /// </summary>
    private bool Balance(Match[] structure)
    {
        var ground = space.Streams;
        var groups = new Groups(stackalloc int[ground + 1]);
        Span<int> degrees = stackalloc int[ground + 1], edges = stackalloc int[ground + 1];
        foreach (var match in structure)
        {
            lacking[Math.Min(match.Hot, ground)] = new(periods.Sides[match.Hot].Duty, default);
            lacking[Math.Min(match.Cold, ground)] = new(periods.Sides[match.Cold].Duty, default);
        }
        for (var e = structure.Length - 1; e >= 0; e--)
        {
            var (hot, cold) = (Math.Min(structure[e].Hot, ground), Math.Min(structure[e].Cold, ground));
            if (groups.Of(hot) != groups.Of(cold))
            {
                groups.Join(hot, cold);
                (degrees[hot], degrees[cold], edges[hot], edges[cold]) =
                    (degrees[hot] + 1, degrees[cold] + 1, edges[hot] ^ e, edges[cold] ^ e);
                continue;
            }
            if (Variables == MostVariables)
                return false;
            duties[e] = Heat.Of(Variables++);
            lacking[hot] -= duties[e];
            lacking[cold] -= duties[e];
        }
        for (var stream = 0; stream < ground; stream++)
        {
            for (var leaf = stream; leaf < ground && degrees[leaf] == 1;)
            {
                var e = edges[leaf];
                var inner = Math.Min(structure[e].Hot + structure[e].Cold - leaf, ground);
                (degrees[leaf], degrees[inner], edges[inner]) = (0, degrees[inner] - 1, edges[inner] ^ e);
                duties[e] = lacking[leaf];
                lacking[inner] -= duties[e];
                if (inner < ground && degrees[inner] == 0)
                    Fail(Vector256.GreaterThan(
                        Vector256.Abs(lacking[inner].Constant), HeatRounding * periods.Sides[inner].Duty));
                leaf = inner;
            }
        }
        return true;
    }

    private bool FollowStreams(Match[] structure, bool mixesFreely)
    {
        Span<Stop> stops = stackalloc Stop[2 * structure.Length];
        var count = 0;
        for (var e = 0; e < structure.Length; e++)
        {
            for (var side = Side.Hot; side <= Side.Cold; side++)
            {
                var nozzle = (Ends.Count * e) + (2 * (int)side);
                if (space.IsUtility(structure[e].On(side)))
                {
                    nozzles[nozzle] = nozzles[nozzle + 1] = default;
                    continue;
                }
                var (stop, at) = (new Stop(structure[e].On(side), space.PlaceOf(structure[e], side), nozzle), count++);
                for (; at > 0 && stops[at - 1].Key > stop.Key; at--)
                    stops[at] = stops[at - 1];
                stops[at] = stop;
            }
        }

        var heat = default(Heat);
        for (int first = 0, end; first < count; first = end)
        {
            var (stream, all) = (stops[first].Stream, default(Heat));
            for (end = first; end < count && stops[end].IsAtStepOf(stops[first]); end++)
            {
                // Two on one branch stand where the ratio of their duties puts them.
                if (end > first && Place.Branch(stops[end].Place) == Place.Branch(stops[end - 1].Place))
                    return false;
                all += duties[stops[end].Exchanger];
            }
            var isLast = end == count || stops[end].Stream != stream;
            ref readonly var side = ref periods.Sides[stream];
            var isFree = end > first + 1 && mixesFreely && side.Slope[0] > 0
                && !(isLast && side.Reach[0] <= side.Duty[0]);
            isFree &= Variables + end - first <= MostVariables;
            foreach (var stop in stops[first..end])
                (nozzles[stop.Nozzle], nozzles[stop.Nozzle + 1]) = (heat, heat + (isFree ? AddSpan(stop, heat) : all));
            if (isFree)
                Splits.Add(Branches.Count);
            (heat, NewBranches) = (isLast ? default : heat + all, NewBranches + end - first - 1);
        }
        return true;
    }

    private Heat AddSpan(Stop stop, Heat before)
    {
        var (span, side) = (Heat.Of(Variables++), periods.Sides[stop.Stream]);
        Branches.Add((RowsOfExchanger * stop.Exchanger, RowCount));
        SetRow(RowCount++, Floats.Zero, Floats.One, span, default, default, 2 * FirstDuty * side.Duty);
        SetRow(RowCount++, (1 + HeatRounding) * side.Reach, -Floats.One, before + span, default, default,
            FirstRoom * side.Duty);
        return span;
    }

    private void AddExchanger(Match match, int e)
    {
        ref readonly var hot = ref periods.Sides[match.Hot];
        ref readonly var cold = ref periods.Sides[match.Cold];
        var (most, row) = (Vector256.MinNative(hot.Duty, cold.Duty), RowsOfExchanger * e);
        var ends = nozzles.AsSpan(Ends.Count * e);
        SetRow(row, HeatRounding * most, Floats.One, duties[e], default, default,
            (match.UsesUtility ? FirstUtilityDuty : FirstDuty) * most);
        var floor = Vector256.Create(Math.Max(0, (float)space.Approach(match) - KelvinRounding));
        Terms[e] = (floor, periods.CoefficientOf(match));
        var (hotEnd, coldEnd) = (hot.Inlet + cold.Outlet - floor, hot.Outlet + cold.Inlet - floor);
        Fail(Vector256.LessThanOrEqual(Vector256.MinNative(hotEnd, coldEnd), Floats.Zero));
        SetRow(row + 1, hotEnd, -hot.Slope, ends[0], -cold.Slope, ends[3], FirstDifference * hotEnd);
        SetRow(row + 2, coldEnd, -hot.Slope, ends[1], -cold.Slope, ends[2], FirstDifference * coldEnd);
    }

    /// <summary>constant + each factor × its heat ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetRow(
        int number, Floats constant, Floats factor, in Heat heat, Floats otherFactor, in Heat other, Floats start)
    {
        ref var row = ref Rows[number];
        (row.Value, row.First) = (constant + (factor * heat.Constant) + (otherFactor * other.Constant), EntryCount);
        for (var mask = heat.Mask | other.Mask; mask != 0; mask &= mask - 1)
        {
            var variable = (int)uint.TrailingZeroCount(mask);
            Entries[EntryCount++] =
                (variable, (heat.Slopes[variable] * factor) + (other.Slopes[variable] * otherFactor));
        }
        (row.End, row.Slack) = (EntryCount, EntryCount > row.First ? start : row.Value);
        Fail(Vector256.LessThanOrEqual(row.Slack, Floats.Zero));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fail(Floats lanes) => Failed |= lanes.ExtractMostSignificantBits();

    /// <summary>Something that must not be negative.</summary>
    public struct Row
    {
        /// <summary>
        /// What it is, and the positive value that the barrier method takes it for until the two meet.
        /// </summary>
        public Floats Value, Slack;

        public Floats Dual, Step;

        /// <summary>What the cost adds to Newton's system along it: its slope, and its curvature.</summary>
        public Floats Price, Stiffness;

        /// <summary>Its entries.</summary>
        public int First, End;

        public readonly bool Moves => End > First;
    }

    /// <summary>An exchanger on a stream.</summary>
    private readonly record struct Stop(int Stream, int Place, int Nozzle)
    {
        public long Key => ((long)Stream << 32) + Place;

        public int Exchanger => Nozzle / Ends.Count;

        public bool IsAtStepOf(Stop other) =>
            Stream == other.Stream && Problem.Place.Step(Place) == Problem.Place.Step(other.Place);
    }

    /// <summary>kW: a constant, and a whole multiple of each variable.</summary>
    private readonly record struct Heat(Floats Constant, Vector128<sbyte> Slopes)
    {
        public uint Mask => ~Vector128.Equals(Slopes, default).ExtractMostSignificantBits() & ushort.MaxValue;

        public static Heat operator +(in Heat a, in Heat b) => new(a.Constant + b.Constant, a.Slopes + b.Slopes);

        public static Heat operator -(in Heat a, in Heat b) => new(a.Constant - b.Constant, a.Slopes - b.Slopes);

        public static Heat Of(int variable) =>
            new(default, -Vector128.Equals(Vector128<sbyte>.Indices, Vector128.Create((sbyte)variable)));
    }
}
