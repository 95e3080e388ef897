using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Cli.Commands;
using Hen.Cli.Terminal;
using Hen.Contracts.Jobs;

namespace Hen.Cli.Client;

internal static class ResultCommand
{
    public static Command Create()
    {
        var id = ServerFlags.JobId();
        var wait = new Option<bool>("--wait") { Description = "Follow the job until it has finished." };
        var command = new Command("result", "Fetch a job's result.") { id, wait };
        var outputs = new ResultOutputs(command);
        var server = new ServerFlags(command);
        command.SetAction(async (parse, stop) =>
        {
            outputs.Check(parse);
            using var client = server.Connect(parse);
            var job = await client.GetAsync(parse.GetRequiredValue(id), stop);
            if (!job.IsFinished && parse.GetValue(wait))
            {
                using var display = new ProgressDisplay();
                job = await FollowAsync(client, job.Id, display, stop);
            }
            if (!job.HasResult)
                return Explain(job);
            var plant = await client.CaseAsync(job.Id, stop);
            if (job.Kind == JobKind.Design)
            {
                var status = outputs.Deliver(parse, plant, await client.ResultAsync<DesignResult>(job.Id, stop));
                if (job.State != JobState.Failed)
                    return status;
                Console.Error.WriteLine($"hen: job {job.Id} failed, and this is its best result. {job.Message}");
                return ExitCode.Fault;
            }

            var flexibility = await client.ResultAsync<FlexibilityResult>(job.Id, stop);
            FlexibilitySummary.Print(Console.Out, flexibility);
            FlexCommand.Write(plant, flexibility, outputs.JsonPath(parse), outputs.ReportPath(parse));
            return ExitCode.Done;
        });
        return command;
    }

    public static async Task<JobStatus> FollowAsync(
        JobClient client, string id, ProgressDisplay display, CancellationToken stop)
    {
        string? said = null;
        return await client.FollowAsync(id, Show, stop);

        void Show(JobStatus job)
        {
            if (job.State is JobState.Queued or JobState.Waiting && job.Message != said)
                Console.Error.WriteLine(job.Message);
            else if (job is { Kind: JobKind.Design, Seconds: > 0 })
                display.Show(job.Progress);
            said = job.Message;
        }
    }

    private static int Explain(JobStatus job)
    {
        var state = StatusCommand.Word(job.State);
        Console.Error.WriteLine(job.IsFinished
            ? $"hen: job {job.Id} has no result ({state}). {job.Message}"
            : $"hen: job {job.Id} is {state}. Add --wait to wait for its result.");
        return job.State switch
        {
            JobState.Failed => ExitCode.Fault,
            JobState.Cancelled => ExitCode.NoNetwork,
            _ => ExitCode.BadInput,
        };
    }
}
