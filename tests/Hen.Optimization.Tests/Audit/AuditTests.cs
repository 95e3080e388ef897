using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Bounds.Tree.Proof;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

/// <summary>The benchmark suite "audit" does the same on thousands of cases.</summary>
public class AuditTests
{
    [Fact]
    public void No_step_of_any_bound_cuts_off_a_valid_network_or_exchanger()
    {
        var findings = new Findings();

        foreach (var seed in Enumerable.Range(0, 25))
            BoundAudit.OfSeed(seed, findings);

        Assert.Empty(findings.Described());
        Assert.All(
            Enum.GetValues<Check>().Except([Check.OfferPay]), check => Assert.NotEqual(0, findings.Tried[(int)check]));

        // Weak bounds would pass any audit.
        Check[] bounds =
            [Check.Total, Check.PeriodProof, Check.NodeProof, Check.Downscaling, Check.BendersCut, Check.Block];
        Assert.All(bounds, check => Assert.True(findings.Close[(int)check] > findings.Tried[(int)check] / 20));
    }

    [Fact]
    public void No_step_cuts_off_a_valid_network_with_pumps_loops_or_a_cap_on_CO2()
    {
        var findings = new Findings();

        foreach (var seed in new[] { 0, 1, 3, 6, 10, 11, 14, 16, 19, 26, 31, 34, 39, 95 })
            BoundAudit.OfOffers(seed, findings);

        Assert.Empty(findings.Described());
        Assert.NotEqual(0, findings.Close[(int)Check.OfferPay]);
    }

    [Fact]
    public async Task A_root_ends_once_it_is_proven_even_if_its_estimate_is_above_the_best_network()
    {
        const int Seed = 415;
        var ((plant, walked), findings) = (OfferPlants.WithNetworks(Seed), new Findings());
        var best = DesignResults.DesignOf(plant, await Solve.WithinAsync(plant, 0.15));

        BoundAudit.Of("proven early", plant, RandomPlants.Cheapest(plant, [.. walked, best]), findings, Seed);

        Assert.Empty(findings.Described());
    }

    [Fact]
    public void A_fault_that_is_planted_in_any_kind_of_step_is_found()
    {
        var findings = new Findings();
        var planted = Enum.GetValues<Check>().Except(
            [Check.Twin, Check.Total, Check.Candidate, Check.Count, Check.Envelope, Check.Downscaling, Check.OfferPay]);
        var missed = planted.Where(check => !findings.Faults.Keys.Any(fault => fault.Check == check));

        // Prices that fall along a stream show only where branches mix at different temperatures.
        var mixing = HandWorked.Pair with
        {
            Structure = NetworkStructure.Free,
            Streams = [new("A", Side.Hot, 150, 150, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                new("C", Side.Cold, 20, 100, 1, Cp: 10) { Limit = 150 }],
        };
        var parallel = Paths.Written(mixing, new(1, [new("E1", "A", "C", 1), new("E2", "B", "C", 1)]));
        var rated = NetworkRating.Run(mixing, parallel, TestContext.Current.CancellationToken);
        BoundAudit.Of("mixing", mixing, [DesignResults.DesignOf(mixing, rated)], findings, 1, Falsified);
        for (var seed = 0; seed < 40 && missed.Any(); seed++)
            BoundAudit.OfSeed(seed, findings, Falsified);

        Assert.Empty(missed);
    }

    [Fact]
    public void A_network_that_the_bounds_rightly_leave_out_is_reported_as_cut_off()
    {
        var (plant, findings) = (Solve.Example("escobar-nominal"), new Findings());
        var best = SomeNetworks.Walked(plant, 200, 1)!;
        var first = best.Network.Exchangers[0];
        var ruled = plant with { Forbidden = [new(first.Hot, first.Cold)], Limits = new(Units: 2) };

        BoundAudit.Of("ruled", ruled, [best], findings, seed: 1);
        BoundAudit.NetworksOf(Twins.Scaled(plant, 2) with { Scale = 2.001 }, plant, [best], findings);

        Assert.Superset(
            new HashSet<Check> { Check.Twin, Check.Total, Check.Candidate, Check.Count },
            findings.Faults.Keys.Select(fault => fault.Check).ToHashSet());
    }

    private static ProofStep Falsified(ProofStep step) => step switch
    {
        PricesSet { Problem: var problem } => new PricesSet(new(
            problem.Group, problem.Candidates, [], null!,
            problem.Duals with { Prices = [.. problem.Duals.Knots.Select(own => Array.ConvertAll(own, at => -at))] })),
        BoxBounded box => box with { Bound = box.Threshold },
        NodeForked fork => fork with { Children = fork.Children[1..] },
        RouteSearched route => route with { Share = 0.99 * route.Share },
        EndUnitSearched unit => unit with { Share = 0.99 * unit.Share },
        AreaCutLaid cut => cut with { Cut = cut.Cut with { PerDuty = 1.01 * cut.Cut.PerDuty } },
        DutiesBounded box => box with { Bound = 1.01 * box.Bound },
        DutiesShrunk shrunk => shrunk with { Left = null },
        RegionSplit split => split with { Parts = [.. split.Parts.Skip(1)] },
        NodeProven node => node with
        {
            Proofs = [.. node.Proofs.Select(proof =>
                proof with { Shifts = Array.ConvertAll(proof.Shifts, shift => -5 * shift) })],
            Bound = 1.02 * node.Bound,
            WithCandidates = [.. node.WithCandidates.Select(one => one with { Bound = 1.02 * one.Bound })],
        },
        Answered { Answer: TransportAnswer { Cut: var cut } } task =>
            task with { Answer = new TransportAnswer(cut with { Constant = 1.01 * cut.Constant }) },
        Answered { Answer: PeriodAnswer answer } task => task with
        {
            Answer = new PeriodAnswer([.. answer.Blocks.Select(block => block with { Bound = 1.01 * block.Bound })]),
        },
        _ => step,
    };
}
