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

    /// <summary>With no area where the row gives none.</summary>
    public Exchanger AsListed(ImportLog log)
    {
        var shells = Count(Role.Shells, log);
        var sides = (double?[])[row[Role.ShellFouling], row[Role.TubeFouling]];
        var fouling = row[Role.Fouling] ?? (sides is [null, null] ? null : CellValues.Tidy(sides.Sum()!.Value));
        var area = row[Role.ShellArea] is { } each
            ? CellValues.Tidy(each * (shells ?? 1) * (Count(Role.ParallelShells, log) ?? 1))
            : (double?)null;
        if (Math.Abs(row[Role.Area] - area ?? 0) > CellValues.Agreement * area)
            log.Fault(row.CellOf(Role.Area), "This is not the area of one shell times their number. Correct one.");
        if (fouling > 0 && (row.Has(Role.U) || (row.Has(Role.Ua) && (row[Role.Area] ?? area) is not null)))
            log.Assume($"The overall coefficient of {Words.Excerpt(row.Name)} is that with its fouling.",
                "If it is the clean one, leave it out.");
        return new(row.Name, hot, cold, Area: row[Role.Area] ?? area)
        {
            U = row[Role.U],
            Shells = shells,
            Type = TypeOf(log),
            Fouling = fouling,
            Locked = row[Role.Locked] > 0,
        };
    }

    /// <summary>A shell with one tube pass is counter-current, whatever it is called.</summary>
    private ExchangerType? TypeOf(ImportLog log)
    {
        var stated = Construction.TypeAt(row.ColumnOf(Role.ExchangerType), row.Row, log);
        if (Count(Role.TubePasses, log) is not { } passes)
            return stated;
        if (passes == 1)
            return ExchangerType.CounterCurrent;
        if (passes % 2 != 0)
            log.Fault(row.CellOf(Role.TubePasses), $"{Words.Excerpt(row.Name)} has {passes} tube passes. Give 1 for "
                + "counter-current flow, or an even number for shell-and-tube.");
        else if (stated == ExchangerType.CounterCurrent)
            log.Fault(row.CellOf(Role.TubePasses), $"{Words.Excerpt(row.Name)} is counter-current by its type, but "
                + $"has {passes} tube passes. Correct one, or leave this empty.");
        return ExchangerType.ShellAndTube;
    }

    private int? Count(Role role, ImportLog log)
    {
        if (row[role] is not { } count || double.IsNaN(count))
            return null;
        if (count >= 1 && double.IsInteger(count))
            return (int)count;
        log.Fault(row.CellOf(role), $"The {role.Meaning()} is {Words.Number(count)}. Give a whole number from 1.");
        return null;
    }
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
