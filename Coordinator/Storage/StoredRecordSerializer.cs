using Akka.Serialization;

namespace Hen.Coordinator;

/// <summary>Writes the records of the database as JSON, each under a name that ends in its format version.</summary>
internal sealed class StoredRecordSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public static WireFormat Format { get; } = new(
        ("listed-job.1", typeof(ListedJob)),
        ("job-unlisted.1", typeof(JobUnlisted)),
        ("job-list.1", typeof(JobListSnapshot)),
        ("job-submitted.1", typeof(JobSubmitted)),
        ("job-checkpoint.1", typeof(JobCheckpoint)),
        ("job-outcome.1", typeof(JobOutcome)),
        ("job-erased.1", typeof(JobErased)));

    public override int Identifier => 7702;

    public override string Manifest(object o) => Format.NameOf(o);

    public override byte[] ToBinary(object obj) => Format.Write(obj);

    public override object FromBinary(byte[] bytes, string manifest) => Format.Read(manifest, bytes);
}
