namespace Hen.Tables.Columns;

/// <summary>What a column, or a row of a name and a value, holds. The order matters to <see cref="Roles"/>.</summary>
internal enum Role
{
    /// <summary>Not understood, and so reported.</summary>
    Unknown,

    /// <summary>Left out by a flag, or known to change nothing.</summary>
    Ignore,

    // In order of preference as a stream's name.
    Name, Stream, Description, Number,

    Kind, Zone, Segment, Soft, Locked, Forbidden, Period, Parameter, Distribution, Unit, Quality, Hot, Cold,
    Days, Weight, Start, End, Value,

    // What may differ from period to period.
    Supply, Target, Cp, MassFlow, VolumeFlow, Duty, Factor, SpecificHeat, Density, Latent, Enthalpy, EnthalpyIn,
    EnthalpyOut, Saturation, H, Fouling, Price, Co2, MaxDuty,

    Energy, Contribution, Limit, MaxTemperature, MinTemperature, FlowExponent, Efficiency, X, Y,
    Minus, Plus, Spread, Least, Most, Sigma,
    Fixed, Coefficient, Exponent, MaxArea, MinCorrection,
    Order, HotOrder, ColdOrder, Area, U, Ua, HotIn, HotOut, ColdIn, ColdOut,
    Shells, ParallelShells, ShellArea, TubePasses, ShellFouling, TubeFouling,

    // Of a heat pump or a loop.
    Low, LowMin, LowMax, High, HighMin, HighMax, Cop, Carnot, MaxCapacity, Capacity, CapacityCost,

    // Of the whole case.
    MinApproach, Stages, HoursPerYear, Interest, Years, Annuity, SplitCost, AreaMargin, MoveCost, RemovalCost,
    MaxAddedArea, PipeCost, Budget, PowerPrice, PowerCo2, Co2Price, Co2Cap,
    Currency, Structure, TemperatureUnit, ExchangerType,
}

internal static class Roles
{
    /// <summary>
    /// What messages call a role, and a unit for each dimension that it may have. Values are converted to these, and
    /// the first is the usual one.
    /// </summary>
    private static readonly Dictionary<Role, (string? Meaning, string Units)> Facts = new()
    {
        [Role.Unknown] = ("not understood", ""),
        [Role.Ignore] = ("not used", ""),
        [Role.Kind] = ("hot or cold, stream or utility", ""),
        [Role.Forbidden] = ("forbidden matches", ""),
        [Role.Hot] = ("hot side", ""),
        [Role.Cold] = ("cold side", ""),
        [Role.Days] = ("days of the week", ""),
        [Role.Weight] = ("weight of the period", ""),
        [Role.Start] = ("start time", "h"),
        [Role.End] = ("end time", "h"),
        [Role.Supply] = ("supply temperature", "K"),
        [Role.Target] = ("target temperature", "K"),
        [Role.Cp] = ("heat capacity flow", "kW/K"),
        [Role.MassFlow] = (null, "kg/s kmol/s"),
        [Role.VolumeFlow] = (null, "m3/s"),
        [Role.Duty] = (null, "kW"),
        [Role.Factor] = ("factor on the flow", "fraction"),
        [Role.SpecificHeat] = (null, "kJ/kg/K kJ/kmol/K"),
        [Role.Density] = (null, "kg/m3"),
        [Role.Latent] = ("latent heat", "kJ/kg kW kJ/kmol"),
        [Role.Enthalpy] = ("change of specific enthalpy", "kJ/kg kJ/kmol"),
        [Role.EnthalpyIn] = ("specific enthalpy at the supply", "kJ/kg kJ/kmol"),
        [Role.EnthalpyOut] = ("specific enthalpy at the target", "kJ/kg kJ/kmol"),
        [Role.Energy] = ("heat between start and end", "kWh"),
        [Role.Saturation] = ("saturation temperature", "K"),
        [Role.H] = ("film coefficient", "kW/m2/K"),
        [Role.Fouling] = ("fouling resistance", "m2K/kW"),
        [Role.Price] = ("utility price", "money/kW/year money/kW money/MWh"),
        [Role.Contribution] = ("contribution to the approach", "K"),
        [Role.Co2] = ("CO2 emission", "t/MWh"),
        [Role.MaxDuty] = ("maximum duty", "kW"),
        [Role.Limit] = ("temperature limit", "K"),
        [Role.MaxTemperature] = ("temperature limit of a cold side", "K"),
        [Role.MinTemperature] = ("temperature limit of a hot side", "K"),
        [Role.Efficiency] = (null, "fraction"),
        [Role.X] = ("x of the location", "m"),
        [Role.Y] = ("y of the location", "m"),
        [Role.Minus] = ("range downwards", ""),
        [Role.Plus] = ("range upwards", ""),
        [Role.Spread] = ("range either way", ""),
        [Role.Least] = ("least value", ""),
        [Role.Most] = ("largest value", ""),
        [Role.Sigma] = ("standard deviation", ""),
        [Role.Fixed] = ("fixed cost", "money money/year"),
        [Role.Coefficient] = ("cost coefficient of area", "money/m2 money/m2/year money money/year"),
        [Role.Exponent] = ("cost exponent", ""),
        [Role.MaxArea] = ("most area of one shell", "m2"),
        [Role.MinCorrection] = ("least correction factor F", "fraction"),
        [Role.HotOrder] = ("order on the hot side", ""),
        [Role.ColdOrder] = ("order on the cold side", ""),
        [Role.Area] = (null, "m2"),
        [Role.U] = ("overall coefficient", "kW/m2/K"),
        [Role.Ua] = ("overall coefficient times area", "kW/K"),
        [Role.HotIn] = ("hot inlet temperature", "K"),
        [Role.HotOut] = ("hot outlet temperature", "K"),
        [Role.ColdIn] = ("cold inlet temperature", "K"),
        [Role.ColdOut] = ("cold outlet temperature", "K"),
        [Role.Shells] = ("number of shells in series", ""),
        [Role.ParallelShells] = ("number of shells in parallel", ""),
        [Role.ShellArea] = ("area of one shell", "m2"),
        [Role.TubePasses] = ("number of tube passes", ""),
        [Role.ShellFouling] = ("fouling resistance of one side", "m2K/kW"),
        [Role.TubeFouling] = ("fouling resistance of the other side", "m2K/kW"),
        [Role.Low] = ("evaporator or cold temperature", "K"),
        [Role.LowMin] = ("lowest evaporator or cold temperature", "K"),
        [Role.LowMax] = ("highest evaporator or cold temperature", "K"),
        [Role.High] = ("condenser or hot temperature", "K"),
        [Role.HighMin] = ("lowest condenser or hot temperature", "K"),
        [Role.HighMax] = ("highest condenser or hot temperature", "K"),
        [Role.Cop] = ("COP", ""),
        [Role.Carnot] = ("part of Carnot's COP", "fraction"),
        [Role.MaxCapacity] = ("largest capacity", "kW kWh"),
        [Role.Capacity] = ("capacity today", "kW kWh"),
        [Role.CapacityCost] =
            ("cost coefficient of capacity", "money money/year money/kW money/kWh money/kW/year money/kWh/year"),
        [Role.MinApproach] = ("minimum approach", "K"),
        [Role.HoursPerYear] = ("hours of a year", "h/year h"),
        [Role.Interest] = (null, "fraction fraction/year"),
        [Role.Years] = ("lifetime", "year"),
        [Role.Annuity] = ("annualising factor", "fraction fraction/year"),
        [Role.SplitCost] = (null, "money money/year"),
        [Role.AreaMargin] = (null, "fraction"),
        [Role.MoveCost] = (null, "money money/year"),
        [Role.RemovalCost] = (null, "money money/year"),
        [Role.MaxAddedArea] = ("most area to add", "fraction"),
        [Role.PipeCost] = (null, "money/m money/m/year"),
        [Role.Budget] = (null, "money"),
        [Role.PowerPrice] = ("price of power", "money/MWh money/kW/year"),
        [Role.PowerCo2] = ("CO2 of power", "t/MWh"),
        [Role.Co2Price] = ("price of CO2", "money/t"),
        [Role.Co2Cap] = ("cap on CO2", "t/year t"),
    };

    private static readonly Unit[][] Units = [.. Enum.GetValues<Role>().Select(role =>
        UnitTexts(role).Select(text => Unit.Parse(text)!).ToArray())];

    private static readonly Role[] Measured =
        [Role.Cp, Role.Duty, Role.MassFlow, Role.VolumeFlow, Role.SpecificHeat, Role.Density, Role.Enthalpy, Role.H];

    public static int Count => Units.Length;

    /// <summary>How flags and messages spell a role.</summary>
    public static string Word(this Role role) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(role.ToString());

    /// <param name="word">As a flag or the case file spells it.</param>
    public static Role? Named(string word) => Enum.GetValues<Role>().Skip(1).Cast<Role?>()
        .FirstOrDefault(role => word.Replace("-", "").Equals($"{role}", StringComparison.OrdinalIgnoreCase));

    public static bool IsName(this Role role) => role is >= Role.Name and <= Role.Number;

    public static bool IsNumber(this Role role) => role is >= Role.Weight and < Role.Currency;

    /// <summary>Whether it is a value that a stream may have anew in every period.</summary>
    public static bool IsStreamValue(this Role role) => role is >= Role.Supply and <= Role.Fouling;

    /// <summary>Whether it is that, or one that only a utility has.</summary>
    public static bool IsPeriodValue(this Role role) => role is >= Role.Supply and <= Role.MaxDuty;

    /// <summary>Whether it says how much of a stream there is.</summary>
    public static bool IsFlow(this Role role) => role is >= Role.Cp and <= Role.Duty;

    public static bool IsRange(this Role role) => role is >= Role.Minus and <= Role.Sigma;

    /// <summary>Whether it is a value that may have a range.</summary>
    public static bool MayBeUncertain(this Role role) => role is Role.Supply or Role.H || role.IsFlow();

    public static bool IsLimit(this Role role) => role is >= Role.Limit and <= Role.MinTemperature;

    public static bool IsYesOrNo(this Role role) => role is Role.Soft or Role.Locked;

    /// <summary>Whether it is a temperature, and not a difference of two.</summary>
    public static bool IsTemperature(this Role role) =>
        role is Role.Supply or Role.Target or Role.Saturation or (>= Role.HotIn and <= Role.ColdOut) || role.IsLimit()
        || role.IsOfferTemperature();

    public static bool IsOfferTemperature(this Role role) => role is >= Role.Low and <= Role.HighMax;

    public static bool HasUnit(this Role role) => Units[(int)role].Length > 0;

    public static string Meaning(this Role role) =>
        role.IsName() ? "name" : Facts.GetValueOrDefault(role).Meaning ?? role.Word().Replace('-', ' ');

    public static string UsualUnit(this Role role) => UnitTexts(role)[0];

    /// <summary>The unit to which values of this dimension are converted; null if the role has no such.</summary>
    public static Unit? UnitLike(this Role role, Unit? unit)
    {
        foreach (var known in Units[(int)role])
        {
            if (known.Dimension == unit?.Dimension)
                return known;
        }
        return null;
    }

    /// <summary>The value of a stream that a unit measures, where it can be only one.</summary>
    public static Role? MeasuredBy(Unit? unit) =>
        Measured.Cast<Role?>().FirstOrDefault(role => role!.Value.Accepts(unit));

    public static bool Accepts(this Role role, Unit? unit) => role.UnitLike(unit) is not null;

    private static string[] UnitTexts(Role role) =>
        Facts.GetValueOrDefault(role).Units?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
}
