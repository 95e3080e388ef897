namespace Hen.Optimization.Problem;

/// <summary>Every exchanger of a valid network is one of these, and costs at least what its law says.</summary>
internal sealed class Candidates
{
    private readonly DesignSpace space;
    private readonly List<Match> pairs;
    private readonly List<Candidate> all = [];

    public Candidates(DesignSpace space)
    {
        // A required pair has an exchanger even if that can carry no heat.
        (this.space, pairs) = (space, [.. space.Pairs.Union(space.Required)]);
        foreach (var (pair, match) in pairs.Index())
        {
            var stream = Math.Min(match.Hot, match.Cold);
            var terms = space.NewHardware(match);
            all.Add(new(pair, match, Surface.Of(space.Case, terms), terms.UsableLaw.NeverConvex(), terms.Approach)
            {
                EndsAtTarget = !space.IsFree && match.UsesUtility && !space.IsSoft(stream)
                    && space.CanMeet(match.Hot, match.Cold) && match.Touches(space.UtilitiesOf[stream][^1]),
            });
        }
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
    /// With the new exchangers of some pairs parted into size classes. At each cut the smaller class keeps its number
    /// and the larger comes last, so that numbers still hold after further cuts.
    /// </summary>
    public Candidates CutAt(IEnumerable<(int Pair, double Area)> cuts)
    {
        var parted = this;
        foreach (var (pair, area) in cuts)
        {
            parted = parted == this ? new(this) : parted;
            var number = parted.SizeClassOf(pair, area);
            var whole = parted.all[number];
            if (area < whole.MostArea)
            {
                parted.all[number] = whole with { MostArea = area };
                parted.all.Add(whole.LargerThan(area));
            }
        }
        return parted;
    }

    /// <summary>The number of the candidate that a new exchanger of this pair and positive area is.</summary>
    public int SizeClassOf(int pair, double area) =>
        all.FindIndex(one => one.Pair == pair && one.Existing < 0 && one.LeastArea < area && area <= one.MostArea);

    /// <summary>A move along its own streams is taken to be free, unless it sheds a measured coefficient.</summary>
    private void AddExisting(int number, Exchanger today)
    {
        var own = space.MatchOf(today) with { Tag = 0 };
        own = own.WithoutStage();
        var terms = new Hardware(space.Case, today.Hot, today.Cold, today);
        var staying = Surface.Of(space.Case, terms);
        Add(number, own, terms);
        if (space.Case.Retrofit.MoveCost is null || today.Area is null)
            return;
        var numbers = Enumerable.Range(0, space.Names.Length).ToArray();
        foreach (var hot in numbers.Where(n => space.Sides[n] == Side.Hot))
        {
            foreach (var cold in numbers.Where(n => space.Sides[n] == Side.Cold))
            {
                var match = space.Join(hot, cold);
                if (!space.IsUtility(Math.Min(hot, cold)) && (match != own || staying.Measured is not null))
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
        };
        all.Add(asItIs);
        if (!(terms.MostArea > terms.FreeArea))
            return;
        var law = terms.UsableLaw.NeverConvex();
        all.Add(asItIs with
        {
            Law = law with { Fixed = law.Fixed + terms.MoveCost },
            BuysArea = true,
            MostArea = free + terms.MostUsableArea - terms.FreeArea,
        });
    }
}
