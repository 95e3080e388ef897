using System.CommandLine;
using Hen.Model;

namespace Hen.Cli;

/// <summary>The CASE argument of a command.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> path = new("CASE") { Description = "A case file." };

    /// <summary>Adds the argument to a command.</summary>
    public CaseArgument(Command command) => command.Add(path);

    public string PathIn(ParseResult parse) => parse.GetRequiredValue(path);

    public Case Read(ParseResult parse, CaseUse use = CaseUse.Design) => CaseFile.Read(PathIn(parse), use);
}
