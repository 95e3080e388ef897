using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Settles what the columns of a table hold, now that their cells and their neighbours are known.</summary>
internal static class ColumnRoles
{
    /// <summary>What a unit tells, under a heading that is not known.</summary>
    private static readonly Role[] ToldByUnit =
    [
        Role.Cp, Role.Duty, Role.MassFlow, Role.SpecificHeat, Role.Energy, Role.Price, Role.Latent, Role.Weight,
        Role.Fouling,
    ];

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
        if (block.Kind is BlockKind.Streams or BlockKind.Series)
            TellTimesFromTemperatures(block);
        if (block.Kind == BlockKind.Streams)
        {
            foreach (var column in block.Columns.Where(column => !column.IsChosen))
                column.Heading = Weekdays.AreIn(block, column) ? new(Role.Days) : ByCells(block, column);
            FindLocations(block);
            GuessByUnit(block, log);
            KeepOneBasis(block);
            if (block[Role.Period] is not null && block.Names is null
                && !block.Columns.Exists(column => column.Role.IsPeriodValue()))
                block.Kind = BlockKind.Weights;
        }
        if (block.Kind is BlockKind.Costs or BlockKind.Matches)
            TellTypesFromServices(block);
        if (block is { Kind: BlockKind.Series, Columns: [{ Role: Role.Unknown } times, ..] }
            && block.CellsOf(times).All(cell => Summaries.IsDate(cell.Text)))
            times.Heading = new(Role.Ignore);
        foreach (var rivals in block.Columns.Where(column => column.Role > Role.Ignore)
            .GroupBy(column =>
                column.Heading with { Role = column.Role.IsName() ? Role.Name : column.Role, UnitText = null })
            .Where(same => same.Count() > 1
                && same.Key.Role is not (Role.Period or Role.Kind or Role.Zone or Role.Days)).ToList())
            SettleRivals(block, [.. rivals]);
        if (block is { Kind: BlockKind.Streams, IsWhole: false } && block[Role.Supply] is { } both)
        {
            var target = both.Copy(both.Heading with { Role = Role.Target });
            target.Part = 1;
            both.Part = block.CellsOf(target).Any() ? 0 : null;
            block.Columns.AddRange(both.Part is null ? [] : [target]);
        }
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

    /// <summary>A unit after the numbers outranks a heading's words as one in brackets does.</summary>
    private static Heading ByCells(Block block, Column column) => BeliesHeading(block, column)
        ? new(Role.Unknown)
        : column.Role.IsStreamValue() && column.Heading.UnitText is null
            && block.CellsOf(column).Select(cell => TypedNumber.Split(cell.Text)?.Unit).Distinct().Take(2).ToList()
                is [{ Length: > 0 } unit] && column.Heading.In(unit) is var stated && stated.Role != column.Role
        ? stated
        : column.Heading;

    /// <summary>A simulator lists flows both by mass and by mole. The one that fits the specific heat counts.</summary>
    private static void KeepOneBasis(Block block)
    {
        var both = block.Columns.Where(column => column.Role is Role.MassFlow or Role.SpecificHeat)
            .ToLookup(column => column.Heading.Unit is { Dimension.Amount: not 0 });
        bool IsPair(bool molar) => both[molar].DistinctBy(column => column.Role).Count() == 2;
        var isMolar = IsPair(true) && !IsPair(false);
        if (both.Count == 2 && (isMolar || IsPair(false) || (block[Role.Cp] ?? block[Role.Duty]) is not null))
            both[!isMolar].ToList().ForEach(column => column.Heading = new(Role.Ignore));
    }

    /// <summary>Over other words than it should have, a heading such as "Condensation" means something else.</summary>
    private static bool BeliesHeading(Block block, Column column) =>
        column.Role is Role.Soft or Role.Start or Role.End or (>= Role.Factor and <= Role.Y)
            and not (Role.SpecificHeat or Role.H or Role.Price)
        && block.CellsOf(column).Any()
        && !block.CellsOf(column).Any(cell => cell.IsNumeric || char.IsDigit(cell.Text[0])
            || (column.Role is Role.Soft or Role.Factor && Vocabulary.YesOrNo(cell.Text) is not null));

    /// <summary>"Start" and "To" are temperatures, unless their unit is one of time or there are others.</summary>
    private static void TellTimesFromTemperatures(Block block)
    {
        foreach (var column in block.Columns.Where(column =>
            column is { Role: Role.Supply or Role.Target, IsChosen: false, Heading.Stream: null }))
        {
            var time = column.Role == Role.Supply ? Role.Start : Role.End;
            var hadRivals = block.Columns.Count(other => other.Role == column.Role) > 1;
            if (Vocabulary.Plain(Heading.WithoutBrackets(column.Header.Text).Name) is "start" or "end" or "from" or "to"
                or "tstart" or "tend"
                && block.CellsOf(column).Any(cell => char.IsDigit(cell.Text[0])) && (time.Accepts(column.Heading.Unit)
                    || block.CellsOf(column).All(cell => Summaries.IsDate(cell.Text))
                    || (column.Heading.Unit is null && block.Kind == BlockKind.Streams && hadRivals)))
                column.Heading = column.Heading with { Role = time };
        }
    }

    /// <summary>"X" is a coordinate only beside "Y" or with a length's unit, and one cell may hold both.</summary>
    private static void FindLocations(Block block)
    {
        var free = block.Columns.FindAll(column => !column.IsChosen);
        if (free.Find(column => Vocabulary.Mentions(column.Header.Text, "location position coordinate")
            && block.CellsOf(column).Any()
            && block.CellsOf(column).All(cell => Column.Coordinates().IsMatch(cell.Text))) is { } both)
        {
            var unit = Heading.UnitIn(both.Header.Text) is { } text && Vocabulary.Plain(text) != "xy" ? text : null;
            (both.Heading, both.Part) = (new(Role.X, unit), 0);
            block.Columns.Add(both.Copy(new(Role.Y, unit)));
            block.Columns[^1].Part = 1;
        }
        foreach (var column in block[Role.X] is null || block[Role.Y] is null ? free : [])
        {
            if (column.Role is Role.X or Role.Y && !column.Role.Accepts(column.Heading.Unit))
                column.Heading = column.Heading with { Role = Role.Unknown };
        }
    }

    /// <summary>"Type" may head how a unit is built, or what it is for, as over "heater" and "cooler".</summary>
    private static void TellTypesFromServices(Block block)
    {
        foreach (var column in block.Columns.Where(column => !column.IsChosen
            && (column.Role == Role.ExchangerType || Heading.Of(column.Header.Text)?.Role == Role.Kind)))
        {
            var texts = block.CellsOf(column).Select(cell => cell.Text).ToList();
            var isType = block.Kind == BlockKind.Costs
                ? !texts.Exists(Vocabulary.IsService)
                : texts.Count == 0 || texts.Exists(text => Vocabulary.TypeIn(text) is not null);
            column.Heading = new(isType ? Role.ExchangerType : Role.Unknown);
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
            Role.Price or Role.Fouling => role.Accepts(column.Heading.Unit),

            // Every stream has an enthalpy, but only some have a latent heat.
            Role.Latent => Role.Enthalpy.Accepts(column.Heading.Unit) && block[Role.SpecificHeat] is not null
                && block.CellsOf(column)
                    .Count(cell => cell.Value != 0) < block.CellsOf(block[Role.SpecificHeat]!).Count(),
            Role.MassFlow when block[Role.Cp] is { Heading.UnitText: null } => role.Accepts(column.Heading.Unit),
            _ => !hasHeat && role.Accepts(column.Heading.Unit),
        };
        foreach (var role in ToldByUnit.Where(role => !block.Columns.Exists(column => column.Role == role)))
        {
            if (unknown.FindAll(column => Tells(column, role)) is not [var column])
                continue;
            column.Heading = column.Heading with { Role = role };
            log.Assume($"By its unit, {column.Label} is the {role.Meaning()}.",
                $"If not, give {column.As("ignore")}.");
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
            && rivals.Any(other => !CellValues.MayBeSpecificHeat(block, other)
                || Spelling.Plain(other.Header.Text) != Spelling.Plain(bare.Header.Text)))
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
                first.Twins.Add(column.Copy(column.Heading));
            column.Heading = new(first.IsChosen || first.Twins.Any(twin => twin.Position == column.Position)
                ? Role.Ignore
                : Role.Unknown, column.Heading.UnitText);
        }
    }
}
