namespace Hen.Optimization.Tests;

public sealed class BudgetTests
{
    private static readonly Case Retrofit = Solve.Example("ciric-floudas-5s");

    [Fact]
    public async Task A_retrofit_keeps_its_budget_and_shows_what_less_would_save()
    {
        const double Budget = 2_000_000, Known = 5_305_277;

        var result = await Solve.WithinAsync(Retrofit.WithBudget(Budget, "budget"), work: 4);
        Assert.InRange(result.Economics!.Investment!.Value, 0.9 * Budget, Budget);
        Assert.InRange(result.LowerBound!.Value, 0.96 * result.TotalAnnualCost!.Value, Known);
        Assert.InRange(result.TotalAnnualCost.Value, result.LowerBound.Value, Known);
        Assert.InRange(result.Alternatives.Count, 2, 10);
        Assert.All(result.Alternatives.Zip(result.Alternatives.Skip(1)), step =>
            Assert.True(step.First.Investment < step.Second.Investment && step.First.Saving < step.Second.Saving));
    }

    [Fact]
    public async Task Locked_exchangers_stay_as_they_are()
    {
        var today = Retrofit.Existing!;
        var plant = Retrofit with
        {
            Existing = today with { Exchangers = [.. today.Exchangers.Select(unit => unit with { Locked = true })] },
        };

        var result = await Solve.WithinAsync(plant, work: 0.5);

        Assert.True(result.Economics!.Saving > 0);
        Assert.Empty(today.Exchangers.Where(unit => unit.Area is not null).Select(Terms)
            .Except(result.Network!.Exchangers.Select(Terms)));

        static object Terms(Exchanger unit) => (unit.Name, unit.Hot, unit.Cold, unit.Area);
    }

    [Fact]
    public async Task A_budget_that_buys_no_network_is_named()
    {
        var result = await Solve.WithinAsync(Solve.Example("scalding-bypass").WithBudget(1000, "budget"), work: 0.3);

        Assert.Null(result.Network);
        Assert.Contains("an investment of at most 1,000", result.Messages[0]);
    }

    [Fact]
    public async Task A_cooler_that_falls_short_today_is_taken_as_large_enough_for_the_baseline()
    {
        var result = await Solve.WithinAsync(Solve.Table("preheat-train"), work: 1);

        Assert.True(result.Economics is { BaselineOperatingCost: > 0, Investment: <= 2_000_000 });
        Assert.Contains(result.Messages, message =>
            message.StartsWith("Today's K6 has 400 m²", StringComparison.Ordinal));
        Assert.All(result.HeaterInlets, heater => Assert.True(heater.Today <= heater.After + 0.01));
    }
}
