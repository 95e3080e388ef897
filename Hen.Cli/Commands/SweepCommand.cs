using System.CommandLine;
using System.Runtime.CompilerServices;
using Hen.Cli.Arguments;
using Hen.Cli.Client;
using Hen.Cli.Terminal;
using Hen.Contracts.Jobs;
using Hen.Reports;

namespace Hen.Cli.Commands;

internal static class SweepCommand
{
    /// <summary>Designs one point, starting from the networks given. Null if stopped with nothing to show.</summary>
    private delegate Task<DesignResult?> Solver(Case plant, Network[] seeds, ProgressDisplay display);

    public static Command Create()
    {
        var vary = new Option<string>("--vary")
        {
            HelpName = "NAME=V1,V2,...",
            Description = "min-approach, flexibility (a multiple of the ranges), investment (the budget), co2 (the "
                + "cap), co2-price, price:UTILITY or price:electricity, and its values.",
            Required = true,
        };
        var (output, threads) = (Flags.Out("Write every point's result as JSON."), Flags.Threads());
        var report = Flags.File("--report", "F.html", "Write a printable report with charts and each network.");
        var command = new Command("sweep", "Design for each of several values. The limits are for each design.")
        {
            vary, output, report, threads,
        };
        var (design, source) = (new DesignFlags(command), new CaseArgument(command));
        var server = new ServerFlags(command, "Run the designs as jobs on this coordinator, not here.");
        command.SetAction(async (parse, stop) =>
        {
            OutputPaths.Check([parse.GetValue(output), parse.GetValue(report)], source.PathsIn(parse));
            var (plant, options) = (design.WithLimits(parse, source.Read(parse)), design.Read(parse));
            var variation = Variation.Parse(parse.GetRequiredValue(vary), plant);
            using var client = server.IsGiven(parse) ? server.Connect(parse) : null;
            await using var engine = client is null
                ? await LocalEngine.StartAsync(parse.GetValue(threads) ?? Environment.ProcessorCount)
                : null;

            var sweep = new SweepResult { Vary = variation.Name, Unit = variation.Unit };
            await foreach (var points in RunAsync(variation, SolveAsync, stop))
            {
                // Written after every point, so that a fault later on loses nothing.
                sweep = sweep with { Points = points };
                if (parse.GetValue(output) is { } path)
                    HenJson.WriteFile(path, sweep);
            }
            if (sweep.Points.Count == 0)
                throw new OperationCanceledException(stop);
            SweepSummary.Print(Console.Out, plant, sweep);
            if (parse.GetValue(report) is { } page)
                AtomicFile.Write(page, new SweepReport(plant, sweep).Write);
            engine?.ThrowIfFailed();
            return sweep.Points.Any(point => point.Result.Network is not null) ? ExitCode.Done : ExitCode.NoNetwork;

            async Task<DesignResult?> SolveAsync(Case point, Network[] seeds, ProgressDisplay display) => client is null
                ? await engine!.DesignAsync(point, options, display.Show, stop, seeds)
                : await RunJobAsync(client, SubmitCommand.Submission(point, options, seeds), display, stop);
        });
        return command;
    }

    /// <summary>
    /// The strictest value comes first: a network for a wider approach, wider ranges, a smaller budget or a lower cap
    /// also serves the others.
    /// </summary>
    private static async IAsyncEnumerable<SweepPoint[]> RunAsync(
        Variation variation, Solver solve, [EnumeratorCancellation] CancellationToken stop)
    {
        const int neighbours = 3;
        var done = new List<SweepPoint>();
        var values = variation.IsLimit ? variation.Values.Order() : variation.Values.OrderDescending();
        foreach (var value in values.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var (plant, label) = (variation.CaseAt(value), $"{variation.Name}={Words.Number(value)}");
            Console.Error.WriteLine($"{label} ({done.Count + 1} of {variation.Values.Count})");
            Network[] seeds =
                [.. done.Select(point => point.Result.Network).OfType<Network>().Reverse().Take(neighbours)];
            using var display = new ProgressDisplay();
            if (await solve(plant with { Name = $"{plant.Name} {label}".Trim() }, seeds, display) is not { } result)
                break;
            done.Add(new(value, result));
            yield return [.. variation.Values.SelectMany(given => done.Where(point => point.Value == given))];
        }
    }

    private static async Task<DesignResult?> RunJobAsync(
        JobClient client, string submission, ProgressDisplay display, CancellationToken stop)
    {
        // An interruption must not leave a job behind: it is cancelled, and its best result is kept.
        var job = await client.SubmitAsync(submission, $"{Guid.NewGuid():N}", CancellationToken.None);
        Console.Error.WriteLine($"job {job.Id}");
        try
        {
            job = await ResultCommand.FollowAsync(client, job.Id, display, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            await client.CancelAsync(job.Id, CancellationToken.None);
            job = await ResultCommand.FollowAsync(client, job.Id, display, CancellationToken.None);
        }
        return job.State == JobState.Failed ? throw new IOException($"Job {job.Id} failed. {job.Message}")
            : job.HasResult ? await client.ResultAsync<DesignResult>(job.Id, CancellationToken.None)
            : null;
    }
}
