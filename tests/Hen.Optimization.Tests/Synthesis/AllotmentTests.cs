namespace Hen.Optimization.Tests;

public class AllotmentTests
{
    private readonly Line search = new(_ => 100, isBound: false);

    [Fact]
    public void A_bound_that_rises_gets_more_than_a_search_that_has_stalled()
    {
        var bound = new Line(work => 100 - (10 / Math.Sqrt(1 + work)));

        Share(100, search, bound);

        Assert.InRange(bound.Spent, 80, 95);
    }

    [Fact]
    public void A_bound_that_is_far_behind_gets_little_though_it_rises_as_fast_as_the_leader()
    {
        var leader = new Line(work => 95 + (0.3 * Math.Log(work)));
        var follower = new Line(work => 70 + (0.3 * Math.Log(work)));

        Share(100, search, leader, follower);

        Assert.InRange(follower.Spent, 1, leader.Spent / 10);
    }

    [Fact]
    public void A_bound_that_has_stalled_cannot_starve_one_that_will_pass_it()
    {
        var (stalled, late) = (new Line(_ => 90), new Line(work => work < 2 ? 50 : 99 - (1 / work)));

        Share(100, search, stalled, late);

        Assert.InRange(late.Spent, 50, 100);
    }

    [Fact]
    public void A_bound_with_a_large_outlay_waits_until_the_others_gain_as_little()
    {
        var (cheap, dear) = (new Line(_ => 90), new Line(_ => double.NegativeInfinity, outlay: 1000));

        Share(100, search, cheap, dear);
        var early = dear.Spent;
        Share(1000, search, cheap, dear);

        Assert.InRange(early, 0.01, 1);
        Assert.InRange(dear.Spent, 500, 1000);
    }

    private static void Share(double work, params Line[] lines)
    {
        var allotment = new Allotment(lines);
        for (var task = 0; task < 10 * work; task++)
        {
            var next = lines.MaxBy(line => allotment.ClaimOf(line, pending: 0))!;
            next.Spent += 0.1;
            allotment.Note(next);
        }
    }

    private sealed class Line(Func<double, double> course, bool isBound = true, double outlay = 0) : Subsolver
    {
        public override double Standing => course(Spent);

        public override bool IsBound => isBound;

        public override double Outlay => outlay;

        public override Order? Next() => null;
    }
}
