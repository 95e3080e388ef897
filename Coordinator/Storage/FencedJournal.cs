using System.Collections.Immutable;
using Akka.Persistence;
using Akka.Persistence.Journal;

namespace Hen.Coordinator.Storage;

/// <summary>
/// Akka.Persistence's journal on a <see cref="JobStore"/>. The stock SQL journal has no way to check a token inside
/// the transaction of a write, nor to store or delete a job together with its entry in the list.
/// </summary>
internal sealed class FencedJournal : AsyncWriteJournal
{
    private readonly JobStore store = JobDatabase.StoreOf(Context.System);

    public override async Task ReplayMessagesAsync(
        IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max,
        Action<IPersistentRepresentation> recoveryCallback)
    {
        var (stream, token) = Lease.Split(persistenceId);
        var rows = await store.ReadAsync(token, session => session.EventsAsync(stream, fromSequenceNr, toSequenceNr))
            .ConfigureAwait(false);
        foreach (var row in rows.Take((int)Math.Min(max, rows.Count)))
            recoveryCallback(new Persistent(row.Read(), row.Number, persistenceId));
    }

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId, long fromSequenceNr, CancellationToken cancellationToken) => Task.Run(
        async () =>
        {
            var (stream, token) = Lease.Split(persistenceId);
            return Math.Max(fromSequenceNr, await store.ReadAsync(token, session => session.LastNumberAsync(stream)));
        },
        cancellationToken);

    /// <summary>A full disk rejects the events, which leaves their actor running. Any other fault stops it.</summary>
    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        var writes = messages.ToList();
        return Task.Run<IImmutableList<Exception>>(
            async () =>
            {
                try
                {
                    await WriteAsync(
                        [.. writes.SelectMany(write => (IEnumerable<IPersistentRepresentation>)write.Payload)]);
                    return null!;
                }
                catch (StoreException fault) when (fault.Fault == StoreFault.Full)
                {
                    return [.. writes.Select(_ => fault)];
                }
            },
            cancellationToken);
    }

    protected override Task DeleteMessagesToAsync(
        string persistenceId, long toSequenceNr, CancellationToken cancellationToken)
    {
        var (stream, token) = Lease.Split(persistenceId);
        return store.WriteAsync(token, session => session.DeleteEventsAsync(stream, toSequenceNr));
    }

    /// <param name="events">All of one actor.</param>
    private async Task WriteAsync(List<IPersistentRepresentation> events)
    {
        var (stream, token) = Lease.Split(events[0].PersistenceId);
        var rows = events.ConvertAll(next => Row.Of(next.SequenceNr, (next.Payload as NewJob)?.Listed ?? next.Payload));
        var requests = events.Select(next => next.Payload).OfType<NewJob>()
            .ToDictionary(job => job.Listed.Job.Id, job => Row.Of(0, new JobSubmitted(job.Request)));
        var erased = events.Select(next => next.Payload).OfType<JobUnlisted>().ToList();
        var onlyErases = erased.Count == events.Count;
        try
        {
            await store.WriteAsync(token, AllAsync, freesRoom: onlyErases);
        }
        catch (StoreException fault) when (fault.Fault == StoreFault.Full && onlyErases)
        {
            // An entry whose job is gone is dropped when the list is next read, so the events can be done without.
            await store.WriteAsync(token, EraseAsync);
        }

        async Task AllAsync(Session session)
        {
            await EraseAsync(session);
            foreach (var (id, request) in requests)
                await session.SaveSnapshotAsync(JournalTables.StreamOf(id), request);
            foreach (var row in rows)
                await session.AppendAsync(stream, row, events[0].WriterGuid);
        }

        async Task EraseAsync(Session session)
        {
            foreach (var job in erased)
                await session.EraseJobAsync(job.Id);
        }
    }
}
