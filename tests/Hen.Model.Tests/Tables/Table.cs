using System.Text;
using System.Text.RegularExpressions;
using Hen.Reports;
using Hen.Tables;

namespace Hen.Model.Tests;

/// <summary>Shorthand for importing.</summary>
internal static class Table
{
    public const string Header = "Name,Type,Supply [°C],Target [°C],CP [kW/K],h [kW/m2K]\n";

    public static TableFile Csv(string text, string name = "streams.csv") => new(name, Encoding.UTF8.GetBytes(text));

    public static TableFile Book(params Worksheet[] sheets)
    {
        using var content = new MemoryStream();
        Workbook.Write(content, sheets);
        return new("book.xlsx", content.ToArray());
    }

    /// <param name="flags">
    /// Such as "--unit cp=MW/K"; a minimum approach of 10 K is given unless they start with "!".
    /// </param>
    public static ImportedCase Import(string flags, params TableFile[] files) =>
        TableImport.Read(files, Options(flags));

    public static TableOptions Options(string flags) => new(Regex
        .Matches(flags.StartsWith('!') ? flags[1..] : $"--min-approach 10 {flags}", "\"[^\"]*\"|'[^']*'|[^ ]+")
        .Select(word => word.Value.Trim('"', '\'')).Chunk(2).Select(pair => (pair[0], pair[1])));

    public static TableFile Sample(string name) => TableFile.Read(Repository.PathOf($"tests/Cases/Tables/{name}"));

    /// <summary>The least heating and cooling of each period, as "0 / 500; 450 / 0".</summary>
    public static string Targets(string flags, params TableFile[] files) => string.Join("; ", Pinch
        .Targets(TableImport.Read(files, Options(flags), CaseUse.Targets).ToCase(CaseUse.Targets)).Periods
        .Select(period => $"{period.MinHotUtility:0.#} / {period.MinColdUtility:0.#}"));

    public static Case Read(string csv, string flags = "") => Import(flags, Csv(csv)).ToCase(CaseUse.Targets);

    public static IReadOnlyList<InputFault> Faults(string csv, string flags = "") =>
        Assert.Throws<InputException>(() => Import(flags, Csv(csv))).Faults;

    /// <summary>Every stream in every period, as "period: name supply target duty".</summary>
    public static IEnumerable<string> States(Case plant) => plant.Periods.SelectMany(period =>
        plant.StreamsIn(period).Select((state, s) => $"{period.Name}: {plant.Streams[s].Name} "
            + (state.IsOff ? "off" : $"{state.Supply} {state.Target} {state.Duty:G9}")));
}
