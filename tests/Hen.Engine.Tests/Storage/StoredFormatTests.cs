using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Hen.Coordinator.Storage;
using Microsoft.Data.Sqlite;

namespace Hen.Engine.Tests;

/// <summary>
/// Each sample is the database of a server of that release, killed with jobs in every state. A sample never changes: a
/// release that stores something new adds its own.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    /// <summary>The members of a checkpoint that hold what a user has been shown. The others only save work.</summary>
    private static readonly string[] Lasting =
    [
        "Seconds", "Rounds", "Incumbent", "Alternatives", "Credits", "LowerBound", "IsBoundWithdrawn", "History",
        "CriticalPoints", "Flexible", "FlexibilityRounds",
    ];

    private static readonly WireFormat Format = StoredRecords.Format;
    private static readonly string Folder = Repository.PathOf("tests/Hen.Engine.Tests/Storage/Samples");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_samples_hold_every_kind_of_record()
    {
        var kinds = typeof(IStoredRecord).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IStoredRecord)))
            .Select(type => Format.NameOf(RuntimeHelpers.GetUninitializedObject(type)));

        Assert.Empty(kinds.Except(Rows().Select(row => row.Name)));
    }

    [Fact]
    public void No_value_of_a_sample_is_lost_in_reading_it()
    {
        foreach (var (name, bytes) in Rows())
        {
            var record = Format.Read(name, bytes);
            Assert.Empty(Values(JsonNode.Parse(bytes)).Except(Values(JsonNode.Parse(Format.Write(record)))));
            if (record is not JobCheckpoint { State: var state })
                continue;
            var stored = JsonNode.Parse(state.Open())!;
            var read = JsonNode.Parse(Packed.From(state.UnpackMembers<DesignCheckpoint>(Assert.Fail)).Open())!;
            Assert.All(Lasting, member => Assert.Empty(Values(stored[member]).Except(Values(read[member]))));
        }
    }

    [Fact]
    public void A_job_keeps_the_objective_that_it_was_submitted_with()
    {
        var stored = Rows().Select(row => Format.Read(row.Name, row.Bytes)).OfType<JobSubmitted>().ToList();
        var today = stored[0] with { Request = stored[0].Request with { Design = new() } };

        var read = (JobSubmitted)Format.Read(Format.NameOf(today), Format.Write(today));

        Assert.All(stored, job => Assert.Equal(CostBasis.Nominal, job.Request.Design.OperatingCost));
        Assert.Equal(CostBasis.Expected, read.Request.Design.OperatingCost);
    }

    [Fact]
    public void A_checkpoint_of_this_release_is_stored_whole()
    {
        var state = new Specimen().Make(typeof(DesignCheckpoint));

        var read = Packed.From(state).UnpackMembers<DesignCheckpoint>(member => Assert.Fail($"{member} was lost."));

        Assert.Equal(Specimen.Contents(state), Specimen.Contents(read));
    }

    [Fact]
    public void A_checkpoint_of_another_release_gives_all_that_still_fits()
    {
        var json =
            """{"Retired":[1],"Rounds":{"Reshaped":1},"Incumbent":{"Duties":[]},"LowerBound":12.5}"""u8.ToArray();
        List<string> lost = [];

        var read = Packed.Write(document => document.Write(json)).UnpackMembers<DesignCheckpoint>(lost.Add);

        Assert.Equal(["Incumbent", "Rounds"], lost.Order());
        Assert.Equal(Specimen.Contents(new DesignCheckpoint { LowerBound = 12.5 }), Specimen.Contents(read));
    }

    [Theory]
    [InlineData("0.1.0", 137_356.72, "running")]
    [InlineData("0.2.0", 130_711.09, "running", "running retrofit")]
    public async Task A_server_shows_and_resumes_the_jobs_of_an_earlier_release(
        string release, double flexibleCost, params string[] running)
    {
        var server = new Server(sandbox, threads: 0);
        var folder = Directory.CreateDirectory(server.Data).FullName;
        File.Copy(Path.Combine(Folder, $"{release}.db"), Path.Combine(folder, "jobs.db"));
        var api = (await server.StartAsync()).Api;
        var jobs = (await api.GetAsync<JobPage>("/api/jobs")).Jobs.ToDictionary(job => job.Name!);

        Assert.Equivalent(
            (string[])["queued", "running flexible", "cancelled", "tested", "designed", .. running], jobs.Keys, true);
        Assert.Equal(JobState.Cancelled, jobs["cancelled"].State);
        Assert.Equal(DesignStatus.Optimal, (await api.ValidResultAsync(jobs["designed"].Id)).Status);
        Assert.Equal(0.25, (await api.Client.ResultAsync<FlexibilityResult>(jobs["tested"].Id, Token)).Index, 4);

        // There is no worker yet, so these results can only come from the checkpoints.
        await api.Client.CancelAsync(jobs["running flexible"].Id, Token);
        var flexible = await api.ValidResultAsync(jobs["running flexible"].Id);
        Assert.Equal(flexibleCost, flexible.TotalAnnualCost!.Value, 2);
        Assert.True(flexible is { Flexibility.Proven: true, CriticalPoints.Count: > 0 });
        foreach (var job in running.Skip(1).Select(name => jobs[name]))
        {
            await api.Client.CancelAsync(job.Id, Token);
            Assert.Equal(job.UpperBound!.Value, (await api.ValidResultAsync(job.Id)).TotalAnnualCost!.Value, 2);
        }

        server.StartWorker();
        var (id, before) = (jobs["running"].Id, jobs["running"]);
        var history = await api.GetAsync<HistoryPoint[]>($"/api/jobs/{id}/history");
        await Until(async () => (await api.JobAsync(id)).Gap < before.Gap, "the job gains on its checkpoint");
        await api.Client.CancelAsync(id, Token);
        Assert.NotEmpty(history);
        Assert.Equal(history, (await api.ValidResultAsync(id)).History.Take(history.Length));
        Assert.Equal(DesignStatus.Optimal, (await api.ValidResultAsync(jobs["queued"].Id)).Status);
    }

    /// <summary>Every value of a document with its path, so that members added since make no difference.</summary>
    private static IEnumerable<string> Values(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Values(member.Value)),
        JsonArray items => items.SelectMany(Values),
        null => [],
        _ => [$"{node.GetPath()} = {node.ToJsonString()}"],
    };

    private IEnumerable<(string Name, byte[] Bytes)> Rows()
    {
        foreach (var sample in Directory.GetFiles(Folder, "*.db"))
        {
            var copy = sandbox.PathOf(Path.GetFileName(sample));
            File.Copy(sample, copy);
            using var database = new SqliteConnection($"Data Source={copy};Pooling=false");
            database.Open();
            using var query = new SqliteCommand(
                "SELECT manifest, message FROM journal UNION SELECT manifest, snapshot FROM snapshot", database);
            using var rows = query.ExecuteReader();
            while (rows.Read())
                yield return (rows.GetString(0), rows.GetFieldValue<byte[]>(1));
        }
    }
}
