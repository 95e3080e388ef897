using System.CommandLine;
using Hen.Cli.Terminal;
using Hen.Contracts.Jobs;
using Hen.Reports;

namespace Hen.Cli.Client;

internal static class StatusCommand
{
    public static Command Create()
    {
        var id = new Argument<string?>("ID")
        {
            Description = "A job; without one, all jobs.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON, as the API gives it." };
        var command = new Command("status", "Show one job, or all jobs and the cluster.") { id, json };
        var server = new ServerFlags(command);
        command.SetAction(async (parse, stop) =>
        {
            using var client = server.Connect(parse);
            var one = parse.GetValue(id) is { } wanted ? await client.GetAsync(wanted, stop) : null;
            var jobs = one is null ? await AllAsync(client, stop) : [one];
            if (parse.GetValue(json))
            {
                using var output = Console.OpenStandardOutput();
                HenJson.Write<object>(output, (object?)one ?? jobs);
                return ExitCode.Done;
            }

            Print(jobs);
            if ((one is null ? Describe(await client.ClusterAsync(stop)) : one.Message) is { } remark)
                Console.WriteLine($"\n{remark}");
            return ExitCode.Done;
        });
        return command;
    }

    public static string Word<T>(T value)
        where T : Enum => value.ToString().ToLowerInvariant();

    private static async Task<List<JobStatus>> AllAsync(JobClient client, CancellationToken stop)
    {
        List<JobStatus> jobs = [];
        long? cursor = null;
        do
        {
            var page = await client.ListAsync(cursor, stop);
            jobs.AddRange(page.Jobs);
            cursor = page.Next;
        }
        while (cursor is not null);
        jobs.Reverse();
        return jobs;
    }

    private static void Print(List<JobStatus> jobs)
    {
        if (jobs.Count == 0)
        {
            Console.WriteLine("No jobs. Start one with `hen submit`.");
            return;
        }

        var table = new TextTable(3, "Job", "Case", "State", "Seconds", "Cost", "Bound", "Gap", "Index");
        foreach (var job in jobs)
        {
            table.Add([
                job.Id, job.Name ?? "", Word(job.State) + (job.Status is { } status ? $", {Word(status)}" : ""),
                $"{job.Seconds:F1}", Figures.Amount(job.UpperBound), .. Figures.Bound(job.LowerBound, job.Gap),
                job.FlexibilityIndex is { } index ? $"{index:F3}{Figures.IfAreasIgnored(job.AreasIgnored)}" : ""]);
        }

        table.Print(Console.Out);
    }

    private static string Describe(ClusterView cluster) => string.Join('\n', [
        cluster.Threads == 0
            ? "No workers: jobs wait until one joins."
            : $"Nodes: {cluster.Nodes.Count}. Busy threads: {cluster.BusyThreads} of {cluster.Threads}. "
                + $"Pending tasks: {cluster.PendingTasks}.",
        .. cluster.Nodes.Where(node => node.State == NodeState.Incompatible)
            .Select(node => $"Worker {node.Address} gets no tasks: it runs another release than the coordinator."),
        .. cluster.SpareBytes == 0 ? ["The store is full, and takes no new jobs."] : Array.Empty<string>(),
    ]);
}
