using System.Data.Common;
using System.Runtime.Serialization;

namespace Hen.Coordinator.Storage;

/// <summary>A record as the database holds it.</summary>
/// <param name="Number">Its place in its stream.</param>
/// <param name="Name">The name of its type, which ends in the version of its format.</param>
internal sealed record Row(long Number, string Name, byte[] Bytes)
{
    public static Row Of(long number, object record) =>
        new(number, StoredRecords.Format.NameOf(record), StoredRecords.Format.Write(record));

    public object Read()
    {
        try
        {
            return StoredRecords.Format.Read(Name, Bytes);
        }
        catch (SerializationException fault)
        {
            return new Unreadable(fault.Message);
        }
    }
}

/// <summary>Stands in for a record that is damaged, or that a later release wrote. The record stays as it is.</summary>
internal sealed record Unreadable(string Why);

/// <summary>The statements on the journal and the snapshots, the same for both databases.</summary>
internal static class JournalTables
{
    public const string ListStream = "jobs";

    private const string JobPrefix = "job-";

    public static string StreamOf(string jobId) => JobPrefix + jobId;

    public static Task AppendAsync(this Session session, string stream, Row row, string writer) => session.RunAsync(
        """
        INSERT INTO journal (created, deleted, persistence_id, sequence_number, message, manifest, writer_uuid)
        VALUES (@0, FALSE, @1, @2, @3, @4, @5)
        """,
        DateTime.UtcNow.Ticks, stream, row.Number, row.Bytes, row.Name, writer);

    /// <summary>Every event in its order, whoever wrote it.</summary>
    public static Task<List<Row>> EventsAsync(this Session session, string stream, long from, long to) =>
        session.RowsAsync(
            ReadRow,
            """
            SELECT sequence_number, manifest, message FROM journal
            WHERE persistence_id = @0 AND sequence_number BETWEEN @1 AND @2 AND NOT deleted ORDER BY sequence_number
            """,
            stream, from, to);

    public static async Task<long> LastNumberAsync(this Session session, string stream) =>
        await session.NumberAsync("SELECT max(sequence_number) FROM journal WHERE persistence_id = @0", stream) ?? 0;

    /// <summary>The last event of a stream is only marked, so that its number is not given out again.</summary>
    public static async Task DeleteEventsAsync(this Session session, string stream, long to) => await session.RunAsync(
        """
        DELETE FROM journal WHERE persistence_id = @0 AND sequence_number <= @1 AND sequence_number < @2;
        UPDATE journal SET deleted = TRUE, message = @3 WHERE persistence_id = @0 AND sequence_number <= @1
        """,
        stream, to, await session.LastNumberAsync(stream), Array.Empty<byte>());

    public static Task SaveSnapshotAsync(this Session session, string stream, Row row) => session.RunAsync(
        """
        INSERT INTO snapshot (persistence_id, sequence_number, created, snapshot, manifest)
        VALUES (@0, @1, @2, @3, @4) ON CONFLICT (persistence_id, sequence_number)
        DO UPDATE SET created = excluded.created, snapshot = excluded.snapshot, manifest = excluded.manifest
        """,
        stream, row.Number, DateTime.UtcNow.Ticks, row.Bytes, row.Name);

    public static async Task<Row?> LastSnapshotAsync(this Session session, string stream, long to) =>
        (await session.RowsAsync(
            ReadRow,
            """
            SELECT sequence_number, manifest, snapshot FROM snapshot
            WHERE persistence_id = @0 AND sequence_number <= @1 ORDER BY sequence_number DESC LIMIT 1
            """,
            stream, to)).FirstOrDefault();

    public static Task DeleteSnapshotsAsync(this Session session, string stream, long from, long to) =>
        session.RunAsync(
            "DELETE FROM snapshot WHERE persistence_id = @0 AND sequence_number BETWEEN @1 AND @2", stream, from, to);

    public static Task EraseJobAsync(this Session session, string jobId) => session.RunAsync(
        "DELETE FROM journal WHERE persistence_id = @0; DELETE FROM snapshot WHERE persistence_id = @0",
        StreamOf(jobId));

    /// <summary>The id of every job whose request is stored.</summary>
    public static Task<List<string>> JobIdsAsync(this Session session) => session.RowsAsync(
        row => row.GetString(0)[JobPrefix.Length..],
        "SELECT DISTINCT persistence_id FROM snapshot WHERE persistence_id <> @0",
        ListStream);

    /// <summary>The streams that hold an event of one kind.</summary>
    public static async Task<HashSet<string>> StreamsWithAsync(this Session session, string name) =>
    [
        .. await session.RowsAsync(
            row => row.GetString(0), "SELECT persistence_id FROM journal WHERE manifest = @0 AND NOT deleted", name),
    ];

    /// <summary>Both databases know the length of a value without reading it.</summary>
    public static async Task<long> StoredBytesAsync(this Session session) => await session.NumberAsync(
        """
        SELECT (SELECT coalesce(sum(length(message)), 0) FROM journal)
          + (SELECT coalesce(sum(length(snapshot)), 0) FROM snapshot)
        """) ?? 0;

    private static Row ReadRow(DbDataReader row) =>
        new(row.GetInt64(0), row.GetString(1), row.GetFieldValue<byte[]>(2));
}
