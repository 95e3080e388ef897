using k8s;
using k8s.Models;

namespace Hen.Engine.Tests;

/// <summary>What Kustomize builds from deploy/k8s, as typed objects with no unknown field.</summary>
internal sealed class Manifests(List<object> objects)
{
    private static readonly Dictionary<string, Type> KedaTypes = new()
    {
        ["keda.sh/v1alpha1/ScaledObject"] = typeof(KedaObject<ScaledObjectSpec>),
        ["keda.sh/v1alpha1/TriggerAuthentication"] = typeof(KedaObject<TriggerAuthenticationSpec>),
    };

    public V1StatefulSet Coordinators => All<V1StatefulSet>().Single(set => set.Name() == "hen-coordinator");

    public V1Deployment Workers => All<V1Deployment>().Single();

    /// <param name="components">Their names, with spaces between them.</param>
    public static async Task<Manifests> BuildAsync(Sandbox sandbox, string components)
    {
        var folder = Directory.CreateDirectory(sandbox.PathOf($"{Guid.NewGuid():N}")).FullName;
        var source = Path.GetRelativePath(folder, Repository.PathOf("deploy/k8s"));
        var chosen = components.Split(' ', StringSplitOptions.RemoveEmptyEntries).Aggregate(
            File.ReadAllText(Repository.PathOf("deploy/k8s/kustomization.yaml")),
            (text, name) => text.Replace($"# - components/{name}", $"  - components/{name}"));
        File.WriteAllText(Path.Combine(folder, "kustomization.yaml"), chosen.Replace("  - ", $"  - {source}/"));
        return Load(await ChildProcess.RunAsync(Programs.Need("kubectl"), "kustomize", folder));
    }

    public static Manifests Load(string yaml) => new(KubernetesYaml.LoadAllFromString(yaml, KedaTypes, strict: true));

    public IEnumerable<T> All<T>() => objects.OfType<T>();
}

// The Kubernetes client has no types for KEDA. These hold the fields that the component uses.
internal sealed class KedaObject<TSpec> : KubernetesObject
{
    public V1ObjectMeta Metadata { get; set; } = null!;

    public TSpec Spec { get; set; } = default!;
}

internal sealed class ScaledObjectSpec
{
    public V1LocalObjectReference ScaleTargetRef { get; set; } = null!;

    public Dictionary<string, V1LocalObjectReference> Advanced { get; set; } = [];

    public int MinReplicaCount { get; set; }

    public int MaxReplicaCount { get; set; }

    public List<ScaleTrigger> Triggers { get; set; } = [];
}

internal sealed class ScaleTrigger
{
    public string Type { get; set; } = "";

    public Dictionary<string, string> Metadata { get; set; } = [];

    public V1LocalObjectReference AuthenticationRef { get; set; } = null!;
}

internal sealed class TriggerAuthenticationSpec
{
    public List<Dictionary<string, string>> SecretTargetRef { get; set; } = [];
}
