using System.Text;
using System.Text.Json;
using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Hen.Optimization.Targets;
using Hen.Reports;
using Hen.Tables;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>An uploaded case, with how its tables were read.</summary>
/// <param name="Case">A case file, without the fields that the tables lack.</param>
internal sealed record Upload(JsonElement Case, IReadOnlyList<string> Readings, IReadOnlyList<string> Assumptions)
{
    /// <summary>What a design needs and the tables lack.</summary>
    public IReadOnlyList<InputFault> Gaps { get; init; } = [];

    /// <summary>By assumption, how to say otherwise.</summary>
    public IReadOnlyDictionary<string, string> Advice { get; init; } = new Dictionary<string, string>();
}

/// <summary>What can be told of a valid case without solving it.</summary>
/// <param name="Impossible">Proofs that no network can meet it.</param>
/// <param name="IsFree">False if those proofs hold only among stage-wise networks.</param>
internal sealed record CaseCheck(IReadOnlyList<string> Impossible, bool IsFree, MeanTargets Targets)
{
    /// <summary>By name, the mean kW at least cost. Empty if they cannot do it, or in a large case.</summary>
    public IReadOnlyDictionary<string, double> Utilities { get; init; } = new Dictionary<string, double>();

    /// <summary>With ideal storage; null in a large case.</summary>
    public MeanTargets? TimeAverage { get; init; }

    /// <summary>What a pump across the pinch could deliver. Empty in a large case.</summary>
    public IReadOnlyList<PumpTarget> HeatPumps { get; init; } = [];
}

/// <summary>The routes by which a case is put together before it is submitted.</summary>
internal static class CaseEndpoints
{
    private const string Examples = "examples/";
    private const string Json = "application/json";
    private const int MostFormFields = 200;

    /// <summary>
    /// A case is checked as it is typed, and its utilities' duties take an LP in each period. Where those come to more
    /// entries than this, the pinch targets must do.
    /// </summary>
    private const double LargestTransshipment = 50_000;

    public static void MapCases(this RouteGroupBuilder api)
    {
        var cases = api.MapGroup("").WithTags("cases");
        cases.MapGet("/examples", () => DashboardFiles.Names(Examples)).WithSummary("The names of the example cases.");
        cases.MapGet("/examples/{name}", Example).WithSummary("An example's case file.")
            .Produces<Bodies.CaseBody>().ProducesProblem(StatusCodes.Status404NotFound);
        cases.MapGet("/import/flags", () => TableOptions.Flags).WithSummary("The flags that an upload may carry.");
        cases.MapGet("/import/template", Template).WithSummary("A workbook to fill in.")
            .Produces<Stream>(StatusCodes.Status200OK, Exports.WorkbookType);
        var uploads = cases.MapGroup("")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        uploads.MapPost("/import", ImportAsync).Accepts<Bodies.ImportForm>("multipart/form-data", "*/*")
            .WithSummary("Turn a form with stream tables or a case file, and with flags as its fields, into a case.");
        uploads.MapPost("/import/cells", PasteAsync).Accepts<string>("text/plain", "*/*")
            .WithSummary("Read cells with tabs between them for a table of `fields`, from its column `first` on.");
        uploads.MapPost("/check", CheckAsync).Accepts<Bodies.CaseBody>(Json, "*/*")
            .WithSummary("A case file's faults or, if it has none, its targets.");
        uploads.MapPost("/suggestions", SuggestAsync).Accepts<Bodies.CaseBody>(Json, "*/*")
            .WithSummary("The temperatures at which a case's curves suggest heat pumps and tanks.");
    }

    private static FileContentHttpResult Example(string name) => DashboardFiles.Names(Examples).Contains(name)
        ? TypedResults.Bytes(DashboardFiles.Read(Examples + name), Json)
        : throw new RefusedException(new(RefusalReason.NotFound, "There is no such example."));

    private static FileContentHttpResult Template()
    {
        using var file = new MemoryStream();
        TableTemplate.Write(file);
        return TypedResults.Bytes(file.ToArray(), Exports.WorkbookType, "streams.xlsx");
    }

    private static Task<Upload> ImportAsync(HeavyWork heavy, HttpRequest request, CancellationToken aborted) =>
        heavy.ReceiveAsync(request, async body =>
        {
            request.Body = new MemoryStream(body.Array!, 0, body.Count);
            var (form, files) = (await ReadFormAsync(request, aborted), new List<TableFile>());
            foreach (var file in form.Files)
            {
                var content = new byte[file.Length];
                await file.OpenReadStream().ReadExactlyAsync(content, aborted);
                files.Add(new(Words.Plain(Path.GetFileName(file.FileName)), content));
            }

            var need = MemoryNeed.ToImport(files.Select(file => file.Content));
            return await heavy.RunAsync(need, () => UploadAsync(form, files), aborted);
        });

    private static async Task<Upload> UploadAsync(IFormCollection form, List<TableFile> files)
    {
        if (files is [{ IsJson: true } json])
        {
            await using var text = CaseText.Of(CaseFile.Parse(json.Content, json.Name), json.Content).Open();
            return new Upload(JsonSerializer.Deserialize<JsonElement>(text), [], []);
        }

        var flags = form.SelectMany(field => field.Value.Select(value => (field.Key, value ?? "")));
        var imported = TableImport.Read(files, new TableOptions(flags));
        var plant = JsonElement.Parse(imported.Json);
        return new Upload(plant, imported.Readings, imported.Assumptions)
        {
            Advice = imported.Advice,
            Gaps = [.. imported.Gaps, .. MissingUtilities(imported, plant, files[0].Name)],
        };
    }

    /// <summary>Asks for each kind of utility that some period's targets need and the tables lack.</summary>
    private static IEnumerable<InputFault> MissingUtilities(ImportedCase imported, JsonElement file, string source)
    {
        var lacking = Enum.GetValues<Side>().Where(side => !file.GetProperty("utilities").EnumerateArray()
            .Any(utility => utility.GetProperty("kind").ValueEquals(Words.Of(side)))).ToList();
        if (lacking.Count == 0)
            yield break;
        var plant = imported.ToCase(CaseUse.Targets);
        var targets = plant.Periods.Select(period => Pinch.Targets(plant, period)).ToList();
        foreach (var side in lacking)
        {
            var most = targets.Max(period => side == Side.Hot ? period.MinHotUtility : period.MinColdUtility);
            if (most <= 0)
                continue;
            var ends = plant.Periods.SelectMany(period => plant.StreamsIn(period).Zip(plant.Streams))
                .Where(stream => stream.Second.Kind != side && !stream.First.IsOff).Select(one => one.First.Target);
            var furthest = Words.Temperature(side == Side.Hot ? ends.Max() : ends.Min(), plant.TemperatureUnit);
            yield return new(source, "", $"There is no {Words.Of(side)} utility, and the streams need "
                + $"{Figures.Amount(most)} kW of {(side == Side.Hot ? "heating" : "cooling")}. "
                + $"Their {(side == Side.Hot ? "highest" : "lowest")} target is {furthest}.")
            {
                Flag = $"--{Words.Of(side)}-utility",
            };
        }
    }

    private static Task<PastedRows> PasteAsync(
        HeavyWork heavy, HttpRequest request, string fields, ushort first, ushort? shown, string? temperatureUnit,
        string? mark) => heavy.ReadAsync(request, body =>
        {
            var names = fields.Split(',');
            TemperatureUnit? unit = temperatureUnit switch
            {
                "K" => TemperatureUnit.K,
                "C" => TemperatureUnit.C,
                _ => null,
            };
            var cells = new PastedCells(names, first, unit) { Shown = Math.Min(shown ?? names.Length, names.Length) };
            return cells.Read(Encoding.UTF8.GetString(body.Span), mark);
        });

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest request, CancellationToken aborted)
    {
        // In memory, since a container may have no folder to write to.
        var limits =
            new FormOptions { MemoryBufferThreshold = HeavyWork.MostBytes, ValueCountLimit = MostFormFields };
        try
        {
            if (request.HasFormContentType
                && await new FormFeature(request, limits).ReadFormAsync(aborted) is { Files.Count: > 0 } form)
                return form;
        }
        catch (Exception fault) when (fault is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException("upload", $"The form cannot be read. {fault.Message}");
        }

        throw new InputException("upload", "There is no file. Send one or more as multipart/form-data.");
    }

    private static Task<Suggestions> SuggestAsync(HeavyWork heavy, HttpRequest request) =>
        heavy.ReadAsync(request, body => Suggestions.For(CaseFile.Parse(body.Span, "case", CaseUse.Targets)));

    private static Task<CaseCheck> CheckAsync(HeavyWork heavy, HttpRequest request) =>
        heavy.ReadAsync(request, body =>
        {
            var plant = CaseFile.Parse(body.Span, "case");
            var impossible = Impossibility.Find(plant);
            var size = plant.Periods.Count * Math.Pow(plant.Streams.Count * (1.0 + plant.Forbidden.Count), 2);
            if (size > LargestTransshipment)
                return new CaseCheck(impossible, plant.IsFree, Pinch.MeanTargets(plant));

            var all = UtilityTargets.Of(plant);
            var (periods, weights) = (all.Periods, plant.PeriodWeights());
            double Mean(Func<PeriodTargets, double> value) =>
                periods.Zip(weights, (period, weight) => weight * value(period)).Sum();
            var targets = new MeanTargets(Mean(one => one.MinHotUtility), Mean(one => one.MinColdUtility));
            return new CaseCheck(impossible, plant.IsFree, targets)
            {
                TimeAverage = all.TimeAverage,
                HeatPumps = all.HeatPumps,
                Utilities = plant.Utilities.Where(_ => periods.All(period => period.Utilities is not null))
                    .ToDictionary(utility => utility.Name, utility => Mean(one => one.Utilities![utility.Name])),
            };
        });
}
