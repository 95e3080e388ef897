using System.CommandLine;
using System.Text.Json;
using Hen.Cli.Arguments;
using Hen.Cli.Service;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Synthesis;

namespace Hen.Cli.Client;

internal static class SubmitCommand
{
    public static Command Create()
    {
        var command = new Command("submit", "Send a case to a server, and print the job's id.");
        var source = new CaseArgument(command);
        var server = new ServerFlags(command);
        var design = new DesignFlags(command);
        var flex = Flags.File("--flex", "NETWORK", "Test this network's flexibility instead of designing one.");
        var method = Flags.Choice<FlexibilityMethod>("--method", "With --flex: the method. [default: auto]");
        var samples = Flags.Samples();
        var key = Settings.Text("--key", "TEXT", "An idempotency key: sent again, the submission is the same job.");
        command.Add(flex);
        command.Add(method);
        command.Add(samples);
        command.Add(key);
        command.SetAction(async (parse, stop) =>
        {
            using var client = server.Connect(parse);
            var plant = design.WithLimits(parse, source.Read(parse));
            var network = parse.GetValue(flex) is { } path ? NetworkFile.Read(path, plant) : null;
            if (network is null && parse.GetValue(method) is not null)
                throw new InputException(method.Name, "A method belongs to a flexibility test. Give --flex NETWORK.");
            if (network is null && parse.GetValue(samples) is not null)
                throw new InputException(samples.Name, "Samples belong to a flexibility test. Give --flex NETWORK.");
            var submission = network is null
                ? Submission(plant, design.Read(parse))
                : Submission(
                    plant, design.Read(parse), network, parse.GetValue(method) ?? default, parse.GetValue(samples));
            var job = await client.SubmitAsync(
                submission, Uri.EscapeDataString(parse.GetValue(key) ?? $"{Guid.NewGuid():N}"), stop);
            Console.WriteLine(job.Id);
            return ExitCode.Done;
        });
        return command;
    }

    /// <param name="seeds">Networks for the design to start from.</param>
    public static string Submission(Case plant, DesignOptions design, params Network[] seeds) =>
        Envelope(plant, design, seeds.Length == 0 ? null : ("startFrom", seeds));

    private static string Submission(
        Case plant, DesignOptions design, Network network, FlexibilityMethod method, int? samples) =>
        Envelope(
            plant,
            new
            {
                Method = FlexibilityOptions.NameOf(method),
                design.Areas,
                samples,
                design.TimeLimitSeconds,
                design.WorkLimit,
            },
            ("network", network));

    private static string Envelope(Case plant, object options, (string Name, object Value)? more)
    {
        using var file = JsonDocument.Parse(CaseFile.ToJson(plant));
        var fields = new Dictionary<string, object> { ["case"] = file.RootElement, ["options"] = options };
        if (more is var (name, value))
            fields[name] = value;
        return JsonSerializer.Serialize(fields, HenJson.Options);
    }
}
