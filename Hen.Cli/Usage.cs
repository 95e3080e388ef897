using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace Hen.Cli;

/// <summary>Answers a command line that cannot be parsed, on standard error.</summary>
internal static class Usage
{
    public static int Refuse(ParseResult parse)
    {
        var command = parse.CommandResult.Command;
        if (parse.Tokens.Count == 0)
        {
            parse.InvocationConfiguration.Output = Console.Error;
            new HelpAction().Invoke(parse);
            return ExitCode.BadInput;
        }

        foreach (var message in Messages(parse, command))
            Console.Error.WriteLine($"hen: {message}");
        Console.Error.WriteLine($"See `hen {(command is RootCommand ? "" : command.Name + " ")}--help`.");
        return ExitCode.BadInput;
    }

    private static IEnumerable<string> Messages(ParseResult parse, Command command)
    {
        // An unknown option is taken for a file's name if one is still wanted, so it is looked for there too.
        var strangers = parse.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parse.UnmatchedTokens)
            .Where(word => word.StartsWith('-'))
            .ToList();
        if (command is RootCommand && parse.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
            return [$"there is no command \"{word}\".{Hint(word, command.Subcommands.Select(known => known.Name))}"];
        return strangers.Count > 0
            ? strangers.Select(option => UnknownOption(option, command))
            : parse.Errors.Select(error => error.Message);
    }

    public static string UnknownOption(string word, Command command) =>
        $"there is no option {word}.{Hint(word.Split('=')[0], command.Options.Select(known => known.Name))}";

    private static string Hint(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } nearest ? $" Did you mean {nearest}?" : "";
}
