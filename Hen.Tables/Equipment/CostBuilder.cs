using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>Puts together the cost laws, and the economics that say whether they are yearly or installed.</summary>
internal sealed class CostBuilder(Import import)
{
    private const string Exchanger = "exchangerCost", Heater = "heaterCost", Cooler = "coolerCost";
    private const string AddedArea = "addedAreaCost";

    private readonly ImportLog log = import.Log;
    private readonly Dictionary<string, (CostLaw Law, Cell Cell)> laws = [];
    private readonly Dictionary<string, Construction> constructions = [];
    private readonly List<(MatchCost Cost, Construction Built)> matchCosts = [];

    /// <summary>Every sum of money for equipment that the tables give.</summary>
    private readonly List<Setting> sums = [];

    private CostLaw? this[string field] =>
        import.Options.Costs.GetValueOrDefault(field) ?? laws.GetValueOrDefault(field).Law;

    public Cell? CellOf(string field) =>
        import.Options.Costs.ContainsKey(field) ? null : laws.GetValueOrDefault(field).Cell;

    /// <param name="utilityRow">
    /// The row of each of the case's utilities, which may hold the cost of its exchangers.
    /// </param>
    public Case AddTo(Case plant, Func<int, StreamRow?> utilityRow, CaseUse use)
    {
        foreach (var (index, (name, kind, _, _, _, _)) in plant.Utilities.Index())
        {
            var field = kind == Side.Hot ? Heater : Cooler;
            if (utilityRow(index) is { } row && LawAt(field, role => (row.Block[role], row.Row)) is { } found
                && !laws.TryAdd(field, found) && laws[field].Law != found.Law)
                matchCosts.Add((kind == Side.Hot ? new(name, null, found.Law) : new(null, name, found.Law), default));
        }
        foreach (var block in import.Of(BlockKind.Costs))
            block.Rows.ForEach(entry => AddLaw(plant, block, entry.Row));
        Add(Exchanger, role => import.Of(BlockKind.Setting).Where(block => block[role] is not null)
            .Select(block => (block[role], (Row?)block.Rows[0].Row)).FirstOrDefault());

        if (this[Exchanger] is null && this[Heater] is { } shared && shared == this[Cooler]
            && laws.TryGetValue(Heater, out var heater))
        {
            laws[Exchanger] = heater;
            constructions[Exchanger] = constructions.GetValueOrDefault(Heater);
            log.Assume(
                "Exchangers between streams cost the same as heaters and coolers.", "If not, give --exchanger-cost.");
        }
        if (this[Exchanger] is null)
            log.Gap(null, "There is no cost of exchangers. Add a table with the columns fixed, coefficient and "
                + "exponent, or give --exchanger-cost FIXED,COEFFICIENT,EXPONENT.", new("--exchanger-cost"));

        var usual = UsualConstruction(use);
        CostLaw Built(CostLaw law, Construction own) =>
            (own with { Type = import.Options.ExchangerType ?? own.Type }).Or(usual).Of(law);
        CostLaw? LawOf(string field) =>
            this[field] is { } law ? Built(law, constructions.GetValueOrDefault(field)) : null;
        CostLaw? OwnLaw(string field) => LawOf(field) == LawOf(Exchanger) ? null : LawOf(field);
        plant = plant with
        {
            ExchangerCost = LawOf(Exchanger) ?? plant.ExchangerCost,
            HeaterCost = OwnLaw(Heater),
            CoolerCost = OwnLaw(Cooler),
            MatchCosts = [.. matchCosts.Select(own => own.Cost with { Law = Built(own.Cost.Law, own.Built) })],
            SplitCost = Sum(Role.SplitCost) ?? 0,
            PipeCost = Sum(Role.PipeCost) ?? 0,
            AreaMargin = Fraction(Role.AreaMargin) ?? 0,
            Retrofit = new()
            {
                AddedAreaCost = this[AddedArea],
                MaxAddedArea = Fraction(Role.MaxAddedArea),
                MoveCost = Sum(Role.MoveCost),
                RemovalCost = Sum(Role.RemovalCost) ?? 0,
            },
            Economics = WithLifetime(plant.Economics),
        };
        NoteLocations(plant);
        return plant with
        {
            Limits = plant.Limits with
            {
                Investment = Budget(plant.Economics),
                Co2 = import.Setting(Role.Co2Cap)?.Value,
            },
            Economics = plant.Economics with { Co2Price = import.Setting(Role.Co2Price)?.Value, Currency = Currency() },
        };
    }

    /// <summary>That of a heat pump or a tank, on its kW or kWh; null if the row has none.</summary>
    public CostLaw? CapacityLaw(StreamRow row)
    {
        (Column?, Row?) Find(Role role) => (row.ColumnOf(role == Role.Coefficient ? Role.CapacityCost : role), row.Row);
        if (LawAt("", Find) is not var (law, _))
            return null;
        var (column, isPump) = (row.ColumnOf(Role.CapacityCost)!, row.Block.Kind == BlockKind.HeatPumps);
        var usual = Unit.Parse(isPump ? "kW" : "kWh")!;
        if (import.Values.UnitTextOf(column)?.Split('/') is not [_, var text, ..]
            || Unit.Parse(text) is not { Dimension.Energy: not 0 } size)
            return law;
        if (size.Dimension != usual.Dimension)
            log.Fault(column.UnitCell, isPump ? "A heat pump costs by the heat that it delivers. Give this per kW."
                : "A tank costs by the heat that it holds. Give this per kWh.");

        // The coefficient was converted as if the cost were linear in the capacity.
        return law with
        {
            Coefficient = CellValues.Tidy(law.Coefficient * Math.Pow(size.Factor / usual.Factor, 1 - law.Exponent)),
        };
    }

    /// <summary>What holds for a law that does not say: the settings, and the type of the exchangers' law.</summary>
    private Construction UsualConstruction(CaseUse use)
    {
        var usual = default(Construction);
        foreach (var block in import.Of(BlockKind.Setting))
        {
            var own = Construction.In(import, block, block.Rows[0].Row);
            if (own.Or(usual) != usual.Or(own))
                log.Fault(block.Header.First, $"The {block.Columns[0].Role.Meaning()} is given twice. Keep one.");
            usual = usual.Or(own);
        }
        if ((import.Options.ExchangerType ?? usual.Type) is { } stated)
            return usual with { Type = stated };

        var type = constructions.GetValueOrDefault(Exchanger).Type;
        if (use == CaseUse.Targets || this[Exchanger] is null)
            return usual with { Type = type };
        var remedy = new Remedy("--exchanger-type");
        if (type is null && import.Of(BlockKind.Costs).FirstOrDefault(block => block[Role.ExchangerType] is not null)
            is { Rows: [var (first, _), ..] } table
            && first[table[Role.ExchangerType]!.Position] is { IsEmpty: true } cell)
            log.Fault(cell, "Choose the type of the exchangers, since it changes their area and cost. Write "
                + $"\"shell-and-tube\" or \"counter-current\", or give {remedy.Flag}.", remedy);
        else if (type is null)
            log.Assume("Exchangers whose cost names no type are counter-current.",
                $"For 1-2 shells in series, add a column \"type\" to the costs, or give {remedy.Flag} shell-and-tube.");
        else if (matchCosts.Exists(own => own.Built.Type is null) || ((string[])[Heater, Cooler])
            .Any(field => this[field] is not null && constructions.GetValueOrDefault(field).Type is null))
            log.Assume($"Costs that name no type are of {Words.Of(type.Value)} units, as that of exchangers is.");
        return usual with { Type = type };
    }

    private void NoteLocations(Case plant)
    {
        var places = plant.Streams.Select(stream => (stream.Name, stream.Location))
            .Concat(plant.Utilities.Select(utility => (utility.Name, utility.Location)))
            .ToLookup(side => side.Location is not null, side => side.Name);
        if (plant.PipeCost > 0 && places[false].Any())
            log.Assume($"Pipes to {Words.List(places[false])} cost nothing, for want of a location.",
                "The columns \"X [m]\" and \"Y [m]\" give it.");
        else if (places[true].Any() && import.Setting(Role.PipeCost) is null)
            log.Assume("There is no cost of pipes, so the locations change nothing.",
                "A row \"Pipe cost\" gives that of a metre.");
    }

    private double? Budget(Economics economics)
    {
        if (import.Setting(Role.Budget) is not { } budget)
            return null;
        if (economics.Years is not null)
            return budget.Value;
        log.Fault(budget.Cell, "A budget needs installed costs, and these are for a year. Write them as installed "
            + "costs, and add a row \"Lifetime\" or give --years.", new("--years"));
        return null;
    }

    private void AddLaw(Case plant, Block block, Row row)
    {
        var (hot, cold) =
            (Sides.Named(import, plant, block, row, Side.Hot), Sides.Named(import, plant, block, row, Side.Cold));
        var texts = block.Columns.Where(column => column.Role is not (Role.Hot or Role.Cold or Role.ExchangerType)
                && !column.Role.IsNumber() && (Heading.Of(column.Header.Text)?.Role is Role.Number
                    || !block.CellsOf(column).Any(cell => cell.IsNumeric)))
            .ToLookup(column => Heading.Of(column.Header.Text)?.Role == Role.Ignore, column => column.Take(row));
        var label = string.Join(' ', texts.SelectMany(same => same));
        // A note may mention any type, as that from which a price was scaled.
        var built = Construction.In(import, block, row, string.Join(' ', texts[false]));
        if (hot is not null || cold is not null)
        {
            if (LawAt("", role => (block[role], row)) is var (law, _))
                matchCosts.Add((new(hot, cold, law), built));
            return;
        }
        var field = Vocabulary.Mentions(label, "heater heating hotutility") ? Heater
            : Vocabulary.Mentions(label, "cooler cooling coldutility") ? Cooler
            : Vocabulary.Mentions(label, "added additional enlarg") ? AddedArea
            : Exchanger;
        Add(field, role => (block[role], row));
        var earlier = constructions.GetValueOrDefault(field);
        if ((constructions[field] = earlier.Or(built)) != built.Or(earlier))
            log.Fault(row.First, "An earlier row has another type or size for the same kind of unit. Keep one.");
    }

    private void Add(string field, Func<Role, (Column? Column, Row? Row)> find)
    {
        if (LawAt(field, find) is var (law, cell) && !laws.TryAdd(field, (law, cell)) && laws[field].Law != law)
            log.Fault(cell, $"This cost differs from the one at {laws[field].Cell.Address} for the same kind of unit. "
                + $"Keep one{OrFlag(field)}.", RemedyFor(field));
    }

    /// <param name="find">The column and row of each of the law's three numbers, where there are such.</param>
    private (CostLaw Law, Cell Cell)? LawAt(string field, Func<Role, (Column? Column, Row? Row)> find)
    {
        var places = new[] { Role.Fixed, Role.Coefficient, Role.Exponent }.Select(find)
            .Where(place => place.Row is not null && place.Column?.CellIn(place.Row) is not null)
            .Select(place => (Column: place.Column!, Row: place.Row!)).ToList();
        if (places.Count == 0 || import.Options.Costs.ContainsKey(field))
        {
            places.ForEach(place => place.Column.Take(place.Row));
            return null;
        }
        var numbers = places.ConvertAll(place => import.Values.Measure(place.Column, place.Row) is var (value, unit)
            ? new Setting(value!.Value, unit, place.Column, place.Row[place.Column.Position])
            : null!);
        if (numbers is not [var charge, var coefficient, { Value: var exponent }])
        {
            log.Fault(numbers[0].Cell, "A cost needs a fixed part, a coefficient and an exponent. "
                + $"Fill in all three{OrFlag(field)}.", RemedyFor(field));
            return null;
        }
        sums.AddRange(charge, coefficient);

        // The coefficient was converted as if the cost were linear in the area.
        var perArea =
            import.Values.UnitTextOf(coefficient.Column!)?.Contains("ft", StringComparison.OrdinalIgnoreCase) == true
            ? CellValues.Tidy(coefficient.Value * Math.Pow(Unit.SquareFoot, 1 - exponent))
            : coefficient.Value;
        return (new(charge.Value, perArea, exponent), charge.Cell!);
    }

    private static Remedy? RemedyFor(string field) =>
        field is Exchanger or Heater or Cooler ? new("--" + field.Replace("Cost", "-cost")) : null;

    private static string OrFlag(string field) => RemedyFor(field) is { } remedy ? $", or give {remedy.Flag}" : "";

    private double? Sum(Role role)
    {
        var setting = import.Setting(role);
        sums.AddRange(setting is null ? [] : [setting]);
        return setting?.Value;
    }

    /// <summary>A share is often written in per cent without saying so, and none of these is as large as 1.</summary>
    private double? Fraction(Role role)
    {
        if (import.Setting(role) is not { } setting)
            return null;
        if (setting is not { Value: >= 1, Column.Heading.UnitText: null, Cell: { } cell } || cell.Text.EndsWith('%'))
            return setting.Value;
        log.Assume($"The {role.Meaning()} at {cell.Address} is in per cent.");
        return CellValues.Tidy(setting.Value / 100);
    }

    /// <summary>A lifetime makes every cost an installed one, so it must not meet any that is yearly already.</summary>
    private Economics WithLifetime(Economics economics)
    {
        var (interest, years) = (Fraction(Role.Interest), import.Setting(Role.Years)?.Value);
        if (years is null && import.Setting(Role.Annuity) is { } annuity)
            (interest, years) = (null, CellValues.Tidy(1 / annuity.Value));

        static bool Says(Setting sum, string words) => Vocabulary.Mentions(sum.Column!.Header.Text, words);
        var yearly = sums.FindAll(sum => sum.Unit?.Dimension.Year == -1 || Says(sum, "annual yearly"));
        var others = sums.FindAll(sum => sum.Value != 0 && sum.Unit is not null && !yearly.Contains(sum));
        var hasYearlyFlag = import.Options.Costs.Count > 0 && !import.Options.Settings.ContainsKey(Role.Years);
        if ((years ?? interest) is not null && (yearly.Count > 0 || hasYearlyFlag))
        {
            if (others.Find(sum => import.Values.UnitTextOf(sum.Column!) is not null) is { } installed)
                log.Fault(installed.Cell, "With a lifetime this is an installed cost, but "
                    + (yearly is [var first, ..]
                        ? $"the one at {first.Cell!.Address} is for a year. Write all costs in one way."
                        : "a flag gives a cost for a year. If that is installed too, give --years."));
            log.Assume("The costs are for a year already, so the interest and the lifetime are not used.",
                yearly.Count == 0 ? "If the flags' costs are installed ones, give --years." : null);
            return economics;
        }
        if (years is null && (interest > 0 || others.Exists(sum => Says(sum, "install invest purchas"))))
            log.Fault(
                others.FirstOrDefault()?.Cell, "Installed costs need the years over which they are paid off. Add a "
                + "row \"Lifetime\", or give --years.", new("--years"));
        else if (years is null && others.Count > 0)
            log.Assume("The costs of exchangers are for one year.",
                "If they are installed costs, give --years and --interest.");
        else if (years is not null && interest is null)
            log.Assume($"A year bears 1/{Words.Number(years.Value)} of an installed cost, with no further interest.",
                "If not, give --years and --interest.");
        return years is null ? economics : economics with { Interest = interest, Years = years };
    }

    private string? Currency()
    {
        var found = import.Values.Currencies;
        if (found.Count > 1)
            log.Assume($"The tables name {Words.List(found)}, which all count as one currency.");
        var stated = import.Text(Role.Currency);
        return import.Options.Currency ?? stated ?? found.FirstOrDefault();
    }
}
