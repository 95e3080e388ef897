namespace Hen.Model.Files;

/// <summary>Turns JSON into a case, faulting its shape. <see cref="CaseRules"/> judges the values.</summary>
internal sealed class CaseReader(CaseUse use, bool limited = true)
{
    private const int MostMatches = (Limits.Streams + Limits.Utilities) * (Limits.Streams + Limits.Utilities);

    private readonly List<JsonFields> unweighted = [];
    private IReadOnlyDictionary<string, StreamOverride>? lastOverrides;

    private bool IsForDesign => use == CaseUse.Design;

    public Case Read(JsonFields file)
    {
        file.Allow(CaseSchema.Root);
        file.Text("$schema");
        if (file.Integer("formatVersion") is { } version and not 1)
            file.Fault("formatVersion", $"This release reads format 1, not {version}. Use a release that knows it.");
        file.Require("temperatureUnit", "\"K\" or \"C\"");
        file.Require("streams", "a list of the streams to be heated and cooled");
        if (IsForDesign)
        {
            file.Require("utilities", "a list of the hot and cold utilities, which may be empty");
            file.Require("exchangerCost", "an object with \"fixed\", \"coefficient\" and \"exponent\"");
        }

        var streams = file.List("streams", "Stream", Most(Limits.Streams), ReadStream);
        var named = streams.DistinctBy(stream => stream.Name).ToDictionary(stream => stream.Name);
        var periods = file.List("periods", "Period", Most(Limits.Periods), fields => ReadPeriod(fields, named));

        // Beside 3000 hours, a weight of 1 is hardly meant. Cases that earlier releases stored do leave it out.
        foreach (var period in limited && unweighted.Count < periods.Count ? unweighted : [])
            period.Require("weight", "other periods have one, such as their hours, so every period needs its own");
        var structure = file.Choice<NetworkStructure>("structure", "stagewise", "free");
        var economics = ReadEconomics(file.Object("economics", "\"economics\""));
        var plant = new Case
        {
            Name = file.Text("name"),
            Source = file.Text("source"),
            Assumptions = file.Texts("assumptions", Most(Limits.Assumptions)),
            // Celsius has the lower floor, so a missing unit brings no false faults about absolute zero.
            TemperatureUnit = file.Choice<TemperatureUnit>("temperatureUnit", "K", "C") ?? TemperatureUnit.C,
            MinApproach = file.Number("minApproach", "the least temperature difference in an exchanger, such as 10"),
            // Only earlier releases stored a case without its structure, and to them it was stage-wise.
            Structure = structure
                ?? (file.Has("stages") || !limited ? NetworkStructure.Stagewise : NetworkStructure.Free),
            Stages = file.Integer("stages") ?? Case.DefaultStages(streams),
            MeanTemperatureDifference = file.Choice<MeanKind>("meanTemperatureDifference", "log", "chen")
                ?? MeanKind.Log,
            Streams = streams,
            Utilities = file.List("utilities", "Utility", Most(Limits.Utilities), one => ReadUtility(one, economics)),
            HeatPumps = file.List("heatPumps", "Heat pump", Most(Limits.HeatPumps), one => OfferReader.Pump(one, use)),
            Loops = file.List("loops", "Loop", Most(Limits.Loops), one => OfferReader.Loop(one, use)),
            Electricity = ReadElectricity(file) ?? new(),
            ExchangerCost = ReadCost(file, "exchangerCost") ?? CostLaw.Free,
            HeaterCost = ReadCost(file, "heaterCost"),
            CoolerCost = ReadCost(file, "coolerCost"),
            MatchCosts = file.List("matchCosts", "Match cost", Most(MostMatches), ReadMatchCost),
            SplitCost = file.Number("splitCost") ?? 0,
            PipeCost = file.Number("pipeCost") ?? 0,
            AreaMargin = file.Number("areaMargin") ?? 0,
            Economics = economics,
            Forbidden = file.List("forbidden", "Forbidden match", Most(MostMatches), ReadForbidden),
            Required = file.List("required", "Required match", Most(MostMatches), ReadRequired),
            Limits = ReadLimits(file.Object("limits", "\"limits\"")),
            Existing = file.Object("existing", "The existing network") is { } existing
                ? NetworkReader.Read(existing, Limits.Stages)
                : null,
            Retrofit = ReadRetrofit(file.Object("retrofit", "\"retrofit\"")),
            Periods = periods.Count > 0 ? periods : [Period.Nominal],
            Uncertainty = file.List("uncertainty", "Range", Most(Limits.Ranges), one => ReadRange(one, named)),
        };
        var cause = plant.Existing is not null
            ? "existing"
            : ((string[])["heatPumps", "loops"]).FirstOrDefault(file.Has);
        if (structure == NetworkStructure.Stagewise && plant.NeedsFreeStructure)
            file.Fault("structure", $"A case with \"{cause ?? "segments"}\" is free, not \"stagewise\". Write "
                + "\"free\", or remove it.");
        return plant.NeedsFreeStructure ? plant with { Structure = NetworkStructure.Free } : plant;
    }

    private int Most(int limit) => limited ? limit : int.MaxValue;

    private ProcessStream ReadStream(JsonFields fields)
    {
        var name = fields.Named("Stream", "stream");
        var (supply, target, segments) = ReadCourse(fields, $"Stream {Words.Excerpt(name)}");
        if (supply == target)
            fields.Require("kind", "with its supply equal to its target, it condenses (\"hot\") or boils (\"cold\")");
        var kind = fields.Choice<Side>("kind", "hot", "cold") ?? (supply > target ? Side.Hot : Side.Cold);
        var stream = segments is null
            ? new(name, kind, supply, target, ReadFilm(fields), fields.Number("cp"), fields.Number("duty"))
            : new ProcessStream(name, kind, supply, target, fields.Number("h") ?? (IsForDesign ? null : 1));
        return stream with
        {
            Segments = segments,
            Soft = fields.Flag("soft") ?? false,
            Contribution = fields.Number("contribution"),
            Limit = fields.Number("limit"),
            Fouling = fields.Number("fouling") ?? 0,
            FlowExponent = fields.Number("flowExponent") ?? 0,
            Location = ReadLocation(fields),
        };
    }

    private (double Supply, double Target, List<Segment>? Segments) ReadCourse(JsonFields fields, string subject)
    {
        var segments = ReadSegments(fields, hasFilm: fields.Has("h"));
        foreach (var field in (string[])["target", "cp", "duty"])
        {
            if (segments is not null && fields.Has(field))
                fields.Fault(field, $"{subject} has \"segments\", which stand in place of its \"{field}\". Remove one "
                    + "or the other.");
        }
        var supply = fields.Number("supply", "the temperature at which it arrives");
        var target = segments is null
            ? fields.Number("target", "the temperature at which it leaves")
            : segments.LastOrDefault()?.To ?? double.NaN;
        return (supply, target, segments);
    }

    private static Location? ReadLocation(JsonFields fields) =>
        fields.Numbers("location", 2, "two numbers in metres, such as [120, 45]") is [var x, var y] ? new(x, y) : null;

    private List<Segment>? ReadSegments(JsonFields stream, bool hasFilm) => !stream.Has("segments")
        ? null
        : stream.List("segments", "Segment", Most(Limits.Segments), fields =>
        {
            fields.Allow("segment");
            if (!hasFilm && IsForDesign)
                fields.Require("h", "the film coefficient in kW/(m² K), here or for the whole stream");
            return new Segment(
                fields.Number("to", "the temperature at which it ends"), fields.Number("cp"), fields.Number("duty"),
                fields.Number("h"))
            {
                Fouling = fields.Number("fouling"),
            };
        });

    private Utility ReadUtility(JsonFields fields, Economics economics)
    {
        var name = fields.Named("Utility", "utility");
        var (supply, target, segments) = ReadCourse(fields, $"Utility {Words.Excerpt(name)}");
        fields.Require("kind", "\"hot\" or \"cold\"");
        var kind = fields.Choice<Side>("kind", "hot", "cold") ?? (supply >= target ? Side.Hot : Side.Cold);
        var price = ReadPrice(fields, $"Utility {Words.Excerpt(name)}", IsForDesign)
            ?? (IsForDesign ? double.NaN : 0);

        // Targets need no prices, and so no hours for them.
        if (!IsForDesign && price.IsPerMWh && economics.HoursPerYear is null)
            price = 0;
        var film = segments is null ? ReadFilm(fields) : fields.Number("h") ?? segments.Max(segment => segment.H) ?? 1;
        return new(name, kind, supply, target, film, price)
        {
            Segments = segments,
            Saturation = fields.Number("saturation"),
            MaxDuty = fields.Number("maxDuty"),
            Efficiency = fields.Number("efficiency") ?? 1,
            Limit = fields.Number("limit"),
            Fouling = fields.Number("fouling") ?? 0,
            Location = ReadLocation(fields),
            Co2 = fields.Number("co2"),
            Contribution = fields.Number("contribution"),
        };
    }

    private static UtilityPrice? ReadPrice(JsonFields fields, string subject, bool required)
    {
        var perMWh = fields.Number("pricePerMWh");
        if (perMWh is null && required)
            fields.Require("price", "money per kW and year, or else a \"pricePerMWh\"");
        else if (fields.Has("price") && fields.Has("pricePerMWh"))
            fields.Fault("pricePerMWh", $"{subject} has both \"price\" and \"pricePerMWh\". Keep one of them.");
        var yearly = fields.Number("price");
        return (perMWh ?? yearly) is { } amount ? new(amount, IsPerMWh: perMWh is not null) : null;
    }

    private Electricity? ReadElectricity(JsonFields parent)
    {
        if (parent.Object("electricity", "\"electricity\"") is not { } fields)
            return null;
        fields.Allow("electricity");
        var price = ReadPrice(fields, "\"electricity\"", required: false);
        return new(IsForDesign ? price : null, fields.Number("co2"));
    }

    private double ReadFilm(JsonFields fields) =>
        IsForDesign ? fields.Number("h", "the film coefficient in kW/(m² K)") : fields.Number("h") ?? 1;

    private static CostLaw? ReadCost(JsonFields file, string field)
    {
        if (file.Object(field, $"\"{field}\"") is not { } fields)
            return null;
        fields.Allow("cost");
        return ReadLaw(fields);
    }

    private static MatchCost ReadMatchCost(JsonFields fields)
    {
        fields.Allow("matchCost");
        return new(fields.Text("hot"), fields.Text("cold"), ReadLaw(fields));
    }

    private static CostLaw ReadLaw(JsonFields fields) => new(
        fields.Number("fixed", "the cost of an exchanger of no size, which may be 0"),
        fields.Number("coefficient", "the factor on area^exponent"),
        fields.Number("exponent", "the power of the area, such as 0.6 or 1"))
    {
        Type = NetworkReader.ReadType(fields) ?? ExchangerType.CounterCurrent,
        MaxArea = fields.Number("maxArea"),
        MinCorrection = fields.Number("minCorrection") ?? CostLaw.UsualMinCorrection,
    };

    private static Economics ReadEconomics(JsonFields? fields)
    {
        fields?.Allow("economics");
        return new()
        {
            Currency = fields?.Text("currency"),
            HoursPerYear = fields?.Number("hoursPerYear"),
            Interest = fields?.Number("interest"),
            Years = fields?.Number("years"),
            Co2Price = fields?.Number("co2Price"),
        };
    }

    private static ForbiddenMatch ReadForbidden(JsonFields fields)
    {
        fields.Allow("forbidden");
        return new(fields.Text("hot", "a hot stream or utility"), fields.Text("cold", "a cold stream or utility"));
    }

    private static RequiredMatch ReadRequired(JsonFields fields)
    {
        var (hot, cold) = ReadForbidden(fields);
        return new(hot, cold);
    }

    private static DesignLimits ReadLimits(JsonFields? fields)
    {
        fields?.Allow("limits");
        return new(fields?.Integer("units"), fields?.Integer("splits"), fields?.Integer("changes"))
        {
            Investment = fields?.Number("investment"),
            Co2 = fields?.Number("co2"),
        };
    }

    private static RetrofitTerms ReadRetrofit(JsonFields? fields)
    {
        fields?.Allow("retrofit");
        return fields is null ? new() : new()
        {
            AddedAreaCost = ReadCost(fields, "addedAreaCost"),
            MaxAddedArea = fields.Number("maxAddedArea"),
            MoveCost = fields.Number("moveCost"),
            RemovalCost = fields.Number("removalCost") ?? 0,
        };
    }

    private Period ReadPeriod(JsonFields fields, Dictionary<string, ProcessStream> streams)
    {
        fields.Tolerated = limited ? [] : [CaseWriter.Around, CaseWriter.Gains];
        var name = fields.Named("Period", "period");
        var overrides = ByName("streams", "Stream", (stream, change) =>
        {
            change.Tolerated = limited ? [] : [CaseWriter.KeepsFlowExponent];
            change.Allow("override");
            var hasFilm = change.Has("h")
                || streams.GetValueOrDefault(stream) is not { H: null, Segments: not null };
            return new StreamOverride(
                change.Number("supply"), change.Number("target"), change.Number("cp"), change.Number("duty"),
                change.Number("h"))
            {
                Flow = change.Number("flow"),
                Segments = ReadSegments(change, hasFilm),
                Fouling = change.Number("fouling"),
                KeepsFlowExponent = !limited && change.Has(CaseWriter.KeepsFlowExponent),
            };
        });
        lastOverrides = PackedOverrides.Of(overrides, lastOverrides);
        var hours = fields.Number("hours");
        if (!fields.Has("weight") && hours is null)
            unweighted.Add(fields);
        var period = new Period(name, fields.Number("weight") ?? hours ?? 1, lastOverrides)
        {
            Hours = hours,
            Electricity = ReadElectricity(fields),
            Around = limited ? null : fields.Text(CaseWriter.Around),
            Gains = !limited && fields.Object(CaseWriter.Gains, "The gains") is { } gains
                ? gains.Names.ToDictionary(tank => tank, tank => gains.Number(tank) ?? 0)
                : null,
        };
        if (!fields.Has("utilities"))
            return period;
        var utilities = ByName("utilities", "Utility", (utility, change) =>
        {
            change.Tolerated = limited ? [] : ["h"];
            change.Allow("utilityOverride");
            var price = ReadPrice(change, $"Utility {Words.Excerpt(utility)}", required: false);
            return new UtilityOverride(IsForDesign ? price : null)
            {
                Supply = change.Number("supply"),
                Target = change.Number("target"),
                H = limited ? null : change.Number("h"),
                Segments = ReadSegments(change, hasFilm: true),
                Saturation = change.Number("saturation"),
                MaxDuty = change.Number("maxDuty"),
                Co2 = change.Number("co2"),
                Fouling = change.Number("fouling"),
            };
        });
        return period with { Utilities = utilities };

        Dictionary<string, T> ByName<T>(string field, string noun, Func<string, JsonFields, T> read)
        {
            var (changes, shown) = (new Dictionary<string, T>(), Words.Excerpt(name));
            var entries = fields.Object(field, $"Period {shown}");
            foreach (var key in entries?.Names ?? [])
            {
                if (entries!.Object(key, $"{noun} {Words.Excerpt(key)} in period {shown}") is { } change)
                    changes[key] = read(key, change);
            }
            return changes;
        }
    }

    private static UncertainParameter ReadRange(JsonFields fields, Dictionary<string, ProcessStream> streams)
    {
        fields.Allow("range");
        fields.Require("parameter", "\"supply\", \"cp\" or \"h\"");
        var stream = fields.Text("stream", "the name of a stream or utility");
        var parameter = fields.Choice<StreamParameter>("parameter", "supply", "cp", "h");
        var minus = fields.Number("minus", "how far the value may fall, 0 or more");
        var plus = fields.Number("plus", "how far the value may rise, 0 or more");
        var percent = fields.Flag("percent") ?? (parameter == StreamParameter.Film
            || (parameter == StreamParameter.Cp && streams.GetValueOrDefault(stream)?.Segments is not null));
        var distribution = fields.Choice<Distribution>("distribution", "uniform", "normal") ?? default;
        var sigma = fields.Number("sigma");

        // A range on an unknown parameter cannot be judged any further.
        return parameter is { } known
            ? new(stream, known, minus, plus, percent) { Distribution = distribution, Sigma = sigma }
            : new(stream, default, double.NaN, double.NaN);
    }
}
