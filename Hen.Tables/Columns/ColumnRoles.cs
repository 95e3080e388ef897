using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Settles what the columns of a table hold, now that their cells and their neighbours are known.</summary>
internal static class ColumnRoles
{
    /// <summary>What a unit tells, under a heading that is not known.</summary>
    private static readonly Role[] ToldByUnit =
        [Role.Cp, Role.Duty, Role.MassFlow, Role.SpecificHeat, Role.Energy, Role.Price, Role.Latent, Role.Weight];

    /// <summary>Cells under no heading get a column too, so that they can be reported and named by a flag.</summary>
    public static void AddUnheaded(Block block, Choices choices)
    {
        var known = block.Columns.Select(column => column.Position).ToHashSet();
        var unheaded = new List<(int, Cell)>();
        foreach (var (row, _) in block.Rows)
        {
            for (var i = 0; i < row.Cells.Length; i++)
            {
                if (known.Add(row.PositionAt(i)))
                    unheaded.Add((row.PositionAt(i), block.Header[row.PositionAt(i)]));
            }
        }
        var chosen = choices.In(unheaded, _ => block.Header.IsInPlace);
        foreach (var (position, cell) in unheaded)
            block.Columns.Add(new(position, cell, chosen.GetValueOrDefault(position, new(Role.Unknown)))
            {
                IsChosen = chosen.ContainsKey(position),
            });
        block.Columns.Sort((one, other) => one.Position - other.Position);
    }

    public static void Settle(Block block, ImportLog log)
    {
        if (block.Kind == BlockKind.Tags)
            return;
        FaultShiftedRows(block, log);
        if (block.Kind == BlockKind.Streams)
        {
            foreach (var column in block.Columns.Where(column => !column.IsChosen && BeliesHeading(block, column)))
                column.Heading = new(Role.Unknown);
            TellTimesFromTemperatures(block);
            GuessByUnit(block, log);
        }
        if (block is { Kind: BlockKind.Series, Columns: [{ Role: Role.Unknown } times, ..] }
            && block.CellsOf(times).All(cell => Summaries.IsDate(cell.Text)))
            times.Heading = new(Role.Ignore);
        foreach (var rivals in block.Columns.Where(column => column.Role > Role.Ignore)
            .GroupBy(column =>
                column.Heading with { Role = column.Role.IsName() ? Role.Name : column.Role, UnitText = null })
            .Where(same => same.Count() > 1 && same.Key.Role is not (Role.Period or Role.Kind or Role.Zone)).ToList())
            SettleRivals(block, [.. rivals]);
    }

    /// <summary>Unquoted decimal commas among commas shift every later value into the wrong column.</summary>
    private static void FaultShiftedRows(Block block, ImportLog log)
    {
        foreach (var column in block.Columns.Where(column => column is { Role: Role.Unknown, Header.IsEmpty: true }))
        {
            if (block.Header.CommaFields > 0
                && block.Rows.Find(entry => entry.Row.CommaFields > block.Header.CommaFields
                && column.Position > block.Header.Cells[^1].Column && column.CellIn(entry.Row) is { IsNumeric: true })
                .Row is { } row)
                log.Fault(row[column.Position], "This number stands under no heading. Put quotes around cells that "
                    + $"hold a comma or, if it is only a note, give {column.As("ignore")}.", column.Remedy);
        }
    }

    /// <summary>Over other words than it should have, a heading such as "Condensation" means something else.</summary>
    private static bool BeliesHeading(Block block, Column column) =>
        column.Role is Role.Soft or Role.Start or Role.End or (>= Role.Factor and <= Role.Co2)
            and not (Role.SpecificHeat or Role.H or Role.Price)
        && block.CellsOf(column).Any()
        && !block.CellsOf(column).Any(cell => cell.IsNumeric || char.IsDigit(cell.Text[0])
            || (column.Role is Role.Soft or Role.Factor && Vocabulary.YesOrNo(cell.Text) is not null));

    /// <summary>"Start" and "To" are temperatures, unless their unit is one of time or there are others.</summary>
    private static void TellTimesFromTemperatures(Block block)
    {
        foreach (var column in block.Columns.Where(column =>
            column is { Role: Role.Supply or Role.Target, IsChosen: false }))
        {
            var time = column.Role == Role.Supply ? Role.Start : Role.End;
            if (Vocabulary.Plain(Heading.WithoutBrackets(column.Header.Text).Name) is "start" or "end" or "from" or "to"
                or "tstart" or "tend"
                && block.CellsOf(column).Any(cell => char.IsDigit(cell.Text[0])) && (time.Accepts(column.Heading.Unit)
                    || (column.Heading.Unit is null && block.Columns.Count(other => other.Role == column.Role) > 1)))
                column.Heading = column.Heading with { Role = time };
        }
    }

    private static void GuessByUnit(Block block, ImportLog log)
    {
        var hasHeat = block.Columns.Any(column => column.Role is Role.Cp or Role.Duty)
            || (block[Role.MassFlow] is not null && block[Role.SpecificHeat] is not null);
        var unknown = block.Columns.FindAll(column => column is { Role: Role.Unknown or Role.Period, IsChosen: false });
        bool Tells(Column column, Role role) => role switch
        {
            Role.Weight => column.Heading.Unit?.Dimension == new Dimension(Time: 1, Year: -1),
            Role.Price => role.Accepts(column.Heading.Unit),

            // Every stream has an enthalpy, but only some have a latent heat.
            Role.Latent => Role.Enthalpy.Accepts(column.Heading.Unit) && block[Role.SpecificHeat] is not null
                && block.CellsOf(column)
                    .Count(cell => cell.Value != 0) < block.CellsOf(block[Role.SpecificHeat]!).Count(),
            _ => !hasHeat && role.Accepts(column.Heading.Unit),
        };
        foreach (var role in ToldByUnit.Where(role => !block.Columns.Exists(column => column.Role == role)))
        {
            if (unknown.FindAll(column => Tells(column, role)) is not [var column])
                continue;
            column.Heading = column.Heading with { Role = role };
            log.Assume($"By its unit, {column.Label} is the {role.Meaning()}. If not, give {column.As("ignore")}.");
        }
    }

    /// <summary>Leaves each role to one column. Those that may be the same again are checked against it.</summary>
    private static void SettleRivals(Block block, List<Column> rivals)
    {
        if (rivals[0].Role.IsName())
        {
            var names = block.Names;
            foreach (var column in rivals.Where(column => column != names))
            {
                // Beside the names, "Utility" says which rows are such, or which one serves a stream today.
                column.Heading = new(!Vocabulary.Mentions(column.Header.Text, "utilit") ? Role.Ignore
                    : block.CellsOf(column).All(cell => Vocabulary.YesOrNo(cell.Text) is not null) ? Role.Kind
                    : Role.Unknown);
            }
            return;
        }

        // Beside a mass flow and "mCp", a bare "cp" is the specific heat.
        if (rivals.Find(column => CellValues.MayBeSpecificHeat(block, column)) is { } bare
            && rivals.Any(other => Spelling.Plain(other.Header.Text) != "cp"))
        {
            bare.Heading = bare.Heading with { Role = Role.SpecificHeat };
            rivals.Remove(bare);
        }

        // A star or a prime marks a shifted temperature.
        var ranked = rivals.GroupBy(column => (!column.IsChosen, !block.CellsOf(column).Any(cell => cell.IsNumeric),
            column.Header.Text.AsSpan().ContainsAny("*'′"))).OrderBy(rank => rank.Key).ToList();
        var first = ranked[0].First();
        foreach (var column in rivals.Where(column => column != first))
        {
            if (first.Role.IsNumber() && first.Role != Role.Weight && ranked[0].Contains(column))
                first.Twins.Add(new(column.Position, column.Header, column.Heading) { Key = column.Key });
            column.Heading = new(first.IsChosen || first.Twins.Any(twin => twin.Position == column.Position)
                ? Role.Ignore
                : Role.Unknown);
        }
    }
}
