using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hen.Cli.Service;

internal sealed class ServeCommand
{
    public const string DefaultUrl = "http://127.0.0.1:8080";
    public const string DefaultData = "hen-data";

    private readonly Command command = new("serve", "Run a coordinator, with its HTTP API and dashboard.");
    private readonly Option<string?> urls, data, database, token;
    private readonly Option<int?> mostRunning, mostJobs, rateLimit;
    private readonly Option<double?> keepDays, mostStored;
    private readonly NodeFlags nodeFlags;

    private ServeCommand()
    {
        urls = command.AddSetting(Settings.Text("--urls", "URL", $"Where the API listens. [default: {DefaultUrl}]"));
        data = command.AddSetting(DataOption());
        database = command.AddSetting(
            Settings.Text("--database", "TEXT", "Store jobs in PostgreSQL, by connection string."));
        token = command.AddSetting(Settings.Text("--token", "TEXT", "The bearer token that the API asks for."));
        nodeFlags = new NodeFlags(command, isCoordinator: true);
        mostRunning = command.AddSetting(
            Flags.Integer("--max-running", "N", "Jobs that run at once. [default: 8]", 1, 1000));
        mostJobs = command.AddSetting(
            Flags.Integer("--max-jobs", "N", "Unfinished jobs that may queue. [default: 256]", 1, 100_000));
        rateLimit = command.AddSetting(Flags.Integer(
            "--rate-limit", "N", "Requests a second from one address. [default: 100]", 1, 1_000_000));
        keepDays = command.AddSetting(Flags.Number(
            "--keep-days", "D", "Delete jobs this long after they end. [default: never]",
            "days above 0", days => days is > 0 and < 1e5));
        mostStored = command.AddSetting(Flags.Number(
            "--max-store-mb", "MB", "Refuse new jobs once the stored ones take this much. [default: no limit]",
            "megabytes above 0", megabytes => megabytes is > 0 and < 1e12));
        command.SetAction(RunAsync);
    }

    public static Command Create() => new ServeCommand().command;

    public static Option<string?> DataOption() =>
        Settings.Text("--data", "DIR", $"Where jobs are stored. [default: {DefaultData}]");

    private async Task<int> RunAsync(ParseResult parse, CancellationToken stop)
    {
        var node = nodeFlags.Read(parse);
        var listen = new ListenUrls(parse.Setting(urls) ?? DefaultUrl, node);
        var api = ReadApi(parse);
        if (!listen.IsLoopback && api is { Token: null, Insecure: false })
        {
            throw new InputException(urls.Name, "This is not a loopback address, so the API needs a token. "
                + "Set HEN_TOKEN, or give --insecure on a network that you trust.");
        }

        var builder = ServiceHost.CreateWeb(node, listen, nodeFlags.LogLevelIn(parse));
        builder.Services.AddCoordinator(ReadLimits(parse), api);
        using var store = OpenDatabase(parse, node);
        builder.Services.AddSingleton(store);
        await using var app = builder.Build();
        app.UseCoordinator();
        app.MapMonitoring();
        return await ServiceHost.RunAsync(app, stop);
    }

    private ApiSettings ReadApi(ParseResult parse)
    {
        var api = new ApiSettings { Token = parse.Token(token), Insecure = nodeFlags.IsInsecure(parse) };
        return api with { RequestsPerSecond = parse.Setting(rateLimit) ?? api.RequestsPerSecond };
    }

    private JobLimits ReadLimits(ParseResult parse)
    {
        var defaults = new JobLimits();
        return new JobLimits
        {
            MostRunning = parse.Setting(mostRunning) ?? defaults.MostRunning,
            MostUnfinished = parse.Setting(mostJobs) ?? defaults.MostUnfinished,
            KeepFor = parse.Setting(keepDays) is { } days ? TimeSpan.FromDays(days) : null,
            MostStoredBytes = (long?)(parse.Setting(mostStored) * 1e6),
        };
    }

    private JobDatabase OpenDatabase(ParseResult parse, NodeSettings node)
    {
        if (parse.Setting(database) is { } connection)
            return JobDatabase.OpenPostgres(connection);
        return node.Seeds.Count > 1
            ? throw new InputException("--join", "Several coordinators must share their jobs. Give --database.")
            : JobDatabase.OpenSqlite(parse.Setting(data) ?? DefaultData);
    }
}
