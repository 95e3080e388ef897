using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>Reads the cells that name the streams or utilities of a match.</summary>
internal static class Sides
{
    /// <summary>Null for an empty cell, and for one that names nothing on that side, which is a fault.</summary>
    public static string? Named(Import import, Case plant, Block block, Row row, Side side) =>
        block[side == Side.Hot ? Role.Hot : Role.Cold] is { } column && column.Take(row) is { } name
            ? Find(import, plant, row[column.Position], name, side)
            : null;

    /// <summary>The case with the matches that streams' rows forbid, and those of tables titled so.</summary>
    public static Case AddRules(Import import, Case plant, IEnumerable<StreamRow> rows)
    {
        var (forbidden, required) = (new List<ForbiddenMatch>(), new List<RequiredMatch>());
        foreach (var row in rows)
        {
            if (row.ColumnOf(Role.Forbidden)?.Take(row.Row) is not { } text)
                continue;
            var other = plant.NamesOn(Side.Hot).Contains(row.Name) ? Side.Cold : Side.Hot;
            foreach (var name in plant.NamesOn(other).Contains(text)
                ? [text]
                : text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            {
                if (Find(import, plant, row.CellOf(Role.Forbidden), name, other) is { } partner)
                    forbidden.Add(other == Side.Cold ? new(row.Name, partner) : new(partner, row.Name));
            }
        }
        foreach (var block in import.Of(BlockKind.Matches))
        {
            foreach (var (row, title) in block.Rows.Where(entry => IsRule(block, entry.Title)))
            {
                if ((Named(import, plant, block, row, Side.Hot), Named(import, plant, block, row, Side.Cold))
                    is not ({ } hot, { } cold))
                    import.Log.Fault(row.First, "A match needs a hot and a cold side.");
                else if (Vocabulary.Mentions(title ?? block.Sheet.Title, Required))
                    required.Add(new(hot, cold));
                else
                    forbidden.Add(new(hot, cold));
            }
        }
        return plant with { Forbidden = [.. forbidden.Distinct()], Required = [.. required.Distinct()] };
    }

    /// <summary>Whether a table of matches lists rules for the design, and not today's exchangers.</summary>
    public static bool IsRule(Block block, string? title) =>
        Vocabulary.Mentions(title ?? block.Sheet.Title, $"forbid prohibit exclu notallowed {Required}");

    private const string Required = "require mandatory compulsory";

    private static string? Find(Import import, Case plant, Cell cell, string name, Side side)
    {
        var known = plant.NamesOn(side);
        var found = known.Contains(name) ? name
            : known.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? known.FirstOrDefault(other => other.Equals($"{name} raised", StringComparison.OrdinalIgnoreCase));
        if (found is null)
            import.Log.Fault(
                cell, $"{Words.Quote(name)} is no {Words.Of(side)} stream or utility. {Words.Suggest(name, known)}");
        return found;
    }
}
