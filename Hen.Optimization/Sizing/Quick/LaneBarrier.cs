using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Problem;
using static Hen.Optimization.Sizing.Quick.AffineSheet;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary>
/// Eight periods' blocks of <see cref="QuickSizer"/>'s Newton system, side by side. A curved limit keeps a need below
/// what is offered: the logarithm of an exchanger's area below that of the installed one, or a split's flows below 1.
/// Only the convex part of its curvature is used, so every step goes downhill.
/// </summary>
internal sealed unsafe class LaneBarrier(DesignSpace space, EightPeriods periods)
{
    /// <summary>A step leaves at least this part of a slack and of a dual.</summary>
    private const float LeastLeft = 0.1f, LeastDual = 0.05f;

    /// <summary>Of a split's flows.</summary>
    private const float FirstSplitSlack = 0.1f;

    private const int Stride = MostVariables, MostLimits = MostExchangers + MostVariables;

    private readonly MeanOfEnds mean = new(space.Case);
    private readonly CurvedLimit[] limits = new CurvedLimit[MostLimits];

    /// <summary>By limit and variable, the slopes of its need.</summary>
    private readonly Floats[] slopes = new Floats[MostLimits * Stride];

    /// <summary>
    /// By variable and area, those slopes times their weights, through the factor. The last is the right side.
    /// </summary>
    private readonly Floats[] solved = new Floats[Stride * AreaSystem.Stride];
    private readonly Floats[] matrix = new Floats[Stride * Stride], step = new Floats[Stride];
    private Match[] structure = [];

    /// <summary>The exchangers whose areas can change. They are the first limits, and the splits follow.</summary>
    private readonly int[] moving = new int[MostExchangers];
    private int movingCount;

    public AffineSheet Sheet { get; } = new(space, periods);

    /// <summary>By exchanger, the logarithm of the m² that each period needs.</summary>
    public Floats[] Needs { get; } = new Floats[MostExchangers];

    public ReadOnlySpan<int> Moving => moving.AsSpan(0, movingCount);

    /// <summary>By period, the part of the rows' first errors that is left.</summary>
    public Floats Left { get; private set; }

    public int Constraints { get; private set; }

    public float OperatingCost { get; private set; }

    public float Credits { get; private set; }

    /// <summary>What the curved limits would cost to mend: those of the areas, and those of the splits.</summary>
    public (float Areas, float Splits) Overdrawn { get; private set; }

    private int LimitCount => movingCount + Sheet.Splits.Count;

    public Floats Duty(int exchanger) => Sheet.Rows[RowsOfExchanger * exchanger].Slack;

    /// <summary>Readies it once its sheet is open.</summary>
    public void Start(Match[] opened)
    {
        (structure, movingCount, Constraints) = (opened, 0, Sheet.Splits.Count);
        Left = Sheet.Variables > 0 ? Floats.One : default;
        for (var e = 0; e < opened.Length; e++)
        {
            var rows = Sheet.Rows.AsSpan(RowsOfExchanger * e, RowsOfExchanger);
            if (rows[0].Moves || rows[1].Moves || rows[2].Moves)
                moving[movingCount++] = e;
            else
                MeasureArea(e, ref limits[^1]);
        }
        foreach (ref var row in Sheet.Rows.AsSpan(0, Sheet.RowCount))
            (row.Price, row.Stiffness, Constraints) = (default, default, Constraints + (row.Moves ? 1 : 0));
        for (var e = 0; e < opened.Length; e++)
            Sheet.Rows[RowsOfExchanger * e].Price = periods.Sides[opened[e].Partner].Price;
        (Constraints, Overdrawn) = (Floats.Count * (Constraints + movingCount), default);
        Measure();
    }

    /// <summary>Puts the duals on the central path.</summary>
    /// <param name="installed">By moving exchanger, the logarithm of its area.</param>
    public void Centre(float barrier, ReadOnlySpan<float> installed)
    {
        var mu = Vector256.Create(barrier);
        foreach (ref var row in Sheet.Rows.AsSpan(0, Sheet.RowCount))
            row.Dual = mu / row.Slack;
        for (var i = 0; i < LimitCount; i++)
        {
            limits[i].Slack = i < movingCount
                ? Vector256.Create(installed[i]) - limits[i].Need
                : Vector256.Create(FirstSplitSlack);
            limits[i].Dual = mu / limits[i].Slack;
        }
    }

    /// <summary>Factors its block, and adds what that leaves to the system for the installed areas.</summary>
    /// <returns>What its own variables promise.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Eliminate(float barrier, ReadOnlySpan<float> installed, AreaSystem areas)
    {
        var (mu, n) = (Vector256.Create(barrier), Sheet.Variables);
        fixed (Floats* h = matrix, b = step, allSlopes = slopes, allSolved = solved)
        fixed (Row* rows = Sheet.Rows)
        fixed ((int Variable, Floats Slope)* entries = Sheet.Entries)
        {
            for (var j = 0; j < n; j++)
            {
                b[j] = default;
                for (var k = 0; k <= j; k++)
                    h[(j * Stride) + k] = default;
            }
            for (var i = 0; i < LimitCount; i++)
            {
                ref var limit = ref limits[i];
                var g = allSlopes + (i * Stride);
                limit.Error = Vector256.Create(i < movingCount ? installed[i] : 1) - limit.Need - limit.Slack;
                Linearise(i, ref limit, rows, entries, g);
                var inverse = Floats.One / limit.Slack;
                limit.Weight = limit.Dual * inverse;
                var push = (mu * inverse) - (limit.Weight * limit.Error);
                for (var js = limit.Mask; js != 0; js &= js - 1)
                {
                    var j = uint.TrailingZeroCount(js);
                    var weighted = limit.Weight * g[j];
                    b[j] -= push * g[j];
                    for (var ks = js; ks != 0; ks &= ks - 1)
                    {
                        var k = uint.TrailingZeroCount(ks);
                        h[(k * Stride) + j] += weighted * g[k];
                    }
                }
                if (i < movingCount)
                    areas.Add(i, Vector256.Sum(limit.Weight), Vector256.Sum(push));
            }
            for (Row* row = rows, end = rows + Sheet.RowCount; row < end; row++)
            {
                if (!row->Moves)
                    continue;
                var inverse = Floats.One / row->Slack;
                var weight = (row->Dual * inverse) + row->Stiffness;
                var push = (mu * inverse) - row->Price - (weight * (row->Value - row->Slack));
                for (var one = entries + row->First; one < entries + row->End; one++)
                {
                    var weighted = weight * one->Slope;
                    var line = h + (one->Variable * Stride);
                    b[one->Variable] += push * one->Slope;
                    for (var other = entries + row->First; other <= one; other++)
                        line[other->Variable] += weighted * other->Slope;
                }
            }

            LaneCholesky.Factor(h, n, Stride);
            LaneCholesky.Forward(h, n, Stride, b);
            for (var j = 0; j < n; j++)
            {
                var w = allSolved + (j * AreaSystem.Stride);
                for (var i = 0; i < movingCount; i++)
                    w[i] = limits[i].Weight * allSlopes[(i * Stride) + j];
                LaneCholesky.ForwardRow(h + (j * Stride), j, allSolved, movingCount, AreaSystem.Stride);
                w[movingCount] = -b[j];
            }
            areas.SubtractSquare(allSolved, n);
            return Vector256.Sum(LaneCholesky.Dot(b, b, n));
        }
    }

    /// <summary>Finds its own step for that of the installed areas. Returns how far each period can go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floats FindStep(ReadOnlySpan<float> installedSteps)
    {
        var (n, fastest) = (Sheet.Variables, Vector256.Create(1 - LeastLeft));
        fixed (Floats* h = matrix, x = step, allSlopes = slopes, allSolved = solved)
        fixed ((int Variable, Floats Slope)* entries = Sheet.Entries)
        {
            for (var i = 0; i < movingCount; i++)
            {
                var change = Vector256.Create(installedSteps[i]);
                for (var j = 0; j < n; j++)
                    x[j] += change * allSolved[(j * AreaSystem.Stride) + i];
            }
            LaneCholesky.Backward(h, n, Stride, x);
            for (var i = 0; i < LimitCount; i++)
            {
                limits[i].Step = limits[i].Error + Vector256.Create(i < movingCount ? installedSteps[i] : 0)
                    - LaneCholesky.Dot(allSlopes + (i * Stride), x, n);
            }
            foreach (ref var row in Sheet.Rows.AsSpan(0, Sheet.RowCount))
            {
                if (!row.Moves)
                    continue;
                var change = row.Value - row.Slack;
                for (var one = entries + row.First; one < entries + row.End; one++)
                    change += one->Slope * x[one->Variable];
                (row.Step, fastest) = (change, Vector256.MaxNative(fastest, -change / row.Slack));
            }
        }
        return Vector256.Create(1 - LeastLeft) / fastest;
    }

    /// <summary>A need may pass what is installed for now: the next step makes up for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Floats lengths, float barrier, ReadOnlySpan<float> installed)
    {
        var (mu, rest) = (Vector256.Create(barrier), Floats.One - lengths);
        Left *= rest;
        foreach (ref var row in Sheet.Rows.AsSpan(0, Sheet.RowCount))
        {
            if (!row.Moves)
                continue;
            var error = rest * (row.Value - row.Slack);
            row.Dual = Stepped(row.Dual, row.Slack, row.Step);
            row.Slack += lengths * row.Step;
            row.Value = row.Slack + error;
        }
        Measure();
        Floats areas = default, splits = default;
        for (var i = 0; i < LimitCount; i++)
        {
            ref var limit = ref limits[i];
            limit.Dual = Stepped(limit.Dual, limit.Slack, limit.Step);
            var real = Vector256.Create(i < movingCount ? installed[i] : 1) - limit.Need;
            var planned = Vector256.MinNative(limit.Slack + (lengths * limit.Step), mu / limit.Dual);
            limit.Slack = Vector256.MaxNative(real, Vector256.MaxNative(LeastLeft * limit.Slack, planned));
            if (i < movingCount)
                areas += limit.Dual * (limit.Slack - real);
            else
                splits += limit.Dual * Vector256.MaxNative(-real, default);
        }
        Overdrawn = (Vector256.Sum(areas), Vector256.Sum(splits));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Floats Stepped(Floats dual, Floats slack, Floats change) =>
            Vector256.MaxNative(LeastDual * dual, (rest * dual) + (lengths * (mu - (dual * change)) / slack));
    }

    /// <summary>Works out the needs and the operating cost from the slacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        var rows = Sheet.Rows;
        for (var i = 0; i < movingCount; i++)
            MeasureArea(moving[i], ref limits[i]);
        for (int split = 0, branch = 0; split < Sheet.Splits.Count; split++)
        {
            var flows = Floats.Zero;
            for (; branch < Sheet.Splits[split]; branch++)
                flows += rows[Sheet.Branches[branch].Duty].Slack / rows[Sheet.Branches[branch].Span].Slack;
            limits[movingCount + split].Need = flows;
        }
        Floats operating = default, credits = default;
        for (var e = 0; e < structure.Length && structure[e].UsesUtility; e++)
        {
            var cost = rows[RowsOfExchanger * e].Price * rows[RowsOfExchanger * e].Slack;
            (operating, credits) = (operating + cost, credits - Vector256.MinNative(cost, default));
        }
        (OperatingCost, Credits) = (Vector256.Sum(operating), Vector256.Sum(credits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureArea(int e, ref CurvedLimit limit)
    {
        var rows = Sheet.Rows.AsSpan(RowsOfExchanger * e, RowsOfExchanger);
        ref readonly var terms = ref Sheet.Terms[e];
        var (hotEnd, coldEnd) = (rows[1].Slack + terms.Floor, rows[2].Slack + terms.Floor);
        var (difference, hotShare) = mean.WithShare(hotEnd, coldEnd);
        Needs[e] = limit.Need = Lanes.Log(rows[0].Slack / (terms.Coefficient * difference));
        (limit.HotShare, limit.PerHotEnd, limit.PerColdEnd) = (hotShare, Floats.One / hotEnd, Floats.One / coldEnd);
    }

    /// <summary>Sets a need's slopes, and its rows' stiffnesses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Linearise(int i, ref CurvedLimit limit, Row* rows, (int Variable, Floats Slope)* entries, Floats* g)
    {
        for (var j = 0; j < Sheet.Variables; j++)
            g[j] = default;
        limit.Mask = 0;
        if (i < movingCount)
        {
            var own = rows + (RowsOfExchanger * moving[i]);
            var (byHotEnd, byColdEnd) =
                (limit.HotShare * limit.PerHotEnd, (Floats.One - limit.HotShare) * limit.PerColdEnd);
            Add(own, Floats.One / own->Slack, ref limit, entries, g);
            Add(own + 1, -byHotEnd, ref limit, entries, g);
            Add(own + 2, -byColdEnd, ref limit, entries, g);
            (own[1].Stiffness, own[2].Stiffness) =
                (limit.Dual * byHotEnd * limit.PerHotEnd, limit.Dual * byColdEnd * limit.PerColdEnd);
            return;
        }
        var split = i - movingCount;
        for (var branch = split > 0 ? Sheet.Splits[split - 1] : 0; branch < Sheet.Splits[split]; branch++)
        {
            Row* duty = rows + Sheet.Branches[branch].Duty, span = rows + Sheet.Branches[branch].Span;
            var inverse = Floats.One / span->Slack;
            Add(duty, inverse, ref limit, entries, g);
            Add(span, -duty->Slack * inverse * inverse, ref limit, entries, g);
            span->Stiffness = 2 * limit.Dual * duty->Slack * inverse * inverse * inverse;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(Row* row, Floats rate, ref CurvedLimit limit, (int Variable, Floats Slope)* entries, Floats* g)
        {
            limit.Error -= rate * (row->Value - row->Slack);
            for (var one = entries + row->First; one < entries + row->End; one++)
            {
                g[one->Variable] += rate * one->Slope;
                limit.Mask |= 1u << one->Variable;
            }
        }
    }

    private struct CurvedLimit
    {
        public Floats Need, Slack, Dual, Step, Weight;

        /// <summary>What its slack would change by if only the rows' errors were mended.</summary>
        public Floats Error;

        /// <summary>
        /// Of an area: see <see cref="MeanShape.HotShare"/>, and the reciprocals of its end differences.
        /// </summary>
        public Floats HotShare, PerHotEnd, PerColdEnd;

        /// <summary>A bit for each variable that it depends on.</summary>
        public uint Mask;
    }
}
