using System.Text;
using System.Text.RegularExpressions;

namespace Hen.Tables.Columns;

/// <summary>The kinds of table in which a word has a meaning of its own.</summary>
internal enum Scope { Streams, Settings, Exchangers, Lists, Offers }

/// <summary>
/// The words of tables. A heading is one or more of a role's own words, run together with any of those that may stand
/// beside them. The first role that fits is meant.
/// </summary>
internal static partial class Vocabulary
{
    private const int MostWords = 6;
    private const string Anywhere = "stream utility spec value nominal ";
    private const string Degrees = Anywhere + "t temp temperature temperture temperatur temperatura de";
    private const string OfCost = "cost costs hx unit exchanger area annual capital installed investment ";
    private const string Difference = "dt δt deltat t temp temperature difference delta approach min stream ";
    private const string OfSide = " t temp temperature side stream measured";
    private const string Place = "order position sequence ";
    private const string Most = "max maximum highest", Least = "min minimum lowest least";
    private const string Reached = "t temp temperature outlet return allowable allowed permitted";
    private const string OfLimit = Anywhere + Reached + " limit out";
    private const string Dirt = "fouling rf", OfDirt = "factor resistance allowance coefficient side design";
    private const string Exchanger = "exchanger hx hex";
    private const string Power = "electricity power grid strom", Carbon = "co2 co2e carbon emission emissions";
    private const string Low = "evaporator evaporating evaporation evap cold", OfEnd = "t temp temperature end range";
    private const string High = "condenser condensing condensation cond hot", OfOffer = "tank pump heatpump ";

    private static readonly (Scope Scope, Role Role, string[] Own, string[] Beside)[] Headings =
    [
        .. In(Scope.Streams,
            (Role.Name, "name tag label nom nombre bezeichnung", Anywhere),
            (Role.Stream, "stream streams utility utilities strom corriente corrente", "process hot cold"),
            (Role.Description, "description service", Anywhere),
            (Role.Number, "id number no nr", Anywhere),
            (Role.Kind, "type kind designation hotcold hotorcold hc category class typ tipo", Anywhere),
            (Role.Zone, "zone plant area section subsystem process unit site location department", "name"),
            (Role.Segment, "segment seg piece", "no nr number id"),
            (Role.Soft, "soft ventable optional", Anywhere + "is target"),
            (Role.Period, "period time date timestamp hour day week month quarter season mode scenario case campaign "
                + "oc zeit datum zeitstempel", "name operating operation id no utc local"),
            (Role.Weight, "weight hours days duration share fraction probability runtime betriebsstunden",
                "period operating operation running annual time per a year week day of h oc"),
            (Role.Forbidden, "forbidden", "match matches with"),
            (Role.Distribution, "distribution verteilung", "probability type"),
            (Role.Supply, "supply inlet in ts ti tsup source start initial t1 from entry ein eintritt entrada entree",
                Degrees),
            (Role.Target, "target outlet out tt to tf ttar ttgt end final return t2 exit aus austritt salida sortie",
                Degrees),
            (Role.Start, "start begin begins starts from on beginn von schedule window", "t time hour at"),
            (Role.End, "end stop ends stops finish until to off ende bis", "t time hour at"),
            (Role.Cp, "cp fcp mcp wcp mdotcp ṁcp heatcapacity capacityrate capacityflow",
                Anywhere + "flow rate flowrate"),
            (Role.MassFlow, "massflow flow flowrate m mdot ṁ f massrate massenstrom caudal debit throughput durchsatz",
                Anywhere + "rate mass molar mole"),
            (Role.VolumeFlow, "volume volumetric vdot volumenstrom", Anywhere + "flow rate"),
            (Role.SpecificHeat, "specificheat specheat specificcp molarheat molarcp", Anywhere + "capacity cp"),
            (Role.Density, "density rho ρ dichte", Anywhere),
            (Role.Duty, "duty q qdot load enthalpy dh deltah δh heatflow leistung",
                Anywhere + "heat change rate"),
            (Role.Factor, "active enabled include included inuse running onoff flowfactor loadfactor turndown", "is"),
            (Role.Latent, "latent hvap hfg hv lv dhv δhv dhvap δhvap vaporisation vaporization evaporation "
                + "condensation verdampfungswarme verdampfungsenthalpie", "heat enthalpy of specific duty load"),
            (Role.Enthalpy, "specificenthalpy", "change"),
            (Role.EnthalpyIn, "enthalpyin inletenthalpy supplyenthalpy hin hinlet", "specific let"),
            (Role.EnthalpyOut, "enthalpyout outletenthalpy targetenthalpy hout houtlet", "specific let"),
            (Role.Energy, "energy", "heat per batch"),
            (Role.Saturation, "sat saturation boiling condensing condensation evaporation dew phasechange",
                Degrees + " point"),
            (Role.H, "h htc film heattransfer alpha α", Anywhere + "coefficient coeff coef"),
            (Role.Fouling, Dirt + " dirt verschmutzung", Anywhere + OfDirt + " total overall measured"),
            (Role.MaxDuty, "capacity " + Pairs("available limit", "duty load heat power"), Anywhere + Most),
            (Role.MaxTemperature, Pairs(Most, Reached), OfLimit),
            (Role.MinTemperature, Pairs(Least, Reached), OfLimit),
            (Role.Limit, "limit tlim grenztemperatur", OfLimit),
            (Role.FlowExponent, Pairs("flow h htc film re reynolds", "exponent exp"), "flow of h"),
            (Role.Efficiency, "efficiency eff eta η cop wirkungsgrad rendement", Anywhere + "thermal furnace boiler"),
            (Role.X, "x east easting", "location position coordinate coord"),
            (Role.Y, "y north northing", "location position coordinate coord"),
            (Role.Price, "price cost costs tariff preis", Anywhere + "unit energy"),
            (Role.Contribution, "cont contr contrib contribution tshift temperatureshift min2", Difference),
            (Role.Co2, "co2 co2e emission emissions carbon", Anywhere + "factor intensity specific"),
            (Role.Fixed, "fixed hxunitcost", OfCost + "charge"),
            (Role.Exponent, "exponent exp", OfCost + "a"),
            (Role.Coefficient, "coefficient coeff coef areacost", OfCost),
            (Role.MinApproach, "dtmin δtmin deltatmin minapproach minimumapproach emat hrat", "temperature difference"),
            (Role.Ignore, "note notes comment comments remark remarks reference ref fluid medium pressure viscosity "
                + "conductivity drawing equipment color colour setting settings parameter", Anywhere + "in out")),
        .. In(Scope.Settings,
            (Role.Fixed, "fixed hxunitcost", OfCost + "charge"),
            (Role.Exponent, "exponent exp", OfCost + "a"),
            (Role.Coefficient, "coefficient coeff coef areacost perm2 perarea", OfCost),
            (Role.MinApproach, "dtmin δtmin deltatmin tmin approach emat hrat mintemperaturedifference "
                + "minimumtemperaturedifference mindt minimumdt minimumδt", Difference + "minimum global"),
            (Role.Stages, "stages", "number of"),
            (Role.HoursPerYear, "hours operatingtime runtime betriebsstunden",
                "operating operation running run annual yearly plant per a year of"),
            (Role.Interest, "interest discount wacc rateofreturn zins zinssatz", "rate annual of"),
            (Role.Years, "years life lifetime lifespan amortisation amortization depreciation horizon nutzungsdauer",
                "plant project equipment economic service period time number of"),
            (Role.Annuity, "annuity annualisation annualization annualising annualizing capitalrecovery crf", "factor"),
            (Role.SplitCost, "splitcost costofasplit", "stream"),
            (Role.AreaMargin, "areamargin overdesign", "design"),
            (Role.MoveCost, "move moving repiping relocation", "cost of"),
            (Role.RemovalCost, "removal", "cost of"),
            (Role.MaxAddedArea, "addedarea", "max maximum most"),
            (Role.Currency, "currency", ""),
            (Role.PipeCost, "pipe pipes piping pipework pipeline", "cost costs price of"),
            (Role.Budget, "budget " + Pairs(Most + " limit available", "investment capex capital"),
                Most + " investment capex capital total project limit"),
            (Role.PowerPrice, Pairs(Power, "price cost tariff preis") + " priceofpower priceofelectricity", "electric"),
            (Role.PowerCo2, Pairs(Power, Carbon) + " co2ofpower co2ofelectricity", "factor intensity emission"),
            (Role.Co2Price, Pairs(Carbon, "price cost tax preis") + " priceofco2", ""),
            (Role.Co2Cap, Pairs(Carbon, Most + " cap limit budget"), "annual yearly emissions"),
            (Role.Structure, "structure", "network"),
            (Role.TemperatureUnit, "temperatureunit temperatureunits", "")),
        .. OfShells(Scope.Settings),
        .. OfShells(Scope.Exchangers),
        .. In(Scope.Exchangers,
            (Role.Name, "exchanger unit hx hex equipment item match", "heat name tag no id existing"),
            (Role.Hot, "hot", "side stream utility fluid name or"),
            (Role.Cold, "cold", "side stream utility fluid name or"),
            (Role.Order, Place + "stage", "no"),
            (Role.HotOrder, "hot", Place + "on in along side stream"),
            (Role.ColdOrder, "cold", Place + "on in along side stream"),
            (Role.HotIn, "hot th thi", "in inlet supply" + OfSide),
            (Role.HotOut, "hot th tho", "out outlet target" + OfSide),
            (Role.ColdIn, "cold tc tci", "in inlet supply" + OfSide),
            (Role.ColdOut, "cold tc tco", "out outlet target" + OfSide),
            (Role.Area, "area a surface", "installed existing heattransfer total"),
            (Role.U, "u overall", "measured service actual value heattransfer coefficient htc"),
            (Role.Ua, "ua ka conductance", "measured service actual value overall thermal"),
            (Role.Shells, "shells series nshell", "in n no number of shell units count"),
            (Role.ParallelShells, "parallel", "in n no number of shell shells units count"),
            (Role.ShellArea, Pairs("shell pershell", "area surface"), "installed heattransfer"),
            (Role.TubePasses, "passes tubepass", "tube side n no number of pershell"),
            (Role.ShellFouling, Pairs("shell shellside hot hotside outside", Dirt), OfDirt),
            (Role.TubeFouling, Pairs("tube tubeside cold coldside inside", Dirt), OfDirt),
            (Role.Locked, "locked lock frozen asis donotmodify donottouch", "is keep leave"),
            (Role.Duty, "duty q load", "measured actual current today heat")),
        .. In(Scope.Lists,
            (Role.Name, "tag point sensor signal item", "name id"),
            (Role.Parameter, "parameter variable quantity property attribute role", "uncertain"),
            (Role.Value, "value reading val wert average avg", ""),
            (Role.Quality, "quality status good", ""),
            (Role.Unit, "unit units uom engunits percent", "of measure"),
            (Role.Ignore, "nominal", "value")),
        .. In(Scope.Offers,
            (Role.Name, "heatpump warmepumpe tank loop storage speicher", "name heat or s"),
            (Role.Low, Low, OfEnd),
            (Role.LowMin, Low, $"{OfEnd} {Least} from"),
            (Role.LowMax, Low, $"{OfEnd} {Most} to"),
            (Role.High, High, OfEnd),
            (Role.HighMin, High, $"{OfEnd} {Least} from"),
            (Role.HighMax, High, $"{OfEnd} {Most} to"),
            (Role.Cop, "cop", "heating"),
            (Role.Carnot, "carnot gutegrad", "fraction efficiency factor of"),
            (Role.MaxCapacity, Pairs(Most + " largest", "capacity size"), OfOffer),
            (Role.Capacity, Pairs("existing installed today", "capacity size"), OfOffer),
            (Role.Fixed, "fixed", OfOffer + OfCost),
            (Role.Exponent, "exponent exp", OfOffer + OfCost),
            (Role.CapacityCost, "coefficient coeff coef", OfOffer + OfCost + "capacity")),
    ];

    /// <summary>These words alone head a table of ranges, and beside a value's own words, that value's range.</summary>
    public static readonly (Role Role, string[] Words)[] Ranges =
    [
        (Role.Distribution, Split("distribution")),
        (Role.Sigma, Split("standarddeviation stddeviation stddev stdev std sigma σ")),
        (Role.Spread, Split("plusminus range uncertainty tolerance deviation variation spread")),
        (Role.Minus, Split("minus down below")),
        (Role.Plus, Split("plus up above")),
        (Role.Least, Split("minimum min lowest lower low")),
        (Role.Most, Split("maximum max highest upper high")),
    ];

    private static readonly string[] Hot = Split("h hot hs condensing condenser source warm heiss chaud caliente");

    private static readonly string[] Cold = Split("c cold cs boiling reboiler evaporating sink kalt froid fria frio");

    private static readonly string[] Both = Split("both hotcold coldhot hotandcold hc hucu useraise usedandraised");
    private static readonly string[] Raised = Split("raised raising generation generated steamraising steamgeneration");
    private static readonly string[] Yes = Split("yes y true on x ✓ ja oui si soft running locked");
    private static readonly string[] No = Split("no n false off nein non hard stopped unlocked");

    /// <summary>The letters and digits of a text, in lower case and without accents.</summary>
    public static string Plain(string text) => Spelling.Plain(new StringBuilder(text)
        .Replace('∆', 'δ').Replace('Δ', 'δ').Replace('₂', '2').Replace("#", "no").Replace("ß", "ss")
        .Replace('²', '2').Replace('é', 'e').Replace('í', 'i').Replace('ä', 'a').ToString());

    public static Role? RoleOf(string plain, Scope scope)
    {
        foreach (var (within, role, own, beside) in Headings)
        {
            if (within == scope && Spells(plain, own, beside, MostWords))
                return role;
        }
        return scope is Scope.Exchangers or Scope.Lists or Scope.Offers ? RoleOf(plain, Scope.Streams) : null;
    }

    /// <summary>Reads "H", "cold stream", "HU", "Hot utilities" and the like; null for any other text.</summary>
    public static RowKind? KindIn(string text)
    {
        var word = Plain(text);
        bool Takes(params string[] parts) =>
            word != (word = parts.Aggregate(word, (rest, part) => rest.Replace(part, "")));
        var (isUtility, isProcess, isSoft) = (Takes("utilities", "utility"), Takes("process"), Takes("soft"));
        isProcess |= Takes("streams", "stream") && !isUtility;
        var kind = new RowKind(null, isUtility, isProcess && !isUtility, isSoft);
        return word is "hu" or "cu" ? kind with { Side = word == "hu" ? Side.Hot : Side.Cold, IsUtility = true }
            : Hot.Contains(word) || (isUtility && word == "heating") ? kind with { Side = Side.Hot }
            : Cold.Contains(word) || (isUtility && word == "cooling") ? kind with { Side = Side.Cold }
            : Both.Contains(word) ? kind with { IsUtility = true, IsBoth = true }
            : Raised.Contains(word) ? kind with { Side = Side.Cold, IsUtility = true }
            : word is "" or "data" && kind != default ? kind
            : null;
    }

    /// <summary>Reads "shell and tube", "S&amp;T", "plate" and the like; null for any other text.</summary>
    public static ExchangerType? TypeIn(string? text) => text is null ? null
        : CounterCurrent().IsMatch(text) ? ExchangerType.CounterCurrent
        : ShellAndTube().IsMatch(text) ? ExchangerType.ShellAndTube
        : null;

    /// <summary>Whether a text says what a unit is for, as "cooler" does.</summary>
    public static bool IsService(string text) => Mentions(
        text, Exchanger + " process recovery heater heating furnace cooler cooling utility added additional enlarg");

    public static bool? YesOrNo(string text) =>
        Yes.Contains(text, StringComparer.OrdinalIgnoreCase) ? true
        : No.Contains(text, StringComparer.OrdinalIgnoreCase) ? false
        : null;

    public static Distribution? DistributionIn(string text) => Plain(text).Replace("distribution", "") switch
    {
        "uniform" or "rectangular" or "even" or "gleich" => Distribution.Uniform,
        "normal" or "gauss" or "gaussian" => Distribution.Normal,
        _ => null,
    };

    public static bool IsMonth(string text) => Month().IsMatch(text);

    public static bool IsSeason(string text) => Season().IsMatch(text) || IsMonth(text);

    /// <summary>Whether a word beside a value's heading is a period, as "winter" is and "liquid" is not.</summary>
    public static bool IsPeriod(string text) => IsSeason(text) || NumberedPeriod().IsMatch(text);

    /// <summary>Whether a historian's word for the quality of a reading lets it be used.</summary>
    public static bool IsGood(string quality) =>
        quality.StartsWith("good", StringComparison.OrdinalIgnoreCase) || YesOrNo(quality) == true
        || Plain(quality) is "ok" or "valid" or "normal";

    /// <summary>Whether a text holds any of these words, whatever its spaces and letter case.</summary>
    public static bool Mentions(string? text, string words) => Split(words).Any(Plain(text ?? "").Contains);

    private static bool Spells(ReadOnlySpan<char> rest, string[] own, string[] beside, int left, bool hasOwn = false)
    {
        if (rest.IsEmpty || left == 0)
            return rest.IsEmpty && hasOwn;
        for (var i = 0; i < own.Length + beside.Length; i++)
        {
            var word = i < own.Length ? own[i] : beside[i - own.Length];
            if (rest.StartsWith(word) && Spells(rest[word.Length..], own, beside, left - 1, hasOwn || i < own.Length))
                return true;
        }
        return false;
    }

    private static IEnumerable<(Scope, Role, string[], string[])> In(
        Scope scope, params (Role Role, string Own, string Beside)[] entries) =>
        entries.Select(entry => (scope, entry.Role, Split(entry.Own), Split(entry.Beside)));

    /// <summary>The words of a cost law's shells, which may be a setting or stand beside a match.</summary>
    private static IEnumerable<(Scope, Role, string[], string[])> OfShells(Scope scope) => In(scope,
        (Role.MaxArea, Pairs(Most + " largest", "area size shell unit"), "area size per of one shell unit"),
        (Role.MinCorrection, Pairs(Least, "f ft correction lmtd"), "f ft lmtd correction factor"),
        (Role.ExchangerType, "construction bauart " + Pairs(Exchanger, "type typeof"), "heat new type"));

    /// <summary>Words that mean something only together, in either order.</summary>
    private static string Pairs(string some, string others) =>
        string.Join(' ', Split(some).SelectMany(_ => Split(others), (one, other) => $"{one}{other} {other}{one}"));

    private static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(
        @"^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Month();

    [GeneratedRegex("^(summer|winter|spring|autumn|fall|day|night|weekdays?|weekends?|peak|off.?peak|sor|eor)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Season();

    [GeneratedRegex(@"^((p|q|oc)? ?[0-9]+|(period|case|mode|scenario) ?\w+)$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedPeriod();

    [GeneratedRegex(@"counter|gegenstrom|plate|\bphe\b|double.?pipe|hairpin|spiral", RegexOptions.IgnoreCase)]
    private static partial Regex CounterCurrent();

    [GeneratedRegex(@"shell\W*(and|n)?\W*tube|\b(s ?& ?t|sthe|1-2)\b|multi.?pass|rohrbündel", RegexOptions.IgnoreCase)]
    private static partial Regex ShellAndTube();
}

/// <summary>What a table says that a row is.</summary>
/// <param name="IsProcess">Whether it is said not to be a utility.</param>
/// <param name="IsBoth">Whether it is a utility that may be used or raised.</param>
internal readonly record struct RowKind(Side? Side, bool IsUtility, bool IsProcess, bool IsSoft, bool IsBoth = false)
{
    /// <summary>This, with whatever it leaves open taken from another.</summary>
    public RowKind Or(RowKind? other) => other is not { } next ? this : new(
        Side ?? next.Side, IsUtility || next.IsUtility, IsProcess || next.IsProcess, IsSoft || next.IsSoft,
        IsBoth || next.IsBoth);
}
