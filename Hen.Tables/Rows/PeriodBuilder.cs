using Hen.Tables.Columns;
using Hen.Tables.Equipment;

namespace Hen.Tables.Rows;

/// <summary>Puts the rows of streams together as a case's streams and periods.</summary>
internal sealed class PeriodBuilder(Import import)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly ImportLog log = import.Log;
    private readonly Dictionary<string, Listing> listings = new(AnyCase);

    public Weights Weights { get; } = new(import);

    public List<ProcessStream> Streams { get; } = [];

    public List<Period> Periods { get; } = [];

    /// <summary>The rows of the stream tables that are streams.</summary>
    public List<StreamRow> Rows { get; private set; } = [];

    /// <summary>The rows of utilities, and then their parts of the time series.</summary>
    public List<StreamRow> Utilities { get; private set; } = [];

    /// <summary>The same of electricity, which is listed like a utility but has no temperatures.</summary>
    public List<StreamRow> Power { get; private set; } = [];

    public static InputException TooManyPeriods(string source, int count) =>
        new(source, $"The tables hold {count:N0} periods, and the limit is {Limits.Periods:N0}. Use fewer.");

    /// <summary>The row that a stream's values in a period come from; with no period, its first.</summary>
    public StreamRow RowOf(string stream, string? period = null) =>
        period is not null && listings[stream].ByPeriod.TryGetValue(period, out var row) ? row : listings[stream].Own;

    public void Build()
    {
        var reader = new RowReader(import);
        reader.Read();
        var series = new SeriesReader(import, reader, Weights);
        series.Read();
        (Rows, Utilities) = (reader.Streams, [.. reader.Utilities, .. series.Utilities]);
        var naming = new Naming(import, [.. Rows, .. Utilities]);
        new Repeats(import).DropShifted(Rows);
        naming.TakeGroupsAsPeriods(Rows, reader.Utilities);
        new Doubts(import).Raise(Rows);
        DropIdle(series.Streams);
        var scheduled = Scheduled(naming, series);
        (Rows, Utilities) = (scheduled ?? Rows, [.. reader.Utilities, .. series.Utilities]);
        naming.NameStreams(Rows);

        List<StreamRow> all = [.. Rows, .. series.Streams];
        var bad = new SeriesCleaner(import).BadPeriods(all, series.Utilities);
        bool IsBad(StreamRow row) => row.Period is not null && bad.Contains(row.Period);
        all.Concat(Utilities).Where(IsBad).ToList().ForEach(row => row.PassAll());
        all.RemoveAll(IsBad);
        Utilities.RemoveAll(IsBad);
        all.ForEach(List);

        var names = PeriodNames(all, series.Utilities);
        Weigh(names, bad, scheduled is not null);
        Power = [.. Utilities.GroupBy(row => row.Name, AnyCase).Where(same => PowerBuilder.IsPower(same.Key)
            && !same.Any(row => row.Has(Role.Supply) || row.Has(Role.Target))).SelectMany(same => same)];
        Utilities = [.. Utilities.Except(Power)];
        var builder = new StreamBuilder(import, IsSigned());
        Streams.AddRange(listings.Values.Select(listing => BaseOf(listing, builder)));
        Periods.AddRange(names.Select(name => PeriodNamed(name, builder)));

        var (first, isAlone) = (Periods.FirstOrDefault(), Utilities.Count + import.Options.Utilities.Count == 0);
        if (isAlone || Streams.Exists(stream => RowReader.SideByName(stream.Name) is not null))
            new Doubts(import).FaultBalance(Streams.ConvertAll(stream => (RowOf(stream.Name, first?.Name),
                stream.With(first?.Streams.GetValueOrDefault(stream.Name)).State().Duty)));
    }

    /// <summary>A row that never has any heat is a place holder, unless it has a span to run over.</summary>
    private void DropIdle(List<StreamRow> series)
    {
        var measured = series.Select(row => row.Name).ToHashSet(AnyCase);
        bool IsIdle(StreamRow row) => row.Factor == 0 || ((row.IsOff || (!row.HasFlow && row.Written(Role.Supply) == 0))
            && row.Written(Role.Supply) == row.Written(Role.Target));
        var hasPeriods = Rows.Exists(row => row.Period is not null);
        var idle = Rows.GroupBy(row => row.Name.Length > 0 && hasPeriods ? row.Name.ToUpperInvariant() : (object)row)
            .Where(same => !measured.Contains(same.First().Name) && same.All(IsIdle)
                && (same.First().Name.Length > 0 || same.First().Period is null)).SelectMany(same => same).ToList();
        idle.ForEach(row => row.PassAll());
        if (Rows.RemoveAll(idle.ToHashSet().Contains) > 0)
            log.Assume("Rows that are switched off or have no heat are left out: "
                + $"{Words.List(idle.Select(row => row.Row.Label))}.");
    }

    private List<StreamRow>? Scheduled(Naming naming, SeriesReader series)
    {
        if (Rows.Find(Schedule.IsTimed) is not { } timed)
            return null;
        if (Rows.Count > Limits.Streams)
            return null;
        if (series.Streams.Count == 0 && Rows.TrueForAll(row => row.Period is null))
            return new Schedule(import, Weights).Spread(Rows, series.Utilities, naming.NameStreams);
        if (Rows.Where(row => Schedule.IsTimed(row) || row.Period is null).GroupBy(row => row.Period)
            .Any(period => period.DistinctBy(Schedule.TimesOf).Count() > 1))
            log.Fault(timed.CellOf(Role.Start), "Streams start and end within periods, which would be periods of "
                + "their own. List each part as a period or, to have them all run at once, give "
                + string.Join(' ', timed.Columns.Where(column => column.Role is Role.Start or Role.End or Role.Days)
                    .Select(column => column.As("ignore"))) + ".", new("--column"));
        return null;
    }

    /// <summary>Where the streams have no periods, the utilities may.</summary>
    private List<string> PeriodNames(List<StreamRow> streams, List<StreamRow> series)
    {
        static string Values(StreamRow row) => string.Join('|', row.WithPieces.SelectMany(part =>
            row.Columns.Where(column => column.Role.IsPeriodValue()).Select(column => column.CellIn(part.Row)?.Text)));
        var differ = series.Count > 0
            || Utilities.GroupBy(row => row.Name).Any(same => same.DistinctBy(Values).Count() > 1);
        var names = (streams.Exists(row => row.Period is not null) || !differ ? streams : Utilities)
            .Select(row => row.Period).OfType<string>().Distinct(AnyCase).ToList();
        return names.Count <= Limits.Periods ? names : throw TooManyPeriods(import.Blocks[0].Sheet.Source, names.Count);
    }

    private void Weigh(List<string> names, HashSet<string> bad, bool isScheduled)
    {
        foreach (var block in import.Of(BlockKind.Weights))
        {
            var layout = new RowLayout(block, block.Columns, import.Values);
            block.Rows.ForEach(entry => Weights.Add(block.PeriodOf(entry.Row) ?? "", new(layout, entry.Row)));
        }
        var known = names.ToHashSet(AnyCase);
        foreach (var row in Rows.Concat(Utilities).Where(row =>
            row.Block.Kind == BlockKind.Streams && known.Contains(row.Period ?? "") && !isScheduled))
            Weights.Add(row.Period!, row);
        if (names.Count == 0)
            Weights.AddForAll(Rows);
        if (names.Count > 1 && Weights.ByPeriod.Count == 0)
            log.Assume($"The {names.Count:N0} periods have no weights, and count equally"
                + (Weights.TakeStepOf(names) is { } step ? $": each lasts {Words.Number(step)} h." : "."),
                "A column \"weight\" or \"hours\" sets them.");
        if (Weights.ByPeriod.Count > 0 && names.FindAll(name => !Weights.ByPeriod.ContainsKey(name)) is [_, ..] lacking)
            log.Fault(null, $"There is no weight for {Words.List(lacking.Select(Words.Quote))}, though other periods "
                + "have one. Give one to every period, or to none.");
        foreach (var (period, (_, cell)) in Weights.ByPeriod.Where(entry => !known.Contains(entry.Key)
            && !bad.Contains(entry.Key)))
            log.Fault(cell, $"No stream table has a period {Words.Quote(period)}. {Words.Suggest(period, names)}");
    }

    private bool IsSigned()
    {
        var signs = Rows.Where(row => row.Written(Role.Cp) is not (null or 0))
            .Select(row => (row.Kind, IsNegative: row.Written(Role.Cp) < 0)).Distinct().ToList();
        if (signs is not [var one, var other] || one.Kind == other.Kind || one.IsNegative == other.IsNegative)
            return false;
        log.Say("The sign of a heat capacity flow only tells hot from cold.");
        return true;
    }

    private void List(StreamRow row)
    {
        if (!listings.TryGetValue(row.Name, out var listing))
            listings[row.Name] = listing = new(row);
        if (listings.Count > Limits.Streams)
            throw new InputException(
                [row.Row.First.Fault(
                    $"With this one, the tables are past the limit of {Limits.Streams} streams. Use fewer.")]);
        if (row.Period is null)
            listing.Always = row;
        else if (!listing.ByPeriod.TryAdd(row.Period, row))
            log.Fault(row.Row.First,
                $"{Words.Excerpt(row.Name)} is given twice for period {Words.Excerpt(row.Period)}. Keep one.");
    }

    private ProcessStream BaseOf(Listing listing, StreamBuilder builder)
    {
        var row = listing.Own;
        var first = row == listing.Always ? listing.ByPeriod.Values.FirstOrDefault(other => !other.IsOff) : null;
        var stream = builder.Of(row, row.Pieces is null && first is { Pieces: null, Factor: null } ? first : null);
        var side = row.Stated.Side
            ?? row.Pieces?.Select(piece => piece.Stated.Side).FirstOrDefault(own => own is not null);
        if (stream.Supply == stream.Target && side is null)
            log.Fault(row.CellOf(Role.Target), $"{Words.Excerpt(row.Name)} has its supply equal to its target. "
                + $"Say in a column \"type\" whether it is hot (condenses) or cold (boils), or give "
                + $"{import.As(row, "hot")} or {import.As(row, "cold")}.", import.RemedyFor(row));

        // The model has one of each for a stream, so of those that differ it takes the cautious one.
        var own = listing.ByPeriod.Values.Where(other => other.Block.Kind == BlockKind.Streams).Append(row).ToList();
        var contributions = own.SelectMany(whole => whole.WithPieces)
            .Select(part => part.Contribution).OfType<double>().Distinct().ToList();
        var soft = own.Select(whole => whole.Stated.IsSoft || whole[Role.Soft] > 0).Distinct().ToList();
        if (contributions.Count > 1)
            log.Assume($"{Words.Excerpt(row.Name)} has several contributions, and the largest holds throughout.");
        if (soft.Count > 1)
            log.Assume($"{Words.Excerpt(row.Name)} is not soft in every period, and so is in none.");
        var kind = side ?? (stream.Supply > stream.Target ? Side.Hot : Side.Cold);
        var shared = new SharedValues([.. own.SelectMany(whole => whole.WithPieces)], log);
        return log.ForDesign(() => stream with
        {
            Name = listing.First.Name,
            Kind = kind,
            Soft = soft is [true],
            Contribution = contributions.Count > 0 ? contributions.Max() : null,
            Limit = shared.Limit(kind),
            FlowExponent = shared[Role.FlowExponent] ?? 0,
            Location = shared.Location(),
        });
    }

    private Period PeriodNamed(string name, StreamBuilder builder)
    {
        var changes = new Dictionary<string, StreamOverride>();
        foreach (var stream in Streams)
        {
            var listing = listings[stream.Name];
            if (listing.ByPeriod.TryGetValue(name, out var row))
            {
                // A row of a schedule is read in the periods in which it runs.
                if (row.IsOff && row.Hours is null)
                    row.PassAll();
                var change = row.IsOff ? Off(stream) : Difference(stream, builder.Of(row, listing.Always), row);
                if (change != Unchanged)
                    changes[stream.Name] = change;
            }
            else if (listing.Always is null && import.Options.MissingStreamsAreOff is null)
            {
                log.Fault(listing.First.Row.First,
                    $"{Words.Excerpt(stream.Name)} is not listed in period {Words.Excerpt(name)}. Add it there, "
                        + "or give "
                    + "--missing-streams off or --missing-streams unchanged.", new("--missing-streams"));
            }
            else if (listing.Always is null && import.Options.MissingStreamsAreOff == true)
            {
                changes[stream.Name] = Off(stream);
            }
        }
        var hours = Weights.HoursOf(name);
        return new(name, Weights.ByPeriod.TryGetValue(name, out var weight) ? weight.Weight : hours ?? 1, changes)
        {
            Hours = hours,
        };
    }

    private static StreamOverride Unchanged { get; } = new();

    private static StreamOverride Difference(ProcessStream stream, ProcessStream now, StreamRow row)
    {
        static double? Changed(double? value, double? own) => value is double.NaN || value == own ? null : value;
        bool Has(Role role) => row.Has(role) || row.Pieces?.Exists(piece => piece.Has(role)) == true;
        var (supply, film) = (Changed(now.Supply, stream.Supply), Has(Role.H) ? Changed(now.H, stream.H) : null);
        var fouling = Has(Role.Fouling) ? Changed(now.Fouling, stream.Fouling) : null;
        if (stream.Segments is null && now.Segments is null)
        {
            var (cp, duty) = (Changed(now.Cp, stream.Cp), Changed(now.Duty, stream.Duty));
            return new(supply, Changed(now.Target, stream.Target), cp, duty, film) { Fouling = fouling };
        }
        var pieces = now.Segments ?? [new(now.Target, now.Cp, now.Duty)];
        return new(supply, H: film)
        {
            Segments = pieces.SequenceEqual(stream.Segments ?? []) ? null : pieces,
            Fouling = fouling,
        };
    }

    private static StreamOverride Off(ProcessStream stream) =>
        stream.Segments is not null ? new() { Flow = 0 } : stream.Cp is null ? new(Duty: 0) : new(Cp: 0);

    /// <summary>Every row that speaks of one stream.</summary>
    private sealed record Listing(StreamRow First)
    {
        public StreamRow? Always { get; set; }

        public Dictionary<string, StreamRow> ByPeriod { get; } = new(AnyCase);

        /// <summary>The row that holds in every period or, failing that, the first in which the stream runs.</summary>
        public StreamRow Own => Always ?? ByPeriod.Values.FirstOrDefault(row => !row.IsOff) ?? First;
    }
}
