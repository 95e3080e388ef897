using System.Text.Json;
using Hen.Coordinator.Api;
using Hen.Reports;

namespace Hen.Coordinator.Dashboard;

/// <summary>What a network that is being edited comes to.</summary>
/// <param name="Network">With paths, and if it runs with every area.</param>
/// <param name="AreasToOrder">By exchanger, rounded up.</param>
/// <param name="TotalAnnualCost">Null if it does not run.</param>
/// <param name="Broken">The rules of the case that it breaks. Its cost is that with them lifted.</param>
/// <param name="Views">HTML for the dashboard.</param>
internal sealed record Trial(
    Network Network, IReadOnlyList<double?> AreasToOrder, double? TotalAnnualCost, string Verdict,
    IReadOnlyList<string> Messages, IReadOnlyList<string> Broken, string Views);

/// <summary>A network to rate or resize.</summary>
/// <param name="Given">Null for the case's existing network.</param>
internal sealed record TrialRequest(Case Plant, Network? Given, TrialRequest.Sizing Resize)
{
    private static readonly string[] Fields = ["case", "network", "resize"];

    internal enum Sizing { None, New, All }

    public Network Network => Given ?? Baseline.NetworkOf(Plant);

    /// <summary>Senseless piping is refused, and what only breaks the case's rules is not.</summary>
    public static TrialRequest Read(ReadOnlyMemory<byte> body)
    {
        var fields = SubmissionReader.ParseEnvelope(body) ?? [];
        if (fields.Keys.Except(Fields).FirstOrDefault() is { } unknown)
            throw new InputException([OptionsReader.Unknown("request", unknown, Fields)]);
        if (SubmissionReader.Field(fields, "case") is not { } file)
            throw new InputException("request", "Send an object with \"case\" and \"network\".");
        var resize = SubmissionReader.Field(fields, "resize") is not { } flag || flag.Span.SequenceEqual("false"u8)
            ? Sizing.None
            : flag.Span.SequenceEqual("true"u8) ? Sizing.All
            : flag.Span.SequenceEqual("\"new\""u8) ? Sizing.New
            : throw new InputException("resize", "Give true, false or \"new\".");

        var plant = CaseFile.Parse(file.Span, "case") with { Structure = NetworkStructure.Free };
        if (SubmissionReader.Field(fields, "network") is not { } text)
        {
            return plant.Existing is not null ? new(plant, null, resize)
                : throw new InputException("network", "The case has no \"existing\" network. Send one as \"network\".");
        }
        return new(plant, Paths.Written(plant, Parse(text.Span, plant)), resize);
    }

    /// <summary>A result that has the network all the same, so that it can be drawn and mended.</summary>
    public DesignResult Failure(DesignStatus status, params IReadOnlyList<string> messages) =>
        new() { Status = status, StopReason = StopReason.Rated, Messages = messages, Network = Network };

    public DesignResult Run(CancellationToken cancellation)
    {
        var plant = Broken(Plant, Network).Count == 0 ? Plant : Plant.WithoutDesignRules() with
        {
            Retrofit = Plant.Retrofit with
            {
                MoveCost = Plant.Retrofit.MoveCost ?? 0,
                MaxAddedArea = Resize == Sizing.All ? Plant.Retrofit.MaxAddedArea : null,
            },
        };
        if (Broken(plant, Network).Count > 0)
            return Failure(DesignStatus.Infeasible, Broken(Plant, Network));
        var result = Resize == Sizing.All ? Resizing.Run(plant, Given, cancellation)
            : Resize == Sizing.New && Given is not null ? NewAreas.Run(plant, Given, cancellation)
            : Baseline.Rate(plant, Given, cancellation);
        var network = result.Network ?? Network;
        return result with { Network = network, Messages = [.. Broken(Plant, network), .. result.Messages] };
    }

    public Trial Describe(DesignResult result)
    {
        var (network, broken) = (result.Network!, Broken(Plant, result.Network!));
        var areas = network.Exchangers.Zip(
            Hardware.Of(Plant, network),
            (unit, terms) => unit.Area is { } area ? terms.AreaToOrder(area, isPriced: false) : unit.Area);
        List<string> messages = [.. result.Messages.Except(broken)];
        var verdict = broken.Count > 0 && (messages.Count == 0 || result.TotalAnnualCost is not null)
            ? "The network breaks a rule of the case."
            : Verdict.Of(result);
        return new(
            network, [.. areas], result.TotalAnnualCost, verdict, messages, broken,
            new Report(Plant, result).Workbench());
    }

    private static Network Parse(ReadOnlySpan<byte> text, Case plant)
    {
        try
        {
            return NetworkFile.Parse(text, "network", plant);
        }
        catch (InputException)
        {
            return NetworkFile.Parse(text, "network", plant.WithoutDesignRules() with { Existing = null });
        }
    }

    /// <summary>Today's network is a fact, which no rule binds.</summary>
    private List<string> Broken(Case plant, Network network)
    {
        try
        {
            if (Given is not null)
                NetworkFile.Parse(JsonSerializer.SerializeToUtf8Bytes(network, HenJson.Options), "network", plant);
            return [];
        }
        catch (InputException broken)
        {
            return [.. broken.Faults.Select(fault => fault.Message)];
        }
    }
}
