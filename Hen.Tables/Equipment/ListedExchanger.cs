using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables.Equipment;

/// <summary>One of today's exchangers, as its row gives it.</summary>
internal sealed class ListedExchanger(StreamRow row, string hot, string cold)
{
    public StreamRow Row => row;

    /// <summary>kW, measured or found from the temperatures of one side.</summary>
    public double? Duty { get; set; } = row[Role.Duty] is { } signed ? Math.Abs(signed) : null;

    public string On(Side side) => side == Side.Hot ? hot : cold;

    public double? Inlet(Side side) => row[side == Side.Hot ? Role.HotIn : Role.ColdIn];

    public double? Outlet(Side side) => row[side == Side.Hot ? Role.HotOut : Role.ColdOut];
}

/// <summary>A step on a stream's path: its branches, of which a step without a split has one.</summary>
internal sealed record Step(List<List<ListedExchanger>> Branches)
{
    public IEnumerable<ListedExchanger> Exchangers => Branches.SelectMany(branch => branch);

    public PathStep[] ToPath() => Branches is [var only]
        ? Through(only)
        : [PathStep.Split(Branches.Select(Through))];

    private static PathStep[] Through(List<ListedExchanger> branch) =>
        [.. branch.Select(exchanger => PathStep.Through(exchanger.Row.Name))];
}
