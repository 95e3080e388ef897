using System.Text.RegularExpressions;

namespace Hen.Tables.Columns;

/// <summary>What a column's heading says: its role, its unit as written, and in a time series its stream.</summary>
internal sealed partial record Heading(Role Role, string? UnitText = null, string? Stream = null)
{
    private const int Longest = 300;
    private static readonly char[] Separators = [.. " _.,:/-"];

    /// <summary>What else a role's words may mean, which only a unit can tell.</summary>
    private static readonly Dictionary<Role, Role[]> OtherMeanings = new()
    {
        [Role.Start] = [Role.Supply],
        [Role.End] = [Role.Target],
        [Role.Supply] = [Role.EnthalpyIn],
        [Role.Target] = [Role.EnthalpyOut],
        [Role.MassFlow] = [Role.Factor],
        [Role.Duty] = [Role.Factor, Role.Energy],
        [Role.Latent] = [Role.Saturation],
        [Role.Saturation] = [Role.Latent],
        [Role.Factor] = [Role.Price],
        [Role.Limit] = [Role.MaxDuty],
        [Role.MaxDuty] = [Role.Cp, Role.SpecificHeat],
        [Role.U] = [Role.Ua],
        [Role.Area] = [Role.Ua],
    };

    /// <summary>For a range, the value that it is a range of. A maximum duty is one too, on a process stream.</summary>
    public Role? Subject { get; init; }

    /// <summary>The period that the column is for, as in "CP winter".</summary>
    public string? Period { get; init; }

    public Unit? Unit => UnitText is null ? null : Unit.Parse(UnitText);

    /// <summary>The heading of an ordinary column, such as "T_in [°C]" or "CP kW/K"; null if it is none.</summary>
    public static Heading? Of(string text, Scope scope = Scope.Streams)
    {
        if (text.Length > Longest)
            return null;

        // Brackets may hold a unit, a symbol, or both in turn: "Supply temperature (Ts) [°C]".
        var (name, unit) = WithoutBrackets(BracketedRange().Replace(text, " ${word} ${open}"));
        if (Named(name, scope) is { } named)
            return unit is not null && Unit.Parse(unit) is null && Named(unit, scope) == named ? named : named.In(unit);
        if (unit is not null && Of(name, scope) is { } inner)
        {
            if (inner.UnitText is null)
                return inner.In(unit);
            if (inner.UnitText.StartsWith("money", StringComparison.Ordinal))
                return inner.In(inner.UnitText.Replace("money", unit));
        }

        // A unit may also follow the words, unless brackets held it already: "Price day [€/MWh]" is not in days.
        for (var cut = unit is null || name.EndsWith('/') ? text.Length - 1 : 0; cut > 0; cut--)
        {
            if (!Separators.Contains(text[cut]) && text[cut] is not ('°' or '%')
                && !text.AsSpan(cut).StartsWith("per", StringComparison.OrdinalIgnoreCase))
                continue;
            var ending = text[cut..].TrimStart(Separators);
            if (Unit.Parse(ending) is not null && WithoutIn(text[..cut], scope)?.In(ending) is { FitsUnit: true } found)
                return found;
        }
        return null;
    }

    /// <summary>The heading of a time series that holds one of these names, wherever: "T_Kero_in [°C]".</summary>
    public static Heading? OfKnown(string text, IReadOnlyDictionary<string, string> namesByPlain)
    {
        var (name, unit) = WithoutBrackets(text);
        if (text.Length > Longest || InstrumentTag().IsMatch(name) && !namesByPlain.ContainsKey(Spelling.Plain(name)))
            return null;

        // A name by itself heads whatever its unit measures, or else whether the stream runs.
        if (NamesIn(name, namesByPlain).Select(named => (named.Stream, named.Others,
            Heading: (named.Others.Length == 0 ? new(Role.Factor) : Of(named.Others))?.In(unit)))
            .FirstOrDefault(read => read.Heading?.Role.IsPeriodValue() == true
                && (read.Others.Length > 0 || read.Heading.FitsUnit)) is ({ } stream, _, { } heading))
            return heading with { Stream = stream };
        return null;
    }

    /// <summary>The names that stand among some words, the longest first, each with the other words.</summary>
    public static IEnumerable<(string Stream, string Others)> NamesIn(
        string text, IReadOnlyDictionary<string, string> namesByPlain)
    {
        var words = Word().Matches(text.Length > Longest ? "" : text);
        for (var length = words.Count; length > 0; length--)
        {
            for (var first = words.Count - length; first >= 0; first--)
            {
                var (from, last) = (words[first].Index, words[first + length - 1]);
                var to = last.Index + last.Length;
                if (namesByPlain.TryGetValue(Spelling.Plain(text[from..to]), out var stream))
                    yield return (stream, $"{text[..from].Replace(" of ", " ")} {text[to..]}".Trim(Separators));
            }
        }
    }

    /// <summary>The roles of single words. Those as short as "in" and "to" say nothing among others.</summary>
    public static IEnumerable<Role> RolesIn(string text) => Word().Matches(text)
        .Select(word => Vocabulary.Plain(word.Value)).Where(word => word.Length > 2 || word is "cp" or "ts" or "tt")
        .Select(word => Vocabulary.RoleOf(word, Scope.Streams)).OfType<Role>();

    /// <summary>A value with any name before or after it, such as "H1 supply [°C]" or "Tin_H1".</summary>
    public static Heading? OfSeries(string text)
    {
        var (name, unit) = WithoutBrackets(text);
        if (text.Length > Longest || InstrumentTag().IsMatch(name))
            return null;
        var cuts = Enumerable.Range(1, Math.Max(0, name.Length - 2)).Where(cut => Separators.Contains(text[cut]))
            .ToList();
        foreach (var cut in cuts)
        {
            // The longest ending that is a heading leaves the stream's own name. In "CP_H", though, H is the stream.
            if (Of(text[(cut + 1)..]) is { } ending && ending.Role.IsPeriodValue() && !(ending.Role == Role.H && cut > 1
                && Named(text[..cut], Scope.Streams)?.Role is Role.Cp or Role.Supply or Role.Target))
                return ending with { Stream = TemperatureSymbol().Replace(text[..cut].TrimEnd(Separators), "") };
        }
        foreach (var cut in cuts.Where(cut => cut < name.Length - 1).Reverse())
        {
            if (Named(name[..cut], Scope.Streams) is { } start && start.Role.IsPeriodValue())
                return start.In(unit) with { Stream = name[(cut + 1)..].Trim() };
        }
        return null;
    }

    /// <summary>Reads ROLE or STREAM.ROLE, either perhaps with a unit in brackets.</summary>
    public static Heading? OfChoice(string text)
    {
        var (name, unit) = WithoutBrackets(text);
        var dot = name.LastIndexOf('.');
        var word = name[(dot + 1)..].Trim();
        var heading = Roles.Named(word) is { } role ? new(role) : Of(word);
        return heading is null || (dot >= 0 && (dot == 0 || !heading.Role.IsPeriodValue()))
            ? null
            : heading with { UnitText = unit, Stream = dot < 0 ? null : name[..dot].Trim() };
    }

    /// <summary>Whether a text holds "±" or its like.</summary>
    public static bool HasPlusOrMinus(string text) => PlusOrMinus().IsMatch(text);

    /// <summary>This heading with a unit, which outranks its words.</summary>
    public Heading In(string? unit)
    {
        if (unit is null or "" or "-" || Remark().IsMatch(unit))
            return this;
        if (Role is Role.Price or Role.Fixed or Role.Coefficient or Role.PipeCost or Role.CapacityCost
                or Role.PowerPrice or Role.Co2Price
            && (unit[0] == '/' || unit.StartsWith("per", StringComparison.OrdinalIgnoreCase)))
            unit = $"money {unit}";
        var parsed = Unit.Parse(unit);
        var measured = Roles.MeasuredBy(parsed);

        // "CP [kW]" may as well have lost the "/K" of its unit as be a duty, so that is left to be asked. Nor is the
        // conductance of a fouling layer a film coefficient.
        Role Meant(Role role) =>
            role.Accepts(parsed) || role == Role.Fouling
                || (role is Role.Cp or Role.SpecificHeat && measured is Role.Duty or Role.Enthalpy)
                ? role
                : OtherMeanings.GetValueOrDefault(role, []).FirstOrDefault(
                    other => other.Accepts(parsed), role.IsStreamValue() ? measured ?? role : role);
        return this with
        {
            UnitText = unit,
            Role = Role == Role.Zone || (Role == Role.Ignore && measured is not null) ? Role.Unknown
                : Subject is null ? Meant(Role) : Role,
            Subject = Subject is { } subject && unit != "%" ? Meant(subject) : Subject,
        };
    }

    /// <summary>A heading's text, and what stands in the brackets at its end.</summary>
    public static (string Name, string? Unit) WithoutBrackets(string text)
    {
        text = text.TrimEnd(' ', '*', ':');
        if (text is not [.., ']' or ')' or '}'])
            return (text, null);
        for (int open = text.Length - 1, depth = 0; open > 0; open--)
        {
            depth += text[open] switch { ']' or ')' or '}' => 1, '[' or '(' or '{' => -1, _ => 0 };
            if (depth == 0)
                return (text[..open].TrimEnd(), text[(open + 1)..^1].Trim());
        }
        return (text, null);
    }

    /// <summary>The unit of a heading whose words are not known: in brackets, or its last word.</summary>
    public static string? UnitIn(string text) => WithoutBrackets(text).Unit
        ?? (text.LastIndexOf(' ') is > 0 and var cut && text.Length - cut > 2 && Unit.Parse(text[cut..]) is not null
            ? text[(cut + 1)..]
            : null);

    private bool FitsUnit => UnitText is null || (Subject ?? Role).Accepts(Unit)
        || ((Role.IsRange() || Subject is not null) && UnitText == "%");

    /// <summary>Drops the "in" of "Duty in kW", but not that of "T in °C".</summary>
    private static Heading? WithoutIn(string name, Scope scope) => Named(name, scope)
        ?? (name.TrimEnd()
            .EndsWith(" in", StringComparison.OrdinalIgnoreCase) ? Named(name.TrimEnd()[..^3], scope) : null);

    private static Heading? Named(string name, Scope scope)
    {
        var plain = Vocabulary.Plain(PlusOrMinus().Replace(name, "plusminus"))
            + name.TrimEnd() switch { [.., '+'] => "plus", [.., not ('+' or '/'), '-' or '−'] => "minus", _ => "" };
        if (Vocabulary.RoleOf(plain, scope) is { } role)
            return new(role);
        foreach (var (range, words) in scope == Scope.Settings ? [] : Vocabulary.Ranges)
        {
            foreach (var word in words.Where(plain.Contains))
            {
                var rest = plain.Remove(plain.IndexOf(word, StringComparison.Ordinal), word.Length);
                if (rest is "" or "deviation" or "range" && scope == Scope.Lists)
                    return new(range);
                if (Vocabulary.RoleOf(rest, Scope.Streams) is { } of && of.MayBeUncertain())
                    return new((range, of, scope) is (Role.Most, Role.Duty, Scope.Streams) ? Role.MaxDuty : range)
                    {
                        Subject = of,
                    };
            }
        }
        return null;
    }

    [GeneratedRegex(@"±|\+ ?/? ?[-−]")]
    private static partial Regex PlusOrMinus();

    /// <summary>As in "CP (max)" and "Supply [± K]". After a time, "(min)" is its unit.</summary>
    [GeneratedRegex(@"\((?<word>±|\+/-|max|(?<!(?i:start|end|time|duration) \()min)\)|(?<open>[[(])(?<word>±|\+/-)")]
    private static partial Regex BracketedRange();

    /// <summary>A run of letters or of digits. A capital after a small letter starts a new one.</summary>
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+")]
    private static partial Regex Word();

    /// <summary>As in TI-104, whose letters are no symbol.</summary>
    [GeneratedRegex("^[0-9]*[-_]?[TF][IT]C?[-_ ]?[0-9]{2,}")]
    private static partial Regex InstrumentTag();

    /// <summary>What stands in brackets as a unit would, but is none.</summary>
    [GeneratedRegex(@"^(design|actual|measured|calc\w*|nominal|norm\w*|avg|average|mean|est\w*)\.?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    [GeneratedRegex(@"^(?:T[_ ]|Temp(?:erature)?[_ ])(?=\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex TemperatureSymbol();
}
