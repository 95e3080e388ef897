using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>A limit at one corner of a box, with its margin under a control rule.</summary>
/// <param name="Corners">For each stream, one of its patch's corners.</param>
internal sealed record RuleMiss(Limit Limit, int[] Corners, double Margin);

/// <summary>
/// Checks a control rule at every point of a box, by arithmetic alone. A rule sets the controls to a base plus one
/// term for each stream. With the other streams held, a unit's state is then affine over one stream's patch, and every
/// margin is concave in the state, so corners decide. Once the corners of the unit's own two streams are chosen, the
/// others only add to the state, and each finds its worst knot alone. The work is thus linear in the number of streams.
/// Limits that are not concave, as at kinks, are first bounded by linear ones over all states of the box.
/// The rule is the same under all <see cref="Condition"/>s of the box, and each margin is monotone in them. So turning
/// down is checked under the richest, and all else under the poorest.
/// </summary>
internal sealed class RuleCheck
{
    private const int MostChordSplits = 120;

    /// <summary>The least part of a range that a split of a chord leaves on either side.</summary>
    private const double Guard = 0.01;
    private static readonly Corner[] UtilitySide = [default];

    private readonly RatedPeriod sheet, richest;
    private readonly Patch[] patches;
    private readonly ILookup<int, Limit> limits, tangents;
    private readonly ExchangerLoad[][] loads;
    private readonly ExchangerLoad[][] terms;
    private readonly int[] corners;
    private ExchangerLoad own, shared;
    private RatedUnit unit = null!;

    /// <param name="sheet">Under the poorest conditions of the box.</param>
    /// <param name="richest">The same under the richest.</param>
    public RuleCheck(RatedPeriod sheet, RatedPeriod richest, Patch[] patches)
    {
        (this.sheet, this.richest, this.patches, corners) = (sheet, richest, patches, new int[patches.Length]);
        (limits, tangents) = (sheet.Limits.ToLookup(limit => limit.Unit), sheet.Tangents.ToLookup(limit => limit.Unit));
        loads = [.. patches.Select(patch => new ExchangerLoad[patch.Knots.Length])];
        terms = [.. patches.Select(patch => new ExchangerLoad[patch.Knots.Length])];
    }

    /// <summary>The worst corner of each limit whose margin falls below a level. None proves the box.</summary>
    /// <param name="byTangents">Whether to take the sheet's tangents at their word, which proves nothing.</param>
    public List<RuleMiss> Misses(ControlRule rule, double level, bool byTangents)
    {
        var misses = new List<RuleMiss>();
        for (var u = 0; u < sheet.Units.Length; u++)
        {
            unit = sheet.Units[u];
            shared = Load(rule);
            var area = Array.Find(sheet.AreaLimits, area => area.Unit == u);
            var found = Check(byTangents ? [.. limits[u], .. tangents[u]] : [.. limits[u]], area, level);
            if (found.Count == 0 && !byTangents && unit.Transfer is { IsStraight: false })
                found = CheckZones(u, level);
            if (found.Count == 0 && !byTangents && richest.Units[u].InnerLimits is { } inner)
                found = CheckTurndown(u, inner, level);
            misses.AddRange(found.GroupBy(miss => miss.Limit.Kind).Select(kind => kind.MinBy(miss => miss.Margin)!));
        }
        return misses;
    }

    private List<RuleMiss> Check(Limit[] linear, AreaLimit? area, double level)
    {
        var found = new List<RuleMiss>();
        AtOwnCorners(() =>
        {
            foreach (var limit in linear)
                Note(found, limit, limit.Margin(WorstState(limit)), level);
            if (area is not null)
                CheckArea(found, area, level);
        });
        return found;
    }

    /// <summary>The area gets none of the tolerance, since that is worth too much near a difference of 0.</summary>
    private List<RuleMiss> CheckZones(int u, double level)
    {
        var worstFilms = sheet.TransferAt(unit, stream => patches[stream].Knots.Max(knot => knot.Point.Scale));
        var (bounds, approach) = (new WorstZones(worstFilms, new(Least)), sheet.ApproachOf(unit));
        Limit[] approaches =
        [
            new(LimitKind.HotEnd, u, bounds.HotEnd - approach),
            new(LimitKind.ColdEnd, u, bounds.ColdEnd - approach),
            .. bounds.Kinks.Select(difference => new Limit(LimitKind.Kink, u, difference - approach)),
        ];
        var (found, area) = (Check(approaches, null, level), sheet.AreaOf(unit).Area);
        if (found.Count > 0 || unit.IsIdle || double.IsInfinity(area))
            return found;
        var (needed, kelvin) = bounds.AreaNeeded(Math.Max(0, -level - Tolerance.ShortfallAllowed - Allowance.Trace));
        return Check([new(LimitKind.Area, u, (-kelvin / area * (needed - area)) + level)], null, level);
    }

    /// <summary>
    /// The least duty is highest with the best films, and with both inlets nearest to their supplies.
    /// </summary>
    private List<RuleMiss> CheckTurndown(int u, InnerLimits inner, double level)
    {
        var bestFilms =
            richest.TransferAt(richest.Units[u], stream => patches[stream].Knots.Min(knot => knot.Point.Scale));
        var earliest = (Least(LoadForm.Inlet(Side.Hot)) * LoadForm.Inlet(Side.Hot).Weights)
            + (Least(LoadForm.Inlet(Side.Cold)) * LoadForm.Inlet(Side.Cold).Weights);
        var least = bestFilms.MostLeastDuty(
            earliest, sheet.AreaOf(unit).Area * (1 - (Tolerance.Turndown * 0.9)), inner);
        return Check([new(LimitKind.Turndown, u, 1 / unit.Percent * (LoadForm.Duty - least))], null, level);
    }

    private double Least(LoadForm form)
    {
        var (limit, least) = (new Limit(default, default, form), double.PositiveInfinity);
        AtOwnCorners(() => least = Math.Min(least, limit.Margin(WorstState(limit))));
        return least;
    }

    private void AtOwnCorners(Action check)
    {
        var (hot, cold) = (CornersOf(unit.Hot), CornersOf(unit.Cold));
        for (var h = 0; h < hot.Length; h++)
        {
            for (var c = 0; c < cold.Length; c++)
            {
                Hold((h, hot[h]), (c, cold[c]));
                check();
            }
        }
    }

    private Corner[] CornersOf(int stream) => stream < 0 ? UtilitySide : patches[stream].Corners;

    /// <summary>Works out what each knot adds to the unit's loads, and returns what the rule's base does.</summary>
    private ExchangerLoad Load(ControlRule rule)
    {
        for (var s = 0; s < patches.Length; s++)
        {
            for (var k = 0; k < loads[s].Length; k++)
                loads[s][k] = (patches[s].Knots[k].Point.Duty * unit.PerStreamDuty[s]) + unit.LoadsOf(rule.Terms[s][k]);
        }
        return unit.LoadsOf(rule.Base) + unit.ByGains;
    }

    private void Hold((int Index, Corner Corner) hot, (int Index, Corner Corner) cold)
    {
        var (hotScale, coldScale) = (hot.Corner.Point.Scale, cold.Corner.Point.Scale);
        Work.Add(Step.RuleLimit, patches.Length);
        own = shared.Scaled(hotScale, coldScale);
        for (var s = 0; s < patches.Length; s++)
        {
            for (var k = 0; k < terms[s].Length; k++)
                terms[s][k] = loads[s][k].Scaled(hotScale, coldScale);
            if (s != unit.Hot && s != unit.Cold)
                continue;
            (corners[s], var corner) = s == unit.Hot ? hot : cold;
            var (hotShare, coldShare) = s == unit.Hot ? (corner.Own, corner.Other) : (corner.Other, corner.Own);
            var step = loads[s][corner.To] - loads[s][corner.From];
            own += terms[s][corner.From] + step.Scaled(hotShare * hotScale, coldShare * coldScale, corner.Other);
        }
    }

    /// <summary>The state that is worst for a linear limit, over all streams but the unit's own.</summary>
    private ExchangerLoad WorstState(Limit limit)
    {
        var state = own;
        for (var s = 0; s < terms.Length; s++)
        {
            if (s == unit.Hot || s == unit.Cold)
                continue;
            var (worst, least) = (0, limit.Change(terms[s][0]));
            for (var k = 1; k < terms[s].Length; k++)
            {
                if (limit.Change(terms[s][k]) is var change && (change < least || double.IsNaN(change)))
                    (worst, least) = (k, change);
            }
            corners[s] = worst;
            state += terms[s][worst];
        }
        return state;
    }

    /// <summary>
    /// Splits the ratios until every chord holds, or a corner turns up that misses the area.
    /// </summary>
    private void CheckArea(List<RuleMiss> found, AreaLimit area, double level)
    {
        var open = new Stack<(PlaneCell Cell, int Splits)>([(PlaneCell.Whole, 0)]);
        while (open.TryPop(out var range))
        {
            var chord = area.Chord(range.Cell);
            var state = WorstState(chord);
            if (chord.Margin(state) >= level)
                continue;
            var tangent = area.Tightest(state);
            var parts = area.Planes.Split(range.Cell, state, guard: Guard);
            if (!(tangent.Margin(state) >= level) || range.Splits == MostChordSplits || parts.Length == 0)
            {
                state = WorstState(tangent);
                tangent = area.Tightest(state);
                Note(found, tangent, Math.Min(tangent.Margin(state), Math.BitDecrement(level)), level);
                return;
            }
            foreach (var part in parts)
                open.Push((part, range.Splits + 1));
        }
    }

    private void Note(List<RuleMiss> found, Limit limit, double margin, double level)
    {
        if (!(margin >= level))
            found.Add(new(limit, [.. corners], margin));
    }
}
