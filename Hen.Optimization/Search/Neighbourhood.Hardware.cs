using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>The edits of what is bought: a shell more or fewer, and whether one of today's exchangers grows.</summary>
internal sealed partial class Neighbourhood
{
    /// <summary>That a proposal is one of these, and that it is two of them.</summary>
    private const double HardwareChance = 0.2, TradeChance = 0.3;

    /// <summary>That another edit leaves it to the sizer again: beside what it has changed, and everywhere.</summary>
    private const double ReopenNearChance = 0.4, ReopenAllChance = 0.1;

    /// <summary>False if nothing has changed.</summary>
    private bool EditHardware()
    {
        ref var unit = ref draft.Units[random.Next(draft.Count)];
        var fewest = unit.Tag == 0 ? 1 : space.Today![unit.Tag].Shells ?? 1;
        var before = unit.Shells;
        if (unit.Tag > 0 && (unit.Shells <= 0 || random.Next(3) == 0))
            unit.Shells = unit.Shells > 0 ? Match.AsItStands : fewest + (space.HasShells ? random.Next(2) : 0);
        else if (unit.Shells > 0 && space.HasShells)
            unit.Shells = Math.Clamp(unit.Shells + (2 * random.Next(2)) - 1, fewest, Limits.Shells);
        var hasChanged = unit.Shells != before;
        return (random.NextDouble() < TradeChance && EditHardware()) || hasChanged;
    }

    /// <summary>Shells that suited the duties before an edit may keep it from paying.</summary>
    private void Reopen()
    {
        var chance = random.NextDouble();
        Span<bool> isNear = stackalloc bool[space.Names.Length];
        foreach (ref var unit in draft.Units)
        {
            if (unit.Shells == Match.Open && !(unit.Tag > 0 && space.Case.Limits.Investment is null))
                isNear[unit.Hot] = isNear[unit.Cold] = true;
        }
        isNear[space.Streams..].Clear();
        foreach (ref var unit in draft.Units)
        {
            if (chance < ReopenAllChance || (chance > 1 - ReopenNearChance && (isNear[unit.Hot] || isNear[unit.Cold])))
                unit.Shells = Match.Open;
        }
    }
}
