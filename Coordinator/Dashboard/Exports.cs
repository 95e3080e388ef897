using System.Text.Json.Nodes;
using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hen.Coordinator.Dashboard;

/// <summary>A result as an answer: a file to download, or views for the dashboard's page.</summary>
internal static class Exports
{
    public const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    public const string HtmlType = "text/html";
    public const string ReportFile = "report.html";

    private static readonly Dictionary<string, (Export Kind, string Type)> Files = new()
    {
        [ReportFile] = (Export.Report, HtmlType),
        ["diagram.svg"] = (Export.Diagram, "image/svg+xml"),
        ["tables.xlsx"] = (Export.Workbook, WorkbookType),
        ["exchangers.csv"] = (Export.ExchangersCsv, "text/csv"),
        ["periods.csv"] = (Export.PeriodsCsv, "text/csv"),
    };

    public static Report ReportOf(Case plant, DesignResult result, CancellationToken aborted) =>
        new(plant, result) { RateToday = () => Baseline.Of(plant, result, aborted) };

    /// <summary>Describes a route that has the parameters <c>file</c> and <c>period</c>.</summary>
    public static RouteHandlerBuilder Exporting(this RouteHandlerBuilder route, string what) => route
        .WithSummary($"{what} as {string.Join(", ", Files.Keys)}. `period` counts from 0, and picks the one drawn.")
        .Takes("file", file => file.Enum = [.. Files.Keys.Select(name => (JsonNode)name)])
        .Produces<Stream>(StatusCodes.Status200OK, WorkbookType, [.. Files.Values.Select(export => export.Type)])
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound);

    /// <param name="report">Asked for only if there is such a file.</param>
    public static async Task<FileContentHttpResult> FileAsync(
        string prefix, string file, int? period, Func<Task<Report>> report)
    {
        if (!Files.TryGetValue(file, out var export))
            throw new RefusedException(new(RefusalReason.NotFound, $"Ask for one of {string.Join(", ", Files.Keys)}."));
        var drawn = await report();
        return File(prefix, file, content => drawn.Write(export.Kind, content, period));
    }

    public static FileContentHttpResult File(string prefix, string file, Action<Stream> write)
    {
        using var content = new MemoryStream();
        write(content);
        return TypedResults.Bytes(content.ToArray(), Files[file].Type, $"{prefix}-{file}");
    }

    public static ContentHttpResult Views(HttpResponse response, string views)
    {
        DashboardFiles.Protect(response);
        return TypedResults.Text(views, $"{HtmlType}; charset=utf-8");
    }
}
