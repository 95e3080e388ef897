namespace Hen.Optimization.Problem;

/// <summary>Every exchanger of a valid network is one of these, and costs at least what its law says.</summary>
internal sealed class Candidates
{
    /// <summary>
    /// How fast classes of shells widen as more are bought. Any classes are valid; the narrower, the better and the
    /// slower the bound. Moves are many, and seldom go with added shells.
    /// </summary>
    private const double ClassGrowth = 0.06, MovedClassGrowth = 1;

    /// <summary>In guessing how many shells a pair could use: periods that are looked at, and a least K.</summary>
    private const int PeriodsLookedAt = 24, CloseApproach = 8;

    private readonly DesignSpace space;
    private readonly List<Match> pairs;
    private readonly List<Candidate> all = [];

    public Candidates(DesignSpace space)
    {
        // A required pair has an exchanger even if that can carry no heat.
        (this.space, pairs) = (space, [.. space.Pairs.Union(space.Required)]);
        var classes = pairs.Select((match, pair) => Bought(pair, match, space.NewHardware(match)).Select(one => one with
        {
            EndsAtTarget = !space.IsFree && match.UsesUtility && !space.IsSoft(match.Stream)
                && space.CanMeet(match.Hot, match.Cold) && match.Touches(space.UtilitiesOf[match.Stream][^1]),
        }).ToList()).ToList();

        // A pair's first class has the pair's number.
        all.AddRange(classes.Select(own => own[0]).Concat(classes.SelectMany(own => own.Skip(1))));
        foreach (var (number, today) in (space.Case.Existing?.Exchangers ?? []).Index())
            AddExisting(number, today);
    }

    private Candidates(Candidates other) => (space, pairs, all) = (other.space, other.pairs, [.. other.all]);

    public IReadOnlyList<Candidate> All => all;

    /// <summary>Those of the superstructure, then those that only one of today's exchangers can serve.</summary>
    public IReadOnlyList<Match> Pairs => pairs;

    /// <summary>What every network pays to remove those of today's exchangers that can stand nowhere.</summary>
    public double ForcedRemovals => space.Case.AnnualRemovalCost
        * Enumerable.Range(0, space.Today?.Count ?? 0).Except(all.Select(one => one.Existing)).Count();

    public static Candidates Of(SolverContext context) =>
        context.Shared(_ => new Candidates(DesignSpace.Of(context)));

    /// <summary>
    /// Parted into finer classes. At each cut the class within keeps its number and that beyond comes last, so that
    /// numbers still hold after further cuts.
    /// </summary>
    public Candidates CutAt(IEnumerable<ClassCut> cuts)
    {
        var parted = this;
        foreach (var cut in cuts)
        {
            parted = parted == this ? new(this) : parted;
            for (var number = parted.all.Count - 1; number >= 0; number--)
            {
                var whole = parted.all[number];
                if (!whole.IsOf(cut) || whole.IsBeyond(cut) is not null)
                    continue;
                (parted.all[number], var beyond) = whole.CutAt(cut);
                parted.all.Add(beyond with { CutFrom = number });
            }
        }
        return parted;
    }

    /// <summary>
    /// A move along its own streams is taken to be free, unless it sheds a coefficient or a fouling of its own.
    /// </summary>
    private void AddExisting(int number, Exchanger today)
    {
        var own = space.MatchOf(today) with { Tag = 0, Shells = Match.Open };
        own = own.WithoutStage();
        var terms = new Hardware(space.Case, today.Hot, today.Cold, today);
        var staying = Surface.Of(space.Case, terms);
        Add(number, own, terms);
        if (!Moves.IsAllowed(space.Case, today))
            return;
        var numbers = Enumerable.Range(0, space.Names.Length).ToArray();
        foreach (var hot in numbers.Where(n => space.Sides[n] == Side.Hot))
        {
            foreach (var cold in numbers.Where(n => space.Sides[n] == Side.Cold))
            {
                var match = space.Join(hot, cold);
                if (space.MayJoin(hot, cold)
                    && (match != own || (staying.Measured ?? staying.Fouling) is not null))
                    Add(number, match, new Hardware(
                        space.Case, space.Names[hot], space.Names[cold], today, moved: true));
            }
        }
    }

    private void Add(int number, Match match, Hardware terms)
    {
        if (space.Case.Forbidden.Contains(new(space.Names[match.Hot], space.Names[match.Cold])))
            return;
        if (!pairs.Contains(match))
            pairs.Add(match);
        var free = terms.FreeArea * (1 + (2 * Tolerance.Rounding));
        var surface = Surface.Of(space.Case, terms);
        var asItIs = new Candidate(pairs.IndexOf(match), match, surface, new(terms.MoveCost, 0, 1), terms.Approach)
        {
            Existing = number,
            IsChange = terms.IsMoved,
            BuysArea = false,
            FreeArea = free,
            MostArea = free,
            FewestShells = terms.FewestShells,
            LeastCorrection = terms.LeastCorrection,
        };
        all.Add(asItIs);
        if (terms.MostArea > terms.FreeArea)
            all.AddRange(Bought(asItIs.Pair, match, terms).Select(one => one with { Existing = number }));
    }

    /// <summary>
    /// One candidate for each class of shells that is bought or added. It has the price of the fewest in its class, and
    /// the F and the room of the most. The last class is open, and counts as counter-current.
    /// </summary>
    private IEnumerable<Candidate> Bought(int pair, Match match, Hardware terms)
    {
        var enough = terms.IsMoved || !terms.HasChoiceOfShells ? terms.FewestShells + 1 : Enough(match, terms);
        var growth = terms.IsMoved ? MovedClassGrowth : ClassGrowth;
        var free = terms.FreeArea * (1 + (2 * Tolerance.Rounding));
        var last = terms.HasChoiceOfShells ? Limits.Shells : terms.FewestShells;
        for (int fewest = terms.FewestShells, most; fewest <= last; fewest = most + 1)
        {
            most = fewest > enough ? last : Math.Min(last, fewest + (int)(growth * (fewest - terms.FewestShells + 1)));
            var (small, large) = (terms.With(fewest), terms.With(most));
            if (small.LeastArea > large.MostArea * (1 + (4 * Tolerance.Rounding)))
                yield break;
            var coefficient = Math.Min(small.UsableLaw.Coefficient, large.UsableLaw.Coefficient);
            var law = (small.UsableLaw with { Coefficient = coefficient }).NeverConvex();
            var surface = Surface.Of(space.Case, large);
            var candidate = new Candidate(
                pair, match, fewest > enough ? surface with { Shells = 0 } : surface,
                law with { Fixed = law.Fixed + terms.MoveCost }, small.Approach)
            {
                IsChange = terms.Today is null || terms.IsMoved,
                FreeArea = free,
                MostArea = large.MostUsableArea * (1 + (4 * Tolerance.Rounding)),
                FewestShells = fewest,
                LeastCorrection = small.LeastCorrection,
            };
            var added = (small.UsableArea(small.LeastArea) * (1 - (4 * Tolerance.Rounding))) - free;
            yield return added > 0 ? candidate.LargerThan(added) : candidate;
        }
    }

    /// <summary>About the most shells that a pair could use: for its area, or for its temperatures to cross.</summary>
    private int Enough(Match match, Hardware terms)
    {
        var (shells, approach) = (1.0, Math.Max(CloseApproach, space.Approach(match)));
        for (var period = 0; period < space.Periods; period += 1 + (space.Periods / PeriodsLookedAt))
        {
            var (hot, cold) = (space[period][match.Hot], space[period][match.Cold]);
            var reach = Math.Max(0, hot.Supply - cold.Supply - approach);
            var cross = Math.Min(reach, Math.Min(hot.Supply - hot.Target, cold.Target - cold.Supply));
            var difference = Math.Max(approach, (hot.Target - cold.Target) / 2);
            var resistance = Surface.Of(space.Case, terms).LeastResistance(hot, cold);
            var area = space.MaxDuty(match, period, approach) * resistance / difference;
            if (space.Runs(match, period))
                shells = Math.Max(shells, Math.Max(area / terms.LargestShell, cross / difference));
        }
        return Math.Max(terms.FewestShells + 1, (int)Math.Min(Limits.Shells, shells + 1));
    }
}
