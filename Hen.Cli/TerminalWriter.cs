using System.Text;

namespace Hen.Cli;

/// <summary>A terminal that has been closed refuses all text. That must not keep a result from its file.</summary>
internal sealed class TerminalWriter(TextWriter terminal) : TextWriter
{
    public override Encoding Encoding => terminal.Encoding;

    public override void Write(char value) => Write($"{value}");

    public override void Write(string? value)
    {
        try
        {
            terminal.Write(value);
        }
        catch (IOException)
        {
            // Nobody is left to read it.
        }
    }
}
