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
        // Resizing mends by itself what only the sizes break.
        var start = Resize == Sizing.All && Broken(Plant, Network).Count > 0 ? Unsized(Network) : Given;
        var plant = start is null ? Plant : Lifted(start);
        if (start is not null && Broken(plant, start).Count > 0)
            return Failure(DesignStatus.Infeasible, Broken(Plant, start));

        // A budget can steer only the choice of all areas. Otherwise it is held against what the network comes to.
        var unbounded = plant with { Limits = plant.Limits with { Investment = null } };
        var result = Resize == Sizing.All ? Resizing.Run(plant, start, cancellation)
            : Resize == Sizing.New && start is not null ? NewAreas.Run(unbounded, start, cancellation)
            : Baseline.Rate(unbounded, start, cancellation);
        if (Resize == Sizing.All && result.Network is null && plant.Limits.Investment is not null)
            result = Resizing.Run(unbounded, start, cancellation);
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
            : Verdict.Of(Plant, result);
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
            var unruled = WithAnyShells(plant.WithoutDesignRules()) with { Existing = null };
            return NetworkFile.Parse(text, "network", unruled);
        }
    }

    private static Network Unsized(Network network) => network with
    {
        Exchangers = [.. network.Exchangers.Select(unit => unit with { Area = null, Shells = null })],
    };

    private static Case WithAnyShells(Case plant)
    {
        static CostLaw? Unlimited(CostLaw? law) => law is null ? null : law with { MaxArea = null };
        return plant with
        {
            ExchangerCost = Unlimited(plant.ExchangerCost)!,
            HeaterCost = Unlimited(plant.HeaterCost),
            CoolerCost = Unlimited(plant.CoolerCost),
            MatchCosts = [.. plant.MatchCosts.Select(cost => cost with { Law = Unlimited(cost.Law)! })],
        };
    }

    private static Case Unlocked(Case plant, string name) => plant with
    {
        Existing = plant.Existing! with
        {
            Exchangers =
                [.. plant.Existing.Exchangers.Select(unit => unit.Name == name ? unit with { Locked = false } : unit)],
        },
    };

    /// <summary>The case without the rules that a network breaks. The others stay, since they shape its cost.</summary>
    private Case Lifted(Network network)
    {
        Func<Case, Case>[] lifts =
        [
            .. (Plant.Existing?.Exchangers ?? []).Where(unit => unit.Locked)
                .Select(unit => (Func<Case, Case>)(plant => Unlocked(plant, unit.Name))),
            plant => plant with { Retrofit = plant.Retrofit with { MoveCost = plant.Retrofit.MoveCost ?? 0 } },
            plant => plant with { Retrofit = plant.Retrofit with { MaxAddedArea = null } },
            WithAnyShells,
            plant => plant.WithoutDesignRules(),
        ];
        var (lifted, broken) = (Plant, Broken(Plant, network));
        foreach (var lift in lifts.TakeWhile(_ => broken.Count > 0))
        {
            if (Broken(lift(lifted), network) is var rest && !rest.SequenceEqual(broken))
                (lifted, broken) = (lift(lifted), rest);
        }
        return lifted;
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
