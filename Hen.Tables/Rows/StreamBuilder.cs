using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Works out a stream's temperatures and heat from a row, in whichever way that gives them.</summary>
/// <param name="isSigned">Whether the sign of a heat capacity flow only tells hot from cold.</param>
internal sealed class StreamBuilder(Import import, bool isSigned)
{
    private readonly ImportLog log = import.Log;

    /// <summary>Its film coefficient is NaN where it has none, and its kind is left to the caller.</summary>
    /// <param name="fallback">Supplies what the row leaves empty.</param>
    public ProcessStream Of(StreamRow row, StreamRow? fallback)
    {
        var supply = Needed(Role.Supply, row, fallback);
        var film = Surface(Role.H, row, fallback) ?? import.Options.Film ?? double.NaN;
        var fouling = Surface(Role.Fouling, row, fallback) ?? 0;
        List<Segment> pieces;
        if (row.Pieces is not null)
            pieces = Joined(row, supply, film, fouling);
        else if (fallback?.Pieces is not null && !(row.HasFlow && row.Has(Role.Supply) && row.Has(Role.Target)))
            pieces = Moved(row, fallback, film, fouling);
        else
            pieces = Heat(row, fallback, supply, Needed(Role.Target, row, fallback));

        if ((row.Factor ?? fallback?.Factor) is { } factor and not 1)
            pieces = pieces.ConvertAll(piece => Times(piece, factor));
        row.Pass(Role.MassFlow, Role.VolumeFlow, Role.SpecificHeat, Role.Density);
        return pieces is [var only]
            ? new(row.Name, Side.Hot, supply, only.To, film, only.Cp, only.Duty) { Fouling = fouling }
            : new(row.Name, Side.Hot, supply, pieces[^1].To, film) { Segments = pieces, Fouling = fouling };
    }

    private static Segment Times(Segment piece, double factor) =>
        piece with { Cp = Tidy(factor * piece.Cp), Duty = Tidy(factor * piece.Duty) };

    private static double? Tidy(double? value) => value is { } exact ? CellValues.Tidy(exact) : null;

    private static double HeatOf(List<Segment> pieces, double supply) =>
        new ProcessStream("", Side.Hot, supply, pieces[^1].To, 1) { Segments = pieces }.State().Duty;

    /// <summary>The first film coefficient or fouling that a row or its segments give. Targets need neither.</summary>
    private double? Surface(Role role, StreamRow? row, StreamRow? fallback = null) =>
        row is null ? null
        : row.Has(role) ? log.ForDesign(() => row[role])
        : Surface(role, row.Pieces?.Find(piece => piece.Has(role)) ?? fallback);

    private double Needed(Role role, StreamRow row, StreamRow? fallback)
    {
        if ((row[role] ?? fallback?[role]) is { } value)
            return value;
        var (remedy, advice) = row.ColumnOf(role) is not null
            ? (null, $"give {import.Choices.As(row.Row, "ignore")}")
            : HowToName(row, role);
        log.Fault(
            row.CellOf(role), $"{Words.Excerpt(row.Name)} has no {role.Meaning()}. Fill it in, or {advice}.", remedy);
        return double.NaN;
    }

    /// <summary>How to name the column of a value that a row lacks, with the likeliest one as the example.</summary>
    private static (Remedy? Remedy, string Advice) HowToName(StreamRow row, Role role) => row.Columns.FindAll(column =>
        column.Role == Role.Unknown && column.CellIn(row.Row)?.IsNumeric == true && role.Accepts(column.Heading.Unit))
        is [var first, ..] fitting && (role == Role.Target ? fitting[^1] : first) is var likeliest
        ? (likeliest.Remedy, $"name its column, as with {likeliest.As(role.Word())}")
        : (new("--column"), $"name its column with --column HEADING={role.Word()}");

    private List<Segment> Joined(StreamRow row, double supply, double film, double fouling)
    {
        var pieces = new List<Segment>();
        foreach (var part in row.Pieces!)
        {
            // Segments share the flow that is written once, for the first or for the whole.
            var from = pieces.Count > 0 ? pieces[^1].To : supply;
            double? Own(Role role, double usual) =>
                part.Has(role) && Surface(role, part) is { } own && own != usual ? own : null;
            pieces.AddRange(Heat(part, null, from, part[Role.Target]!.Value)
                .Select(piece => piece with { H = Own(Role.H, film), Fouling = Own(Role.Fouling, fouling) }));
            part.Pass(Role.MassFlow, Role.VolumeFlow, Role.SpecificHeat, Role.Density, Role.Factor);
        }
        if (row != row.Pieces[0] && row.Pieces[0].Row != row.Row && (row.Has(Role.Duty) || row.Has(Role.Cp))
            && HeatOf(Heat(row, null, supply, pieces[^1].To), supply) is var total
            && Math.Abs(total - HeatOf(pieces, supply)) > CellValues.Agreement * total)
            log.Fault(row.Row.First, $"{Words.Excerpt(row.Name)} has {Words.Number(total)} kW, but its segments have "
                + $"{Words.Number(HeatOf(pieces, supply))} kW. Correct one or, if they are separate streams, give "
                + $"{import.Choices.As(row.Row, "keep")}.", import.Choices.RemedyFor(row.Row));
        return pieces;
    }

    /// <summary>A stream's segments with a period's target, flow, film coefficient and fouling.</summary>
    private List<Segment> Moved(StreamRow row, StreamRow own, double film, double fouling)
    {
        var pieces = Joined(own, Needed(Role.Supply, own, null), film, fouling).ConvertAll(piece => piece with
        {
            H = row.Has(Role.H) ? null : piece.H,
            Fouling = row.Has(Role.Fouling) ? null : piece.Fouling,
        });
        if (row[Role.Target] is { } target)
            pieces[^1] = pieces[^1] with { To = target };
        if (!row.HasFlow)
            return pieces;
        var usual = row.FlowRole == Role.Duty
            ? HeatOf(pieces, row[Role.Supply] ?? own[Role.Supply] ?? double.NaN)
            : own[row.FlowRole] ?? own.Pieces![0][row.FlowRole];
        var factor = Math.Abs((row[row.FlowRole] / usual) ?? NoHeat(row, own));
        return pieces.ConvertAll(piece => Times(piece, factor));
    }

    /// <summary>Where a row gives its heat in several ways, they must agree.</summary>
    private List<Segment> Heat(StreamRow row, StreamRow? fallback, double supply, double target)
    {
        var (span, flowing) = (Math.Abs(target - supply), row.HasFlow || fallback is null ? row : fallback);
        bool Has(Role role) => row.Has(role) || fallback?.Has(role) == true;
        double? Value(Role role) => row[role] ?? fallback?[role];

        // Tables sign a duty by its direction, which the temperatures give already.
        var (cp, duty) = (isSigned ? Size(flowing[Role.Cp]) : flowing[Role.Cp], Size(flowing[Role.Duty]));
        duty ??= cp is null && flowing.Hours is { } hours ? Size(Tidy(flowing[Role.Energy] / hours)) : null;
        var usesEnthalpy = (Has(Role.Enthalpy) || Has(Role.EnthalpyIn))
            && !Has(Role.SpecificHeat) && cp is null && duty is null;
        var mass = Has(Role.SpecificHeat) || Has(Role.Latent) || usesEnthalpy
            ? flowing[Role.MassFlow] ?? (Has(Role.Density) ? flowing[Role.VolumeFlow] * Value(Role.Density) : null)
            : null;
        var product = mass is null ? null : Tidy(mass * Value(Role.SpecificHeat));
        duty ??= usesEnthalpy
            ? Size(Tidy(mass * (Value(Role.Enthalpy) ?? (Value(Role.EnthalpyIn) - Value(Role.EnthalpyOut)))))
            : null;
        cp ??= product;

        var (each, unit) = (row.Has(Role.Latent) ? row : fallback ?? row).Measure(Role.Latent);
        var latent = Size(unit?.Dimension == Dimension.Power || each is 0 or double.NaN ? each : Tidy(mass * each))
            ?? 0;
        if (each > 0 && mass is null && latent == 0 && duty is null)
            log.Fault(
                row.CellOf(Role.Latent), $"{Words.Excerpt(row.Name)} has a latent heat but no mass flow. Add that, "
                + $"or give the latent heat in kW.");
        if (latent > 0 && span > 0 && Agree(duty, cp * span) && !Agree(duty, (cp * span) + latent))
        {
            log.Assume(
                $"{Words.Excerpt(row.Name)} does not condense or boil, since its duty leaves out its latent heat.");
            latent = 0;
        }

        if (cp is null && duty is null && !(latent > 0 && span == 0))
            return Scaled(row, fallback, supply, target) ?? [new(target, NoHeat(row, fallback))];
        if (span == 0 && (duty is not null || latent > 0))
        {
            if (flowing == row && latent > 0)
                Compare(row, Role.Duty, duty, latent, "latent heat");
            return [new(target, Duty: duty ?? latent)];
        }
        if (flowing == row && cp >= 0)
        {
            Compare(row, Role.Duty, duty, (cp.Value * span) + latent, "heat capacity flow");
            if (duty is null && row.ColumnOf(Role.SpecificHeat) is not null
                && mass * (row[Role.Enthalpy] ?? (row[Role.EnthalpyIn] - row[Role.EnthalpyOut])) is { } change)
                Compare(row, Role.SpecificHeat, (product * span) + latent, Math.Abs(change), "enthalpy");
            Compare(row, Role.MassFlow, product * span, cp.Value * span, "heat capacity flow");
        }
        if (!(latent > 0))
            return [cp is null ? new(target, Duty: duty) : new(target, cp)];
        if (cp is null && duty < latent * (1 - CellValues.Agreement))
            Compare(row, Role.Duty, duty, latent, "latent heat alone");
        return cp is null && duty <= latent * (1 + CellValues.Agreement) ? [new(target, Duty: duty)]
            : WithPhaseChange(row, supply, target, cp ?? Tidy((duty - latent) / span), latent, Value(Role.Saturation));
    }

    private List<Segment> WithPhaseChange(
        StreamRow row, double supply, double target, double? cp, double latent, double? saturation)
    {
        var at = saturation ?? Math.Max(supply, target);
        if (saturation is null)
            log.Assume(
                $"{Words.Excerpt(row.Name)} {(supply > target ? "condenses at its supply" : "boils at its target")} "
                + "temperature.", "A column \"saturation temperature\" says otherwise.");
        if ((at - supply) * (at - target) > 0)
        {
            log.Assume(
                $"{Words.Excerpt(row.Name)} does not condense or boil where it misses its saturation temperature.");
            return [new(target, cp)];
        }
        return [.. at == supply || cp == 0 ? [] : new Segment[] { new(at, cp) }, new(at, Duty: latent),
            .. at == target || cp == 0 ? [] : new Segment[] { new(target, cp) }];
    }

    /// <summary>A measured flow scales the heat of a stream that has its own, though no specific heat.</summary>
    private List<Segment>? Scaled(StreamRow row, StreamRow? own, double supply, double target)
    {
        if (own is null || !row.HasFlow || !own.Has(row.FlowRole)
            || own[Role.Supply] - own[Role.Target] is not { } span)
            return null;
        var factor = (row[row.FlowRole] / own[row.FlowRole])!.Value;
        var whole = HeatOf(Heat(own, null, own[Role.Supply]!.Value, own[Role.Target]!.Value), own[Role.Supply]!.Value);
        return [span == 0 || supply == target
            ? new(target, Duty: Tidy(factor * whole))
            : new(target, Tidy(factor * whole / Math.Abs(span)))];
    }

    private double NoHeat(StreamRow row, StreamRow? own)
    {
        var name = Words.Excerpt(row.Name);
        if (own is not null && row.ColumnOf(row.FlowRole) is { } column && row.HasFlow)
            log.Fault(
                column.Header, $"{name} has no {row.FlowRole.Meaning()} of its own to compare this with. Add it to "
                + $"the stream table or, if this is a fraction of the usual flow, give "
                + $"{column.As($"{row.Name}.factor")}.",
                column.Remedy);
        else
            log.Fault(row.CellOf(row.HasFlow ? Role.SpecificHeat : Role.Cp),
                $"{name} has no heat capacity flow, duty, or mass flow with specific heat. Fill one in, or "
                + $"{HowToName(row, Role.Cp).Advice}. If it is a utility, give "
                + $"{import.AsUtility(row)}.");
        return double.NaN;
    }

    private void Compare(StreamRow row, Role role, double? heat, double other, string source)
    {
        if (heat is not (null or double.NaN) && !double.IsNaN(other) && !Agree(heat, other)
            && (row.ColumnOf(role) ?? row.ColumnOf(Role.VolumeFlow) ?? row.ColumnOf(Role.Enthalpy)) is { } column)
            log.Fault(row.CellOf(column.Role),
                $"The {column.Role.Meaning()} of {Words.Excerpt(row.Name)} makes {Words.Number(heat.Value)} kW, "
                    + "but its "
                + $"{source} makes {Words.Number(other)} kW. Check the units, or leave one out, as with "
                + $"{column.As("ignore")}.", column.Remedy);
    }

    private static bool Agree(double? heat, double? other) =>
        Math.Abs((heat - other) ?? double.NaN) <= CellValues.Agreement * other;

    private static double? Size(double? signed) => signed is { } value ? Math.Abs(value) : null;
}
