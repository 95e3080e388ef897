using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Tells which kind of table a row of text heads, if any.</summary>
internal sealed class Headers(Choices choices)
{
    /// <summary>Words for a flow that is not the stream's own, as it runs.</summary>
    private const string OtherFlows = "max min limit design set loss leak bypass recycle reflux purge vent capacity";

    /// <summary>The streams and utilities that a time series may speak of, by their plain spelling.</summary>
    public Dictionary<string, string> Names { get; } = [];

    /// <summary>A row such as "Interest, 8, %", "Lifetime, years, 10" or "ΔTmin = 10 K".</summary>
    public static Block? AsSetting(Row row)
    {
        if (row.Cells.Length > 5)
            return null;
        var cells = row.First.Text.Split('=', ':') is [var key, var text] && text.Trim().Length > 0
            ? [row.First.Holding(key), row.First.Holding(text)]
            : row.Cells;
        if (cells is not [{ IsNumeric: false } name, var second, ..])
            return null;
        var isType = Vocabulary.TypeIn(second.Text) is not null;
        var heading = isType && cells.Length == 2 && Heading.Of(name.Text)?.Role == Role.Kind
            ? new(Role.ExchangerType)
            : Heading.Of(name.Text, Scope.Settings);
        // Before other headings, "Exchanger type" is one too.
        if (heading is null || (heading.Role == Role.ExchangerType && !isType && cells.Length > 2))
            return null;
        var rest = cells[1..];
        if ((heading.Role.IsNumber() ? rest.Where(cell => cell.IsNumeric) : rest.Take(1)).ToList() is not [var value])
            return null;

        // Of a symbol and a unit, as in "Fixed, a, 5000, €", only the unit fits.
        var units = rest.Where(cell => cell != value && Unit.Parse(cell.Text) is not null).ToList();
        var unit = units.Find(cell => heading.Role.Accepts(heading.In(cell.Text).Unit))
            ?? units.Find(cell => cell.Column > value.Column);
        return new(BlockKind.Setting, row, [new(0, name, heading.In(unit?.Text))])
        {
            Rows = { (new([value], [0]), null) },
        };
    }

    /// <param name="above">The row before, unless it is a table's.</param>
    public Block? AsHeader(Row row, Row? above = null)
    {
        if (row.Cells.Length < 2)
            return null;

        // A letter in a flag is meant for one kind of table, and must not spoil the others.
        var block = Classify(row, above, _ => false);
        return !choices.NamesColumns || !row.IsInPlace ? block : Classify(row, above, chosen => block?.Kind switch
        {
            null or BlockKind.Series => true,
            BlockKind.Streams => chosen.Stream is null,
            _ => chosen.Role >= Role.Fixed,
        });
    }

    /// <summary>The header of a list of times, tags and values.</summary>
    public Block? AsTagList(Row row)
    {
        if (row.Cells.Length is < 3 or > 12 || Array.Exists(row.Cells, cell => cell.IsNumeric))
            return null;
        var columns =
            Columns([.. row.Placed()], Scope.Lists, chosen => chosen.Stream is null && chosen.Role < Role.Supply);
        bool Has(Func<Role, bool> wanted) => columns.Exists(column => wanted(column.Role));
        return Has(role => role == Role.Period) && Has(role => role == Role.Value)
            && Has(role => role.IsName() || role == Role.Parameter) && !Has(role => role.IsPeriodValue())
            ? new(BlockKind.Readings, row, columns)
            : null;
    }

    /// <summary>A table that begins with this row of data, and whose columns flags name by their letters.</summary>
    public Block? WithoutHeader(Row row) => Classify(
        new([.. Enumerable.Range(0, row.Cells[^1].Column + 1).Select(c => new Cell(row.First.Sheet, row.Line, c, ""))]),
        null, _ => true);

    /// <summary>Takes in a further row of the header: symbols, the second half of long headings, or units.</summary>
    public static bool Extends(Block block, Row row)
    {
        var cells = block.Columns.Where(column => column.Role.IsNumber() || column.Role == Role.Unknown)
            .Select(column => (column, cell: column.CellIn(row)!)).Where(entry => entry.cell is not null).ToList();
        if (cells.Any(entry => entry.column.Heading.In(entry.cell.Text) is var stated
            && ((stated.Subject ?? stated.Role).Accepts(stated.Unit)
                || entry.column.Heading.UnitText == entry.cell.Text)))
        {
            foreach (var (column, cell) in cells)
                (column.Heading, column.UnitCell) = (column.Heading.In(cell.Text.Trim('[', ']')), cell);
            return true;
        }

        var again = cells.Select(entry => (entry.column, entry.cell,
            heading: Heading.Of(entry.cell.Text) is { } own && own.Role == entry.column.Role
                ? own
                : Heading.Of($"{entry.column.Header.Text} {entry.cell.Text}"))).ToList();
        if (!again.Any(entry => entry.heading?.Role == entry.column.Role))
            return false;
        foreach (var (column, cell, heading) in again.Where(entry => entry.heading is not null))
        {
            if (column.Role == Role.Unknown || (heading!.Role == column.Role && heading.UnitText is not null))
                (column.Heading, column.UnitCell) = (heading! with { Stream = column.Heading.Stream }, cell);
        }
        return true;
    }

    /// <summary>The columns of a time series, each of which names a stream and one of its values.</summary>
    private List<Column> SeriesColumns(IReadOnlyList<(int Position, Cell Cell)> header, Func<Heading, bool> letterFits)
    {
        var columns = Columns(header, Scope.Streams, letterFits);
        foreach (var column in columns.Where(column =>
            !column.IsChosen && column.Role is not (Role.Period or Role.Weight)))
        {
            column.Heading = Heading.OfKnown(column.Header.Text, Names)
                ?? (column.Role == Role.Unknown ? Heading.OfSeries(column.Header.Text) : null) ?? column.Heading;
        }

        // Whatever its other words, a stream's only column in the unit of a flow is that flow.
        foreach (var column in columns.Where(column => column is { Role: Role.Unknown, IsChosen: false }))
        {
            if (Roles.MeasuredBy(column.Heading.Unit) is (Role.Cp or Role.MassFlow or Role.VolumeFlow) and var role
                && Heading.NamesIn(Heading.WithoutBrackets(column.Header.Text).Name, Names).FirstOrDefault()
                    is ({ } stream, var others) && !Vocabulary.Mentions(others, OtherFlows)
                && !columns.Exists(other => other.Heading.Stream == stream && other.Role.IsFlow()))
                column.Heading = column.Heading with { Role = role, Stream = stream };
        }
        return columns;
    }

    private Block? Classify(Row row, Row? above, Func<Heading, bool> letterFits)
    {
        var header = row.Placed().ToList();
        var columns = Columns(header, Scope.Streams, letterFits);
        bool Has(Role role) => columns.Any(column => column.Role == role);
        Block As(BlockKind kind, List<Column> read) => new(kind, row, read);
        var hasNames = columns.Any(column => column.Role.IsName());
        var isOfUtilities =
            columns.Exists(column => column.Role.IsName() && Vocabulary.Mentions(column.Header.Text, "utilit"));

        // A list of utilities may have one column of temperatures.
        if (hasNames && !Has(Role.Supply) && !Has(Role.Target) && (Has(Role.Price) || Has(Role.Kind) || isOfUtilities)
            && columns.FindAll(column => !column.IsChosen && AsSupply(column) is not null) is [var only])
            only.Heading = AsSupply(only)!;
        var values = columns.Where(column => column.Role.IsPeriodValue()).ToList();

        var offers = Columns(header, Scope.Offers, letterFits);
        if (OfferHeaders.KindOf(offers, above) is { } offered)
            return As(offered, offers);
        if (AsMatches(Columns(header, Scope.Exchangers, letterFits)) is { } matches)
            return As(matches.Any(column => column.Role == Role.Exponent) ? BlockKind.Costs
                : BlockKind.Matches, matches);
        if (values.Any(column => column.Heading.Stream is not null))
            return As(BlockKind.Series, SeriesColumns(header, letterFits));

        // Where values come several times, the row above may name a stream or a period over the first of each group.
        var repeated = values.FindAll(column => values.Count(other => other.Role == column.Role) > 1);
        if (above is not null && repeated.Count > 0 && (hasNames ? repeated : values) is [var first, ..] grouped
            && first.CellIn(above) is { } top && (!hasNames || Vocabulary.IsPeriod(top.Text))
            && above.Placed().Count(over => over.Position >= first.Position) > 1)
        {
            foreach (var column in grouped)
            {
                var label = above.Placed().Last(over => over.Position <= column.Position).Cell.Text;
                column.Heading = hasNames ? column.Heading with { Period = label }
                    : column.Heading with { Stream = label };
            }
            return As(hasNames ? BlockKind.Streams : BlockKind.Series, columns);
        }

        var series = SeriesColumns(header, letterFits);
        var named = series.Where(column => column.Heading.Stream is not null).ToList();
        var isOfKnown = named.Any(column => Names.ContainsKey(Spelling.Plain(column.Heading.Stream!)));
        if (Has(Role.Period) && !hasNames && isOfKnown)
            return As(BlockKind.Series, series);
        if (!Has(Role.Period) && (Has(Role.Name) || Has(Role.Stream)))
            values.AddRange(ByPeriod(columns));
        if (values.Count > (hasNames ? 0 : 1) && (Has(Role.Supply) || Has(Role.Target) || Has(Role.Period)
            || (hasNames && values.TrueForAll(column => column.Role >= Role.Fouling) && !Has(Role.Exponent)
                && (Has(Role.Price) || isOfUtilities))))
            return As(BlockKind.Streams, WithHeadingsAbove(columns, above));

        var list = Columns(header, Scope.Lists, letterFits);
        if (list.Any(column => column.Role.IsName() || column.Role == Role.Parameter))
        {
            if (((Role[])[Role.Name, Role.Stream, Role.Parameter]).All(role => list.Any(column => column.Role == role))
                && !list.Any(column => column.Role.IsNumber()))
                return As(BlockKind.Tags, list);
            if (list.Any(column => column.Role.IsRange()
                && (column.Heading.Subject is not null || list.Any(other => other.Role == Role.Parameter))))
                return As(BlockKind.Ranges, list);
        }

        var settings = Columns(header, Scope.Settings, letterFits);
        if (Has(Role.Exponent) || (Has(Role.Fixed) && Has(Role.Coefficient))
            || (!Has(Role.Period) && settings.Count(column => column.Role >= Role.MinApproach) > 1))
        {
            // Here a "unit cost" is that of an exchanger, or of its area.
            foreach (var (setting, column) in settings.Zip(columns).Where(pair => pair.Second.Role == Role.Price))
            {
                var role = column.Heading.Unit?.Dimension.Length < 0 ? Role.Coefficient : Role.Fixed;
                setting.Heading = Has(role) ? setting.Heading : column.Heading with { Role = role };
            }
            return As(BlockKind.Costs, settings);
        }
        return named.Count > (Has(Role.Period) || isOfKnown && named[0].Role != Role.Factor ? 0 : 1)
            && (Has(Role.Period) || named.Any(column => column.Role != Role.Factor)) ? As(BlockKind.Series, series)
            : Has(Role.Period) && Has(Role.Weight) ? As(BlockKind.Weights, columns)
            : null;
    }

    private List<Column> Columns(
        IReadOnlyList<(int Position, Cell Cell)> header, Scope scope, Func<Heading, bool> letterFits)
    {
        var chosen = choices.In(header, letterFits);
        return [.. header.Select(entry => chosen.TryGetValue(entry.Position, out var heading)
            ? new(entry.Position, entry.Cell, heading) { IsChosen = true }
            : new Column(entry.Position, entry.Cell, Heading.Of(entry.Cell.Text, scope)
                ?? new(Role.Unknown, Heading.UnitIn(entry.Cell.Text))))];
    }

    private static Heading? AsSupply(Column column) =>
        column.Role == Role.Saturation || (column.Role == Role.Unknown && Role.Supply.Accepts(column.Heading.Unit))
            ? column.Heading with { Role = Role.Supply }
            : column.Role == Role.Unknown && Heading.Of($"supply {column.Header.Text}") is { Role: Role.Supply } heading
            ? heading
            : null;

    /// <summary>Two stream tables side by side have a hot and a cold column too, but a flow for each.</summary>
    private static List<Column>? AsMatches(List<Column> columns)
    {
        if (!columns.Any(column => column.Role == Role.Hot) || !columns.Any(column => column.Role == Role.Cold)
            || columns.CountBy(column => column.Role == Role.Unknown
                    ? Heading.OfSeries(column.Header.Text)?.Role ?? Role.Unknown
                    : column.Role).Any(same => same.Key.IsFlow() && same.Value > 1)
                && !columns.Any(column => column.Role is Role.Area or Role.Name))
            return null;

        // An inlet and an outlet are those of the side that was last named.
        foreach (var column in columns.Where(column => column.Role is Role.Supply or Role.Target))
        {
            if (columns.LastOrDefault(side => side.Role is Role.Hot or Role.Cold && side.Position < column.Position)
                is { } side)
                column.Heading = column.Heading with
                {
                    Role = (side.Role == Role.Hot ? Role.HotIn : Role.ColdIn) + (column.Role - Role.Supply),
                };
        }
        return columns;
    }

    /// <summary>
    /// Gives their periods to columns such as "CP summer" and "CP winter", in a table that has no plain one, and to
    /// those headed by a season alone.
    /// </summary>
    private static List<Column> ByPeriod(List<Column> columns)
    {
        static Heading? Qualified(string text) => Heading.WithoutBrackets(text) is var (name, unit)
            && Vocabulary.IsSeason(name)
            ? new Heading(Role.Factor) { Period = name }.In(unit)
            : Heading.OfSeries(text) is { } heading && heading.Stream!.Trim('(', ')') is var period
                && Vocabulary.IsPeriod(period)
            ? heading with { Stream = null, Period = period }
            : null;
        bool HasPlain(Role role) =>
            columns.Exists(plain => plain.Role == role || (plain.Role.IsFlow() && role.IsFlow()));

        var qualified = columns.Where(column => !column.IsChosen && column.Role is Role.Unknown)
            .Select(column => (column, heading: Qualified(column.Header.Text)!))
            .Where(entry => entry.heading is not null).GroupBy(entry => entry.heading.Role)
            .Where(same => same.DistinctBy(entry => entry.heading.Period).Count() > 1 && !HasPlain(same.Key))
            .SelectMany(same => same).ToList();
        foreach (var (column, heading) in qualified)
            column.Heading = heading;
        return qualified.ConvertAll(entry => entry.column);
    }

    /// <summary>Under merged cells, "Temperature [°C]" stands above "In" and "Out", and "Name" above nothing.</summary>
    private static List<Column> WithHeadingsAbove(List<Column> columns, Row? above)
    {
        if (above is not { Cells.Length: > 1 } || above.Line != columns[0].Header.Row - 1)
            return columns;
        foreach (var column in columns.Where(column => column.Role.IsTemperature() && column.Heading.UnitText is null))
        {
            var over = above.Placed().LastOrDefault(cell => cell.Position <= column.Position).Cell;
            if (column.Heading.In(Heading.WithoutBrackets(over?.Text ?? "").Unit) is var heading
                && heading.Role.Accepts(heading.Unit))
                column.Heading = heading;
        }
        foreach (var (position, cell) in above.Placed().Where(over => !columns.Any(c => c.Position == over.Position)))
            columns.Add(new(position, cell, Heading.Of(cell.Text) ?? new(Role.Unknown, Heading.UnitIn(cell.Text))));
        return [.. columns.OrderBy(column => column.Position)];
    }
}
