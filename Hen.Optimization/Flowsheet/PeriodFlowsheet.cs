using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// A network in one period, at one way of running it: its degrees of freedom, and every quantity that must stay above a
/// floor, with its slopes by them. The quantities are each exchanger's <see cref="Quantity"/> and then the
/// <see cref="Limits"/>. Duties, vents and fractions are affine in the degrees of freedom. So is the rest, unless
/// sides have kinks, or shells or branch fractions matter; then <see cref="Refresh"/> works it out at each new point.
/// </summary>
internal sealed unsafe partial class PeriodFlowsheet(Nozzles nozzles)
{
    private double[] values = [], slopes = [], floors = [], sizes = [], stretch = [], resistances = [], zoning = [];
    private bool[] carries = [], limited = [], zoned = [];
    private bool lenient;

    public Piping Piping { get; private set; } = null!;

    /// <summary>The streams, then the utilities.</summary>
    public SideCurve[] States { get; private set; } = [];

    /// <summary>Degrees of freedom.</summary>
    public int Variables { get; private set; }

    public int Stride { get; private set; }

    public int Quantities => FirstLimit + Limits.Count;

    /// <summary>The first quantity after those of the exchangers.</summary>
    public int FirstLimit => Quantity.PerExchanger * Piping.Count;

    public List<FurtherLimit> Limits { get; } = [];

    public bool IsAffine { get; private set; }

    /// <summary>Each quantity at the current point.</summary>
    public double[] Values => values;

    /// <summary>By quantity, <see cref="Stride"/> apart: the change per unit of each degree of freedom.</summary>
    public double[] Slopes => slopes;

    public double[] Floors => floors;

    /// <summary>By quantity, what counts as a large change: a stream's duty, a kelvin, or the whole flow.</summary>
    public double[] Sizes => sizes;

    /// <summary>By exchanger: area = duty × this / the mean of the two end differences.</summary>
    public double[] Resistances => resistances;

    /// <summary>By exchanger, where <see cref="IsZoned"/>: the slopes of the logarithm of its resistance.</summary>
    public double[] ZoningSlopes => zoning;

    public double Duty(int exchanger) => values[Quantity.DutyOf(exchanger)];

    /// <summary>Whether a kink lies inside an exchanger.</summary>
    public bool IsZoned(int exchanger) => zoned[exchanger];

    /// <summary>Whether it is a duty, a sum of them or a fraction, from which the other quantities follow.</summary>
    public bool IsPrimary(int quantity) => quantity < FirstLimit
        ? quantity % Quantity.PerExchanger == 0
        : Limits[quantity - FirstLimit].Kind is FurtherKind.Vent or FurtherKind.Fraction or FurtherKind.Supply;

    /// <summary>The exchanger that a quantity belongs to, or −1.</summary>
    public int OwnerOf(int quantity) => quantity < FirstLimit
        ? quantity / Quantity.PerExchanger
        : IsPrimary(quantity) ? -1 : Limits[quantity - FirstLimit].Number;

    /// <summary>Whether a quantity's floor holds: not where an exchanger or its stream is shut off.</summary>
    public bool IsLimited(int quantity) => OwnerOf(quantity) is var owner && (owner < 0 || limited[owner]);

    /// <summary>
    /// Takes up a network at the point where every free duty is 0, with branches that mix at one temperature. That
    /// point need not be within the limits, and only its primary quantities are worked out. False if a group of
    /// streams cannot balance.
    /// </summary>
    /// <param name="shut">By exchanger, if at all: those that are to be shut off.</param>
    /// <param name="lenient">Whether approaches use up their tolerance.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Open(
        Piping piping, SideCurve[] states, HeatBalance balance, ReadOnlySpan<bool> shut = default,
        bool lenient = false, int period = 0)
    {
        (Piping, States, this.lenient) = (piping, states, lenient);
        Work.Add(Step.OpenedExchanger, piping.Count);
        Vectors.Reserve(ref carries, piping.Count);
        Vectors.Reserve(ref limited, piping.Count);
        for (var e = 0; e < piping.Count; e++)
        {
            var match = piping.Matches[e];
            var runs = !states[match.Hot].IsOff && !states[match.Cold].IsOff;
            var least = Math.Max(Tolerance.LeastDifference, piping.IsFree ? LeastApproach(e) : 0);
            carries[e] = runs && (shut.IsEmpty || !shut[e])
                && states[match.Hot].MaxDuty > 0 && states[match.Cold].MaxDuty > 0
                && DesignSpace.WidestApproach(match, states) >= least;
            limited[e] = runs;
        }
        var own = piping.Space.Case.Periods[period];
        HeatBalance.ShutOneSided(piping, own, carries);
        if (piping.IsFree)
            carries.AsSpan(0, piping.Count).CopyTo(limited);
        balance.Grow(piping, states, carries, own);
        if (!balance.Balances)
            return false;

        // Room is left for the fractions, should they be released.
        Variables = balance.Chords.Count;
        Stride = Vectors.Padded(Variables + (piping.IsFree ? piping.ExtraBranches : 0));
        ListLimits();
        ExpressDuties(balance);
        return balance.Loose.TrueForAll(loose => IsNear(loose.Offer, loose.Gain));
    }

    private bool IsNear(Chosen offer, double gain)
    {
        var heat = 0.0;
        for (var e = 0; e < Piping.Count; e++)
            (gain, heat) = (gain - (offer.GainBy(Piping.Matches[e]) * Duty(e)), heat + Math.Abs(Duty(e)));
        return Math.Abs(gain) <= Tolerance.Overdrawn * heat;
    }

    /// <summary>The least that a quantity may be where the data leave no choice, using every tolerance.</summary>
    public double LowestFloor(int quantity) =>
        IsPrimary(quantity) || (quantity >= FirstLimit && Limits[quantity - FirstLimit].Kind != FurtherKind.Kink)
            ? -Tolerance.Overdrawn * sizes[quantity]
            : Math.Max(LeastApproach(OwnerOf(quantity)), carries[OwnerOf(quantity)] ? Tolerance.LeastDifference : -1);

    /// <summary>Notes that an exchanger has no duty whatever is chosen, which in a free network shuts it off.</summary>
    public void MarkIdle(int exchanger)
    {
        ref var duty = ref values[Quantity.DutyOf(exchanger)];
        foreach (var stream in (ReadOnlySpan<int>)[Piping.Matches[exchanger].Hot, Piping.Matches[exchanger].Cold])
        {
            // What the balances left of the duty counts as a flow that is off by as much.
            if (duty != 0 && stream < Piping.Space.Streams && !Piping.Space.IsSoft(stream))
                stretch[stream] = 1 / ((1 / stretch[stream]) - (duty / States[stream].Duty));
        }
        duty = 0;
        (carries[exchanger], limited[exchanger]) = (false, limited[exchanger] && !Piping.IsFree);
    }

    /// <summary>Spends one degree of freedom on keeping a quantity at its floor.</summary>
    public void HoldAtFloor(int held)
    {
        Span<double> row = stackalloc double[Variables];
        slopes.AsSpan(held * Stride, Variables).CopyTo(row);
        var (pivot, shortfall) = (0, floors[held] - values[held]);
        for (var j = 1; j < Variables; j++)
            pivot = Math.Abs(row[j]) > Math.Abs(row[pivot]) ? j : pivot;
        for (var i = 0; i < Quantities; i++)
        {
            var own = slopes.AsSpan(i * Stride, Variables);
            var factor = own[pivot] / row[pivot];
            values[i] += factor * shortfall;
            for (var j = 0; j < Variables; j++)
                own[j] -= factor * row[j];
            own[pivot] = own[^1];
            own[^1] = 0;
        }
        Variables--;
    }

    /// <summary>Works out the quantities that follow from the primary ones.</summary>
    /// <param name="withSlopes">If not, the slopes stay those of an earlier point.</param>
    /// <param name="secants">See <see cref="ExchangerZones"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(bool withSlopes, bool secants = false)
    {
        FollowStreams(withSlopes);
        var (heats, next) = (nozzles.Heats, FirstLimit);
        fixed (double* rows = slopes, zoningRows = zoning)
        {
            for (var e = 0; e < Piping.Count; e++)
            {
                if (!limited[e])
                    continue;
                var zones = ZonesOf(e, secants);
                Record(rows, Quantity.HotEndOf(e), e, zones.HotEnd);
                Record(rows, Quantity.ColdEndOf(e), e, zones.ColdEnd);
                var resistance = zones.Resistance();
                (resistances[e], zoned[e]) = (resistance.Value, resistance.Slopes != default);
                if (zoned[e])
                    Combine(zoningRows + (e * Stride), e, resistance);
                if (withSlopes && IsReleased)
                    NoteBends(e, zones);
            }
            foreach (var (kind, e, side, at) in CollectionsMarshal.AsSpan(Limits))
            {
                if (kind == FurtherKind.Kink)
                    Record(rows, next, e, ZonesOf(e, secants).DifferenceAtKink(side, at));
                else if (kind == FurtherKind.Reach)
                    Record(rows, next, e, ZonesOf(e, secants).WithinReach(side));
                else if (kind >= FurtherKind.Correction)
                {
                    var (found, perDuty) = HardwareMargin(kind, e, at);
                    Record(rows, next, e, found with { Value = found.Value + (perDuty * Duty(e)) });
                    if (withSlopes)
                        Vectors.AddScaled(
                            rows + (next * Stride), perDuty, rows + (Quantity.DutyOf(e) * Stride), Stride);
                }
                next++;
            }
        }

        void Record(double* rows, int quantity, int e, in ByNozzles found)
        {
            values[quantity] = found.Value;
            Combine(rows + (quantity * Stride), e, found);
        }

        void Combine(double* row, int e, in ByNozzles found)
        {
            if (!withSlopes)
                return;
            Vectors.Clear(row, Stride);
            for (var nozzle = 0; nozzle < 4; nozzle++)
            {
                if (found.Slopes[nozzle] is var slope and not 0)
                    Vectors.AddScaled(row, slope, heats.SlopesAt(Nozzles.Inlet(e, Side.Hot) + nozzle), heats.Stride);
            }
        }
    }

    private double ApproachOf(int e) => Piping.Hardware[e].Approach;

    private double LeastApproach(int e) => ApproachOf(e) - Tolerance.ShortfallUsed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ExchangerZones ZonesOf(int e, bool secants) => new(
        in States[Piping.Matches[e].Hot], in States[Piping.Matches[e].Cold], Piping.SurfaceOf(e), nozzles.HeatsAt(e),
        secants);

    private void ListLimits()
    {
        var space = Piping.Space;
        Limits.Clear();
        (IsAffine, IsReleased) = (true, false);
        for (var stream = 0; stream < space.Streams; stream++)
        {
            ref readonly var state = ref States[stream];
            if (state.IsOff)
                continue;
            if (space.IsSoft(stream))
                Limits.Add(new(FurtherKind.Vent, stream));
            IsAffine &= !(Piping.IsFree && state.Slope != 0 && HasSeriesOnBranch(stream));
        }
        for (var number = 0; number < States.Length; number++)
        {
            foreach (var heat in States[number].HasKinks ? States[number].PinchingKinks() : [])
            {
                for (var e = 0; e < Piping.Count; e++)
                {
                    if (limited[e] && Piping.Matches[e].Touches(number))
                        Limits.Add(new(FurtherKind.Kink, e, space.Sides[number], heat));
                }
            }
            if (space.HasScarceUtility && States[number].MaxDuty is > 0 and < double.PositiveInfinity)
                Limits.Add(new(FurtherKind.Supply, number, At: States[number].MaxDuty));
        }
        foreach (var match in Piping.Matches)
            IsAffine &= !States[match.Hot].HasKinks && !States[match.Cold].HasKinks;

        Vectors.Reserve(ref resistances, Piping.Count);
        Vectors.Reserve(ref zoned, Piping.Count);
        Vectors.Reserve(ref zoning, Math.Max(1, Piping.Count * Stride));
        zoned.AsSpan(0, Piping.Count).Clear();
        AddQuantities(0);
    }

    /// <summary>Readies the quantities from one on, at 0 and without slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddQuantities(int first)
    {
        var count = Quantities;
        Vectors.Reserve(ref values, count);
        Vectors.Reserve(ref floors, count);
        Vectors.Reserve(ref sizes, count);
        Vectors.Reserve(ref slopes, Math.Max(1, count * Stride));
        values.AsSpan(first..count).Clear();
        slopes.AsSpan((first * Stride)..(count * Stride)).Clear();
        for (var i = first; i < count; i++)
        {
            var limit = i < FirstLimit ? default : Limits[i - FirstLimit];
            if (i < FirstLimit ? IsPrimary(i) : limit.Kind != FurtherKind.Kink)
                (floors[i], sizes[i]) = (0, limit.Kind is FurtherKind.Reach or FurtherKind.Supply ? limit.At : 1);
            else if (OwnerOf(i) is var e && (lenient || !carries[e]))
                (floors[i], sizes[i]) = (LowestFloor(i) + (Tolerance.Rounding / 4), 1);
            else
                (floors[i], sizes[i]) = (Math.Max(ApproachOf(e), Precision.SmallestApproach), 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExpressDuties(HeatBalance balance)
    {
        var duties = nozzles.Duties;
        duties.Reset(balance.Edges, Variables);
        for (var j = 0; j < Variables; j++)
            duties.Slopes(balance.Chords[j])[j] = balance.SizeOf(balance.Chords[j]);
        foreach (var (stream, edge) in balance.Tree)
            duties.Value(edge) = balance.Exchanged(stream);
        balance.Close(duties);
        for (var e = 0; e < Piping.Count; e++)
            Take(Quantity.DutyOf(e), e);
        for (var i = 0; i < Limits.Count; i++)
        {
            if (Limits[i].Kind == FurtherKind.Vent)
                Take(FirstLimit + i, balance.RemainderOf(Limits[i].Number));
            if (Limits[i].Kind == FurtherKind.Supply)
                ExpressSupply(FirstLimit + i, Limits[i]);
        }

        // As the verifier does, take a balance that is off within its tolerance for a flow that is off by as much.
        Vectors.Reserve(ref stretch, Piping.Space.Streams);
        foreach (var (stream, _) in balance.Tree)
            stretch[stream] = States[stream].Duty / balance.Exchanged(stream);

        void Take(int quantity, int edge)
        {
            (values[quantity], sizes[quantity]) = (duties.Value(edge), balance.SizeOf(edge));
            duties.Slopes(edge).CopyTo(slopes.AsSpan(quantity * Stride));
        }
    }

    private void ExpressSupply(int quantity, FurtherLimit supply)
    {
        values[quantity] = supply.At;
        for (var e = 0; e < Piping.Count; e++)
        {
            if (!Piping.Matches[e].Touches(supply.Number))
                continue;
            values[quantity] -= Duty(e);
            for (var j = 0; j < Variables; j++)
                slopes[(quantity * Stride) + j] -= slopes[(Quantity.DutyOf(e) * Stride) + j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowStreams(bool withSlopes)
    {
        nozzles.Reset(Piping, withSlopes ? Variables : 0);
        for (var e = 0; e < Piping.Count; e++)
            Give(nozzles.Duties, e, Quantity.DutyOf(e));
        for (var i = 0; i < Limits.Count && IsReleased; i++)
        {
            if (Limits[i].Kind == FurtherKind.Fraction)
                Give(nozzles.Fractions, Limits[i].Number, FirstLimit + i);
        }
        nozzles.Follow(IsReleased ? chosen : default, stretch);

        void Give(Forms forms, int row, int quantity)
        {
            forms.Value(row) = values[quantity];
            slopes.AsSpan(quantity * Stride, forms.Stride).CopyTo(forms.Slopes(row));
        }
    }
}
