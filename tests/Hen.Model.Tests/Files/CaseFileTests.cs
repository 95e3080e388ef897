using System.Text;

namespace Hen.Model.Tests;

public class CaseFileTests
{
    /// <summary>
    /// Mistakes that the schema can see too: the text, what it becomes, the fault's place and its words.
    /// </summary>
    public static TheoryData<string, string, string, string> MistakesOfShape { get; } = new()
    {
        { "\"minApproach\"", "\"minAproach\"", "minAproach", "Did you mean \"minApproach\"?" },
        { "\"minApproach\"", "\"dTmin\"", "dTmin", "Did you mean \"minApproach\"?" },
        { "\"cp\": 11", "\"FCp\": 11", "streams[0].FCp", "Stream H1 has an unknown field \"FCp\". "
            + "Did you mean \"cp\"?" },
        { "\"supply\": 150", "\"suplpy\": 150", "streams[0].suplpy", "Did you mean \"supply\"?" },
        { "\"weight\": 3", "\"weight\": 3, \"colour\": 3", "periods[0].colour", "Use \"name\", \"weight\", \"hours" },
        { "\"minApproach\": 10,", "", "minApproach", "has no \"minApproach\"" },
        { "\"minApproach\": 10", "\"minApproach\": -1", "minApproach", "from 0" },
        { "\"formatVersion\": 1", "\"formatVersion\": 2", "formatVersion", "reads format 1" },
        { "\"C\"", "\"Celsius\"", "temperatureUnit", "Did you mean \"C\"?" },
        { "\"C\"", "\"F\"", "temperatureUnit", "Use \"K\" or \"C\"." },
        { "\"stages\": 2", "\"stages\": 2.5", "stages", "a whole number" },
        { "\"stages\": 2", "\"stages\": 201", "stages", "from 1 to 200" },
        { "\"stages\": 2", "\"stages\": 0", "stages", "from 1 to 200" },
        { "\"cp\": 11", "\"cp\": \"11\"", "streams[0].cp", "without quotes" },
        { "\"cp\": 11", "\"cp\": \"NaN\"", "streams[0].cp", "Write a number, such as" },
        { "\"cp\": 11", "\"cp\": -11", "streams[0].cp", "or 0 if it is off" },
        { "\"cp\": 11", "\"cp\": 1e13", "streams[0].cp", "to 1E+12" },
        { "\"cp\": 11, ", "", "streams[0].cp", "neither" },
        { "\"cp\": 11", "\"cp\": 11, \"duty\": 1100", "streams[0].duty", "both" },
        { "\"h\": 2", "\"h\": 0", "streams[1].h", "Stream C1 has 0 as its \"h\". Give a value above 0." },
        { "\"supply\": 0", "\"supply\": -300", "streams[1].supply", "absolute zero" },
        { "\"name\": \"C1\"", "\"name\": \" \"", "streams[1].name", "empty name" },
        { "\"price\": 100", "\"price\": -1", "utilities[0].price", "Utility Steam" },
        { "\"exponent\": 0.8", "\"exponent\": 0", "exchangerCost.exponent", "above 0" },
        { "\"exponent\": 2", "\"exponent\": 2.1", "heaterCost.exponent", "to 2" },
        { "{\"supply\": 140}", "{\"cp\": 1, \"duty\": 2}", "periods[1].streams.H1.duty",
            "H1 in period winter has both" },
        { "{\"supply\": 140}", "140", "periods[1].streams.H1", "an object" },
        { "[{\"hot\": \"H1\", \"cold\": \"Boil\"}]", "[\"H1\"]", "forbidden[0]", "an object" },
        { "\"minus\": 5", "\"minus\": -5", "uncertainty[0].minus", "without a sign" },
        { "\"parameter\": \"supply\"", "\"parameter\": \"flow\"", "uncertainty[0].parameter", "Did you mean \"cp\"?" },
        { "false", "\"no\"", "uncertainty[0].percent", "true or false" },
    };

    public static TheoryData<string, string, string, string> MistakesOfMeaning { get; } = new()
    {
        { "\"cp\": 11", "\"cp\": 11, \"cp\": 12", "streams[0].cp", "given twice" },
        { "\"cp\": 11", "\"cp\": 1e999", "streams[0].cp", "no larger than" },
        { "\"cp\": 11", "\"cp\": 1e-320", "streams[0].cp", "from 1E-12" },
        { "\"name\": \"C1\"", "\"name\": \"Steam\"", "utilities[0].name", "used twice" },
        { "\"name\": \"C1\"", "\"name\": \"C\\u001b[2J\"", "streams[1].name", "control character" },
        { "\"name\": \"C1\"", "\"name\": \"\\ud800\"", "streams[1].name", "Unicode" },
        { "\"kind\": \"cold\", ", "", "streams[2].kind", "condenses" },
        { "\"duty\": 100,", "\"cp\": 100,", "streams[2].cp", "give its \"duty\"" },
        { "\"name\": \"C1\"", "\"name\": \"C1\", \"kind\": \"hot\"", "streams[1].kind",
            "is hot but warms from 0 °C to 120 °C" },
        { "\"target\": 199", "\"target\": 201", "utilities[0].kind", "is hot but warms" },
        { "\"cold\": \"Boil\"", "\"cold\": \"Steam\"", "forbidden[0].cold", "not a cold stream or utility" },
        { ", \"weight\": 3", "", "periods[0].weight", "every period needs its own" },
        { "\"weight\": 3", "\"weight\": 0", "periods", "Every period has weight 0" },
        { "\"summer\"", "\"winter\"", "periods[1].name", "used twice" },
        { "{\"H1\": {", "{\"h1\": {", "periods[1].streams.h1", "Did you mean \"H1\"?" },
        { "{\"H1\": {", "{\"C1\": {", "periods[1].streams.C1.supply",
            "C1 in period winter cools from 140 °C to 120 °C" },
        { "{\"H1\": {\"supply\": 140}", "{\"Boil\": {\"cp\": 4}", "periods[1].streams.Boil.cp", "Give its \"duty\"" },
        { "\"minus\": 5", "\"minus\": 95", "uncertainty[0].minus", "reverses the stream in period winter" },
        { "\"supply\", \"minus\": 5", "\"cp\", \"minus\": 12", "uncertainty[0].minus", "flow of 11 kW/K negative" },
        { "\"stream\": \"H1\"", "\"stream\": \"H9\"", "uncertainty[0].stream", "not a stream or utility" },
        { "false}", "false}, {\"stream\": \"H1\", \"parameter\": \"supply\", \"minus\": 1, \"plus\": 1}",
            "uncertainty[1].parameter", "twice" },
    };

    [Theory]
    [MemberData(nameof(MistakesOfShape))]
    [MemberData(nameof(MistakesOfMeaning))]
    public void One_mistake_gives_one_fault_with_its_place_and_remedy(
        string old, string replacement, string place, string words)
    {
        var fault = Assert.Single(CaseText.Faults(CaseText.With(old, replacement)));

        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void All_faults_come_at_once_in_the_order_of_their_lines()
    {
        var json = CaseText.Valid.Replace("\"plus\"", "\"puls\"").Replace("\"h\": 2", "\"h\": -2")
            .Replace("\"price\": 100", "\"price\": []");

        Assert.Equal(
            [(6, "streams[1].h"), (9, "utilities[0].price"), (16, "uncertainty[0].puls")],
            CaseText.Faults(json).Select(fault => (fault.Line ?? 0, fault.Place)));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-32", true)]
    public void Encodings_comments_and_trailing_commas_change_nothing(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = "// notes\r\n" + CaseText.With("\"h\": 3}", "\"h\": 3, /* fouled */},");

        var plant = CaseFile.Parse([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)], "case.json");

        Assert.Equivalent(CaseText.Parse(CaseText.Valid), plant, strict: true);
    }

    [Theory]
    [InlineData("", "case.json: The file is empty.")]
    [InlineData("[1]", "case.json: The case must be one JSON object")]
    [InlineData("{\n\"a\": 1\n\"b\": 2}", "case.json:3: This is not valid JSON")]
    [InlineData("{\n\"name\": \"Kühler\"}", "case.json:2: This is not UTF-8")]
    public void A_file_that_is_not_a_json_object_says_so(string latin1, string start) =>
        Assert.StartsWith(start,
            Assert.Throws<InputException>(() => CaseFile.Parse(Encoding.Latin1.GetBytes(latin1), "case.json")).Message);

    [Fact]
    public void A_duty_in_a_period_replaces_the_cp_and_zero_turns_a_stream_off()
    {
        var plant = CaseText.Parse(
            CaseText.With("{\"supply\": 140}", "{\"duty\": 700}, \"C1\": {\"cp\": 0, \"supply\": 500}"));

        Assert.Equal([700, 0, 100], plant.StreamsIn(plant.Periods[1]).Select(stream => stream.Duty));
    }

    [Fact]
    public void Targets_need_no_costs_utilities_or_film_coefficients()
    {
        const string json =
            """
            {"temperatureUnit": "K", "minApproach": 0, "streams": [{"name": "H", "supply": 9, "target": 4, "cp": 2}]}
            """;

        Assert.Equal(10, Pinch.Targets(CaseText.Parse(json, CaseUse.Targets)).Periods[0].MinColdUtility);
        Assert.Equal(
            ["utilities", "exchangerCost", "streams[0].h"], CaseText.Faults(json).Select(fault => fault.Place));
    }

    [Fact]
    public void The_limits_themselves_are_accepted_and_one_more_is_not()
    {
        static string Sized(int streams, int periods) => CaseFile.ToJson(Plants.Pair with
        {
            Streams = [.. Enumerable.Range(0, streams).Select(s => Plants.Pair.Streams[0] with { Name = $"H{s}" })],
            Periods = [.. Enumerable.Range(0, periods).Select(p => Plants.Period($"p{p}", 1))],
        });

        Assert.Equal(10_000, CaseText.Parse(Sized(200, 10_000)).Periods.Count);
        Assert.Contains("the limit is 200", Assert.Single(CaseText.Faults(Sized(201, 1))).Message);
        Assert.Contains("the limit is 10,000", Assert.Single(CaseText.Faults(Sized(1, 10_001))).Message);
        Assert.Equal(10_001, CaseFile.FromJson(Sized(1, 10_001)).Periods.Count);
        Assert.Contains("64 MB",
            Assert.Throws<InputException>(() => CaseFile.Parse(new byte[Limits.FileBytes + 1], "big")).Message);
    }

    [Fact]
    public void No_damage_to_a_file_gives_anything_but_a_case_or_faults()
    {
        var random = new Random(1);
        string[] pieces = ["null", "[]", "{}", "0", "-1", "1e308", "\"\"", "true", "\"H1\"", "[null]", "\"\\udc00\""];
        var tokens = System.Text.RegularExpressions.Regex.Matches(CaseText.Valid, "\"[^\"]*\"|[0-9.]+|\\{[^{}]*\\}");
        foreach (var token in Enumerable.Range(0, 1000).Select(_ => tokens[random.Next(tokens.Count)]))
        {
            var json = CaseText.Valid.Remove(token.Index, token.Length)
                .Insert(token.Index, pieces[random.Next(pieces.Length)]);
            var error = Record.Exception(() =>
                Assert.True(double.IsFinite(Pinch.Targets(CaseText.Parse(json)).Periods[0].MinHotUtility)));
            Assert.True(error is null or InputException, $"{error}\n{json}");
        }
    }
}
