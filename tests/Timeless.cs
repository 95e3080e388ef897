using System.Text.Json;
using System.Text.RegularExpressions;

namespace Hen.Tests;

/// <summary>A result apart from what may differ between repeatable runs.</summary>
internal static partial class Timeless
{
    public static string Json<T>(T result) => Times().Replace(JsonSerializer.Serialize(result, HenJson.Options), "");

    [GeneratedRegex("""(?s),?\s*("seconds":\s*[^,}\s]+|"threads":\s*\[.*?\])""")]
    private static partial Regex Times();
}
