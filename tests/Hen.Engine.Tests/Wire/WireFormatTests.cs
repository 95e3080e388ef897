using System.Runtime.Serialization;
using System.Text;
using Akka.Actor;

namespace Hen.Engine.Tests;

public sealed class WireFormatTests
{
    private static readonly WireFormat Format =
        WireFormat.Current.With(("echo", typeof(Echo)), ("echoed", typeof(Echoed)));

    private static readonly Dictionary<string, Type> Travellers =
        new[] { typeof(SolverTask).Assembly, typeof(IWireMessage).Assembly }
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => !type.IsAbstract)
            .Where(type =>
                new[] { typeof(SolverTask), typeof(SolverAnswer), typeof(IWireMessage) }.Any(type.IsAssignableTo))
            .ToDictionary(type => type.FullName!);

    public static TheoryData<string> TravellerNames => [.. Travellers.Keys];

    [Theory]
    [MemberData(nameof(TravellerNames))]
    public void Every_message_task_and_answer_is_listed_in_WireTypes_and_arrives_whole(string typeName)
    {
        var value = new Specimen().Make(Travellers[typeName])!;
        Assert.NotEmpty(Format.NameOf(value));
        var message = value switch
        {
            SolverTask task => new RunTask(1, 2, Guid.NewGuid(), task),
            SolverAnswer answer => new TaskSolved(1, answer, 0.5),
            _ => value,
        };

        var arrived = Format.Read(Format.NameOf(message), Format.Write(message));

        Assert.Equal(Specimen.Contents(message), Specimen.Contents(arrived));
    }

    [Fact]
    public void A_task_travels_under_a_name_that_only_its_own_release_knows() =>
        Assert.EndsWith(Release.Version, Format.NameOf(new RunTask(1, 2, Guid.NewGuid(), null!)));

    [Fact]
    public void A_packed_case_arrives_whole()
    {
        var plant = (Case)new Specimen().Make(typeof(Case))!;

        Assert.Equal(Specimen.Contents(plant), Specimen.Contents(Packed.From(plant).Unpack<Case>()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_checkpoint_is_read_back_whole_with_paths_or_with_stages(int stages)
    {
        var made = (DesignCheckpoint)new Specimen().Make(typeof(DesignCheckpoint))!;
        var checkpoint = made with { Seeds = [made.Seeds[0] with { Stages = stages }] };

        var read = Packed.From(checkpoint).UnpackMembers<DesignCheckpoint>(Assert.Fail);

        Assert.Equal(Specimen.Contents(checkpoint), Specimen.Contents(read));
    }

    [Theory]
    [InlineData("run-task.1", "{}")]
    [InlineData("run-task@99.0.0", "{}")]
    [InlineData("System.IO.FileInfo", "{}")]
    [InlineData("task-solved.1", """{"Answer":{"$kind":"System.IO.FileInfo"}}""")]
    [InlineData("task-solved.1", """{"Answer":{"Number":1}}""")]
    [InlineData("task-solved.1", """{"Attempt":""")]
    [InlineData("task-solved.1", "null")]
    public void What_is_unknown_or_damaged_is_refused(string name, string json) =>
        Assert.Throws<SerializationException>(() => Format.Read(name, Encoding.UTF8.GetBytes(json)));

    [Fact]
    public async Task A_node_has_no_serializer_that_takes_type_names()
    {
        var system = (ExtendedActorSystem)ClusterSystem.Start(new NodeSettings { IsCoordinator = true });
        var json = """{"$type":"System.Version, System.Private.CoreLib"}"""u8.ToArray();

        Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new Version(1, 0)));
        Assert.Throws<SerializationException>(() => system.Serialization.Deserialize(json, 1, "System.Version"));
        await system.Terminate();
    }
}
