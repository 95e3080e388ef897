namespace Hen.Model.Files;

/// <summary>The largest input that is accepted.</summary>
public static class Limits
{
    public const int FileBytes = 64 * 1024 * 1024;
    public const int Streams = 200;
    public const int Utilities = 50;
    /// <summary>On offer. Each adds two temperatures and a capacity for the bound to branch on.</summary>
    public const int HeatPumps = 4, Loops = 4;

    /// <summary>One on each supply temperature, flow and film coefficient.</summary>
    public const int Ranges = (3 * Streams) + (2 * Utilities);

    public const int Stages = 200;
    public const int Periods = 10_000;
    public const int Exchangers = 5_000;

    /// <summary>On one stream.</summary>
    public const int Segments = 50;

    /// <summary>Of one exchanger.</summary>
    public const int Shells = 100;

    /// <summary>How deep splits may stand within splits.</summary>
    public const int Nesting = 8;

    /// <summary>A workbook once it is unpacked.</summary>
    internal const int WorkbookBytes = 128 * 1024 * 1024;

    /// <summary>Cells with something in them, in one file.</summary>
    internal const int TableCells = 5_000_000;

    internal const int TableColumns = 1_024;
    internal const int Sheets = 1_000;
    internal const int NameLength = 200;

    internal const int Assumptions = 200;

    /// <summary>Faults listed for one input. A mistake that every period repeats needs no more.</summary>
    internal const int Faults = 500;

    // Within these, no product or quotient of the model overflows.
    internal const double Temperature = 1e4;
    internal const double Largest = 1e12;
    internal const double Smallest = 1e-12;
    internal const double CostExponent = 2;
}
