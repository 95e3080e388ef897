namespace Hen.Model.Files;

/// <summary>Finds what a misspelt word was meant to be.</summary>
public static class Spelling
{
    /// <summary>What engineers call the fields elsewhere, in lower case.</summary>
    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["supply"] = ["tin", "ts", "inlet", "tsupply", "supplytemperature"],
        ["target"] = ["tout", "tt", "outlet", "ttarget", "targettemperature"],
        ["cp"] = ["fcp", "mcp", "flow", "heatcapacityflow"],
        ["duty"] = ["q", "load", "heatload"],
        ["h"] = ["htc", "filmcoefficient"],
        ["kind"] = ["type"],
        ["price"] = ["cost"],
        ["weight"] = ["duration", "hours"],
        ["minApproach"] = ["dtmin", "deltatmin", "emat", "hrat", "minimumapproach"],
        ["temperatureUnit"] = ["unit", "units"],
        ["C"] = ["celsius", "degc"],
        ["K"] = ["kelvin"],
        ["log"] = ["lmtd", "exact"],
    };

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > Limits.NameLength)
            return null;
        var plain = Plain(word);
        return known
            .Select(candidate => (candidate, edits: Edits(plain, candidate)))
            .Where(match => match.edits <= Math.Max(match.candidate.Length > 1 ? 1 : 0, match.candidate.Length / 3))
            .OrderBy(match => match.edits)
            .Select(match => match.candidate)
            .FirstOrDefault();
    }

    /// <summary>The letters and digits of a word, in lower case.</summary>
    internal static string Plain(string word) =>
        string.Concat(word.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    private static int Edits(string plain, string candidate) =>
        OtherNames.TryGetValue(candidate, out var names) && names.Contains(plain)
            ? 0
            : Distance(plain, Plain(candidate));

    /// <summary>
    /// Insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
