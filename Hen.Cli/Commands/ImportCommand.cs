using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Reports;
using Hen.Tables;

namespace Hen.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var tables = new Argument<string[]>("TABLE")
        {
            Description = "CSV, text, xlsx, xlsb or xls files with streams, utilities, costs and so on.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = Flags.File("--out", "CASE", "Write the case here. [default: standard output]", "-o");
        var template = Flags.File("--template", "F.xlsx", "Write a workbook to fill in, and import nothing.");
        var command = new Command("import", "Turn stream tables into a case file.") { tables, output, template };
        var flags = new TableFlags(command, shown: _ => true);
        command.Validators.Add(result =>
        {
            var paths = result.GetResult(tables)?.Tokens ?? [];
            if ((paths.Count > 0) == (result.GetResult(template) is not null)
                || paths.Any(path => path.Value.StartsWith('-')))
                result.AddError("import takes either tables or --template.");
        });
        command.SetAction(parse => parse.GetValue(template) is { } path
            ? WriteTemplate(path)
            : Import(parse, flags, parse.GetRequiredValue(tables), parse.GetValue(output)));
        return command;
    }

    private static int WriteTemplate(string path)
    {
        if (!path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            throw new InputException(path, "The template is a workbook. End its name with .xlsx.");
        if (File.Exists(path))
            throw new InputException(path, "This file exists, and may hold your data. Name another for the template.");
        AtomicFile.Write(path, TableTemplate.Write);
        Console.WriteLine($"Wrote {path}. Fill it in, then run: hen solve {path}");
        return ExitCode.Done;
    }

    private static int Import(ParseResult parse, TableFlags flags, string[] tables, string? output)
    {
        OutputPaths.Check([output], tables);
        var imported = flags.Import(parse, Array.ConvertAll(tables, TableFile.Read));
        foreach (var gap in imported.Gaps)
            Console.Error.WriteLine($"Missing: {gap}");
        if (output is null)
        {
            Console.Write(imported.Json);
            return ExitCode.Done;
        }

        AtomicFile.WriteText(output, imported.Json);
        Console.WriteLine($"Wrote {output}. {imported.Summary}");
        if (imported.Gaps.Count > 0)
            Console.WriteLine("`hen targets` can use it as it is. A design needs what is listed as missing.");
        return ExitCode.Done;
    }
}
