using Hen.Coordinator.Api;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>What a network that is being edited comes to.</summary>
/// <param name="Network">With paths, and if it runs with every area.</param>
/// <param name="AreasToOrder">By exchanger, rounded up.</param>
/// <param name="TotalAnnualCost">Null if it does not run.</param>
/// <param name="Views">HTML for the dashboard.</param>
internal sealed record Trial(
    Network Network, IReadOnlyList<double?> AreasToOrder, double? TotalAnnualCost, string Verdict,
    IReadOnlyList<string> Messages, string Views);

/// <summary>The routes that rate or resize a network at once, with no job, and store nothing.</summary>
internal static class TrialEndpoints
{
    /// <summary>This work takes the coordinator's own processor.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    private static readonly string[] Fields = ["case", "network", "resize"];

    public static void MapTrials(this RouteGroupBuilder api)
    {
        var trials = api.MapGroup("/trials").WithTags("trials")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        trials.MapPost("", TryAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .WithSummary("Rate a network, or with `resize` choose its cheapest areas. Without one, the existing one.");
        trials.MapPost("/exports/{file}", ExportAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .Exporting("The same");
    }

    private static async Task<Trial> TryAsync(HeavyWork heavy, HttpRequest request, CancellationToken aborted)
    {
        var asked = await ReadAsync(heavy, request);
        return await heavy.RunAsync(() => Task.FromResult(Describe(asked.Plant, Run(asked, aborted))), aborted);
    }

    private static async Task<FileContentHttpResult> ExportAsync(
        HeavyWork heavy, HttpRequest request, string file, int? period, CancellationToken aborted)
    {
        var asked = await ReadAsync(heavy, request);
        return await heavy.RunAsync(
            () => Exports.FileAsync(
                "network", file, period,
                () => Task.FromResult(Exports.ReportOf(asked.Plant, Run(asked, aborted), aborted))),
            aborted);
    }

    private static Trial Describe(Case plant, DesignResult result)
    {
        var network = result.Network!;
        var areas = network.Exchangers.Zip(
            Hardware.Of(plant, network), (unit, terms) => unit.Area is { } area ? terms.AreaToOrder(area) : unit.Area);
        return new(
            network, [.. areas], result.TotalAnnualCost, Verdict.Of(result), result.Messages,
            new Report(plant, result).Workbench());
    }

    /// <summary>The result has the network even if that does not run, so that it can be drawn and mended.</summary>
    private static DesignResult Run(Request asked, CancellationToken aborted)
    {
        DesignResult Failure(DesignStatus status, IReadOnlyList<string> messages) =>
            new() { Status = status, StopReason = StopReason.Rated, Messages = messages, Network = asked.Network };

        if (asked.Broken.Count > 0)
            return Failure(DesignStatus.Infeasible, asked.Broken);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        limit.CancelAfter(Longest);
        try
        {
            var given = asked.IsExisting ? null : asked.Network;
            var result = asked.Resize
                ? Resizing.Run(asked.Plant, given, limit.Token)
                : Baseline.Rate(asked.Plant, given, limit.Token);
            return result with { Network = result.Network ?? asked.Network };
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            return Failure(
                DesignStatus.Unknown,
                [$"This takes more than {Longest.TotalSeconds} s. Save the network, and run it with hen rate."]);
        }
    }

    private static Task<Request> ReadAsync(HeavyWork heavy, HttpRequest request) => heavy.ReadAsync(request, async () =>
    {
        var fields = SubmissionReader.ParseEnvelope(await HeavyWork.BodyAsync(request)) ?? [];
        if (fields.Keys.Except(Fields).FirstOrDefault() is { } unknown)
            throw new InputException([OptionsReader.Unknown("request", unknown, Fields)]);
        if (SubmissionReader.Field(fields, "case") is not { } file)
            throw new InputException("request", "Send an object with \"case\" and \"network\".");
        var flag = SubmissionReader.Field(fields, "resize");
        var resize = flag?.Span.SequenceEqual("true"u8) ?? false;
        if (!resize && flag?.Span.SequenceEqual("false"u8) == false)
            throw new InputException("resize", "Give true or false.");

        var plant = CaseFile.Parse(file.Span, "case") with { Structure = NetworkStructure.Free };
        if (SubmissionReader.Field(fields, "network") is { } network)
            return Read(plant, network) with { Resize = resize };
        return plant.Existing is null
            ? throw new InputException("network", "The case has no \"existing\" network. Send one as \"network\".")
            : new Request(plant, Baseline.NetworkOf(plant), []) { IsExisting = true, Resize = resize };
    });

    /// <summary>Senseless piping is refused. What only breaks the case's rules is a failed trial.</summary>
    private static Request Read(Case plant, ReadOnlyMemory<byte> text)
    {
        try
        {
            return new(plant, Paths.Written(plant, NetworkFile.Parse(text.Span, "network", plant)), []);
        }
        catch (InputException broken)
        {
            var network = NetworkFile.Parse(text.Span, "network", plant.WithoutDesignRules() with { Existing = null });
            return new(plant, Paths.Written(plant, network), [.. broken.Faults.Select(fault => fault.Message)]);
        }
    }

    /// <param name="Broken">The rules of the case that the network breaks.</param>
    private sealed record Request(Case Plant, Network Network, IReadOnlyList<string> Broken)
    {
        public bool IsExisting { get; init; }

        public bool Resize { get; init; }
    }
}
