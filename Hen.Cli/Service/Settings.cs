using System.CommandLine;
using Hen.Contracts.Cluster;

namespace Hen.Cli.Service;

/// <summary>
/// Options of the service commands, which an environment variable may give instead: HEN_DATA for --data.
/// </summary>
internal static class Settings
{
    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>Adds an option to a command, and names its variable in the help.</summary>
    public static Option<T> AddSetting<T>(this Command command, Option<T> option)
    {
        option.Description += $" [{VariableOf(option)}]";
        command.Add(option);
        return option;
    }

    /// <summary>The command line wins over the environment.</summary>
    public static T? Setting<T>(this ParseResult parse, Option<T> option)
    {
        var variable = VariableOf(option);
        if (parse.GetResult(option) is { Implicit: false }
            || Environment.GetEnvironmentVariable(variable)?.Trim() is not { Length: > 0 } text)
        {
            return parse.GetValue(option);
        }

        var alone = new Command("hen") { option }
            .Parse([$"{option.Name}={text}"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        return alone.Errors is [var error, ..]
            ? throw new InputException(variable, option is Option<bool> ? "Write true or false." : error.Message)
            : alone.GetValue(option);
    }

    public static IReadOnlyList<NodeAddress> Addresses(this ParseResult parse, Option<string?> option) =>
    [
        .. Split(parse.Setting(option)).Select(text => NodeAddress.Parse(text)
            ?? throw new InputException(option.Name, $"\"{text}\" is not HOST:PORT, such as 127.0.0.1:4053.")),
    ];

    public static string[] Split(string? list) =>
        list?.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Null where there is none. A token must fit in an HTTP header.</summary>
    public static string? Token(this ParseResult parse, Option<string?> option) => parse.Setting(option) switch
    {
        null => null,
        { Length: > 0 } token when token.All(letter => letter is > ' ' and <= '~') => token,
        _ => throw new InputException(
            option.Name, "A token is made of ASCII letters, digits and signs, without spaces."),
    };

    private static string VariableOf(Option option) =>
        $"HEN_{option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";
}
