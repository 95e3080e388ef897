using System.CommandLine;
using Hen.Tables;

namespace Hen.Cli.Arguments;

/// <summary>The CASE argument of a command: a case file, or stream tables with the flags that complete them.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> path = new("CASE")
    {
        Description = "A case file, or a stream table (text or workbook) with any flag that `hen import --help` lists.",
    };

    private readonly Option<string[]> moreTables = new("--table")
    {
        HelpName = "TABLE",
        Description = "Another table to go with the one given as CASE, such as the utilities.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<NetworkStructure?> structure = Flags.Choice<NetworkStructure>(
        "--structure", "Stages that mix at one temperature, or any piping. [default: as the case says, or free]");

    private readonly TableFlags flags;

    /// <summary>Adds the argument and its options to a command.</summary>
    public CaseArgument(Command command)
    {
        command.Add(structure);
        command.Add(path);
        command.Add(moreTables);
        flags = new(
            command, shown: flag => flag.Name is "--min-approach" or "--temperature-unit" or "--exchanger-type");
    }

    public string PathIn(ParseResult parse) => parse.GetRequiredValue(path);

    /// <summary>The case file, or all of its tables.</summary>
    public string[] PathsIn(ParseResult parse) => [PathIn(parse), .. parse.GetValue(moreTables) ?? []];

    public Case Read(ParseResult parse, CaseUse use = CaseUse.Design) =>
        ReadFiles(parse, use).WithStructure(parse.GetValue(structure), structure.Name);

    private Case ReadFiles(ParseResult parse, CaseUse use)
    {
        var files = Array.ConvertAll(PathsIn(parse), TableFile.Read);
        if (files is not [{ IsJson: true } file])
            return flags.Import(parse, files, use).ToCase(use);
        if (flags.Given(parse) is [var (flag, _), ..])
            throw new InputException(
                file.Name, $"{flag} is for stream tables. In a case file, change the field itself.");
        return CaseFile.Parse(file.Content, file.Name, use);
    }
}
