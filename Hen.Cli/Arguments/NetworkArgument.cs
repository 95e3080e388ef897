using System.CommandLine;

namespace Hen.Cli.Arguments;

/// <summary>The NETWORK argument of a command, which a case with an existing network can do without.</summary>
internal sealed class NetworkArgument
{
    private readonly Argument<string?> path = new("NETWORK")
    {
        Description = "A network file or a result file. [default: the case's existing network]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    /// <summary>Adds the argument to a command.</summary>
    public NetworkArgument(Command command)
    {
        command.Add(path);

        // A misspelt option would be taken for the file's name.
        path.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] word }] && !File.Exists(word))
                result.AddError(Usage.UnknownOption(word, command));
        });
    }

    public string[] PathsIn(ParseResult parse) => parse.GetValue(path) is { } given ? [given] : [];

    /// <summary>Null for the case's existing network.</summary>
    public Network? Read(ParseResult parse, Case plant) =>
        parse.GetValue(path) is { } given ? NetworkFile.Read(given, plant)
        : plant.Existing is not null ? null
        : throw new InputException(path.Name, "The case has no \"existing\" network. Name a network file or a result "
            + "file after the case.");
}
