using System.CommandLine;
using Hen.Cli.Service;

namespace Hen.Cli.Client;

/// <summary>The options that say which server a command talks to.</summary>
internal sealed class ServerFlags(Command command, string? description = null)
{
    private readonly Option<string?> server = command.AddSetting(Settings.Text(
        "--server", "URL", description ?? $"The coordinator's API. [default: {ServeCommand.DefaultUrl}]"));

    private readonly Option<string?> token =
        command.AddSetting(Settings.Text("--token", "TEXT", "The server's token."));

    public static Argument<string> JobId() => new("ID") { Description = "What `hen submit` printed." };

    public bool IsGiven(ParseResult parse) => parse.Setting(server) is not null;

    public JobClient Connect(ParseResult parse)
    {
        var text = parse.Setting(server) ?? ServeCommand.DefaultUrl;
        return Uri.TryCreate($"{text.TrimEnd('/')}/", UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? new JobClient(url, parse.Token(token))
            : throw new InputException(server.Name, $"\"{text}\" is not an address such as {ServeCommand.DefaultUrl}.");
    }
}
