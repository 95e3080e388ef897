using System.CommandLine;
using Hen.Tables;

namespace Hen.Cli.Arguments;

/// <summary>The options that supply what stream tables lack.</summary>
internal sealed class TableFlags
{
    private readonly List<Option<string[]>> options;

    /// <param name="shown">Whether the command's help lists an option.</param>
    public TableFlags(Command command, Func<TableFlag, bool> shown)
    {
        options = [.. TableOptions.Flags.Select(flag => new Option<string[]>(flag.Name)
        {
            HelpName = flag.Value,
            Description = flag.Description,
            Arity = flag.Repeats ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
            Hidden = !shown(flag),
        })];
        options.ForEach(command.Add);
    }

    public List<(string Flag, string Value)> Given(ParseResult parse) =>
        [.. options.SelectMany(option => (parse.GetValue(option) ?? []).Select(value => (option.Name, value)))];

    /// <summary>Imports tables, and says on standard error how they were read.</summary>
    public ImportedCase Import(ParseResult parse, IReadOnlyList<TableFile> files, CaseUse use = CaseUse.Design)
    {
        var imported = TableImport.Read(files, new TableOptions(Given(parse)), use);
        foreach (var reading in imported.Readings)
            Console.Error.WriteLine(reading);
        foreach (var assumption in imported.Assumptions)
        {
            Console.Error.WriteLine($"Assumed: {assumption}");
            if (imported.Advice.TryGetValue(assumption, out var advice))
                Console.Error.WriteLine($"  {advice}");
        }
        return imported;
    }
}
