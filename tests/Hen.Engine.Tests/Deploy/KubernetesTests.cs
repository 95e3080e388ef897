using System.Text.Json.Nodes;
using k8s.Models;

namespace Hen.Engine.Tests;

[Collection(Scheduling.LargeClusters)]
[Trait("Category", Scheduling.Faults)]
public sealed class KubernetesTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("keda")]
    [InlineData("postgres")]
    [InlineData("postgres keda")]
    public async Task Every_combination_builds_into_typed_objects_that_fit_together(string components)
    {
        var manifests = await Manifests.BuildAsync(sandbox, components);

        var pods = manifests.All<V1StatefulSet>().Select(set => set.Spec.Template)
            .Append(manifests.Workers.Spec.Template).ToList();
        var selectors = manifests.All<V1Service>().Select(service => service.Spec.Selector)
            .Concat(manifests.All<V1StatefulSet>().Select(set => set.Spec.Selector.MatchLabels))
            .Concat(manifests.All<V1PodDisruptionBudget>().Select(budget => budget.Spec.Selector.MatchLabels))
            .Append(manifests.Workers.Spec.Selector.MatchLabels);
        Assert.All(selectors, selector => Assert.Single(pods, pod => Selects(selector, pod)));
        Assert.All(pods, pod =>
        {
            var container = Assert.Single(pod.Spec.Containers);
            Assert.True(pod.Spec.SecurityContext.RunAsNonRoot);
            Assert.NotNull(container.ReadinessProbe);
            Assert.Contains("memory", container.Resources.Limits);
            Assert.Contains(
                manifests.All<V1NetworkPolicy>(), policy => Selects(policy.Spec.PodSelector.MatchLabels, pod));
        });

        var coordinators = manifests.Coordinators.Spec;
        Assert.Equal($"hencluster:{Release.Version}", coordinators.Template.Spec.Containers[0].Image);
        Assert.Equal(
            coordinators.Template.Spec.Volumes.Select(volume => volume.Name)
                .Concat(coordinators.VolumeClaimTemplates?.Select(claim => claim.Name()) ?? []).Order(),
            coordinators.Template.Spec.Containers[0].VolumeMounts.Select(mount => mount.Name).Order());
        var scaled = manifests.All<V2HorizontalPodAutoscaler>().Select(scaler => scaler.Spec.ScaleTargetRef.Name)
            .Concat(manifests.All<KedaObject<ScaledObjectSpec>>().Select(scaler => scaler.Spec.ScaleTargetRef.Name));
        Assert.Equal([manifests.Workers.Name()], scaled);
    }

    /// <summary>The script .ci/kubernetes applies every combination to a real API server.</summary>
    [Fact]
    public async Task The_components_combine_and_neither_undoes_the_other()
    {
        var running = await Manifests.BuildAsync(sandbox, "");
        var both = await Manifests.BuildAsync(sandbox, "postgres keda");

        var coordinators = both.Coordinators.Spec;
        Assert.Equal(3, coordinators.Replicas);
        Assert.Superset(
            new HashSet<string> { "HEN_DATABASE", "HEN_KEEP_DAYS" },
            coordinators.Template.Spec.Containers[0].Env.Select(set => set.Name).ToHashSet());
        var api = both.All<V1Service>().Single(service => service.Name() == "hen").Spec.Selector;
        Assert.False(Selects(api, running.Coordinators.Spec.Template));

        // By the rules of KEDA's admission webhook.
        var scaler = both.All<KedaObject<ScaledObjectSpec>>().Single();
        Assert.Equal(
            ("true", running.All<V2HorizontalPodAutoscaler>().Single().Name()),
            (scaler.Metadata.Annotations["scaledobject.keda.sh/transfer-hpa-ownership"],
                scaler.Spec.Advanced["horizontalPodAutoscalerConfig"].Name));
    }

    [Fact]
    public void The_loader_refuses_a_misspelt_field() =>
        Assert.ThrowsAny<YamlDotNet.Core.YamlException>(
            () => Manifests.Load("apiVersion: v1\nkind: Service\nspec: { selectr: {} }"));

    /// <summary>The KEDA component has the pods of the base. Those on PostgreSQL, below, use IPv4.</summary>
    [Fact]
    public async Task The_pods_of_the_base_solve_a_case_over_IPv6_and_tell_KEDA_their_pending_tasks()
    {
        var hasIPv6 = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetUnicastAddresses()
            .Any(own => own.Address.Equals(System.Net.IPAddress.IPv6Loopback));
        Assert.SkipUnless(hasIPv6, "This machine has no IPv6.");
        var manifests = await Manifests.BuildAsync(sandbox, "keda");
        var pods = new LoopbackPods(sandbox, manifests, await sandbox.MakeSecretsAsync(), podIp: "::1");

        var coordinator = pods.Start(manifests.Coordinators.Spec.Template, "hen-coordinator-0");
        var worker = pods.Start(manifests.Workers.Spec.Template, "hen-worker-a");

        await Task.WhenAll(coordinator.PassesProbesAsync(), worker.PassesProbesAsync());
        await coordinator.Api.ValidResultAsync(await coordinator.Api.SubmitAsync(TestCases.WithPeriods(2)));
        var trigger = manifests.All<KedaObject<ScaledObjectSpec>>().Single().Spec.Triggers.Single().Metadata;
        var answer = await coordinator.Api.GetAsync<JsonObject>(new Uri(trigger["url"]).AbsolutePath);
        Assert.True((int?)answer[trigger["valueLocation"]] >= 0);
    }

    [Fact]
    public async Task On_PostgreSQL_a_job_outlives_the_active_coordinator_and_a_crash_of_the_database()
    {
        var manifests = await Manifests.BuildAsync(sandbox, "postgres");
        var secrets = await sandbox.MakeSecretsAsync();
        var pods = new LoopbackPods(sandbox, manifests, secrets);
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), pods.PortOf("hen-postgres:5432"));
        await postgres.CreateAsync(File.ReadAllText(Path.Combine(secrets, "password")));
        var coordinators = Enumerable.Range(0, manifests.Coordinators.Spec.Replicas!.Value)
            .Select(number => pods.Start(manifests.Coordinators.Spec.Template, $"hen-coordinator-{number}"))
            .ToList();
        var worker = pods.Start(manifests.Workers.Spec.Template, "hen-worker-a");
        await Task.WhenAll(coordinators.Append(worker).Select(pod => pod.PassesProbesAsync()));
        await coordinators[0].Api.UntilThreadsAsync(2);
        var activeAddress = (await coordinators[0].Api.ClusterAsync()).Nodes
            .Single(node => node.IsActiveCoordinator).Address;
        var active = coordinators.Single(pod => pod.Address == activeAddress);
        var api = coordinators.First(pod => pod != active).Api;
        var id = await api.SubmitAsync(Api.Example("hydrotreater-3p"), Api.Endless);
        using var watch = new BoundWatch(id, [.. coordinators.Select(pod => pod.Api)]);
        await api.UntilBoundedAsync(id);

        active.Process.Kill();
        await api.UntilAllWorkAsync();
        Assert.NotEqual(
            activeAddress, (await api.ClusterAsync()).Nodes.Single(node => node.IsActiveCoordinator).Address);

        await postgres.CrashAsync();
        var submitted = api.SubmitAsync(TestCases.WithPeriods(2));
        await Until(async () => !await api.IsReadyAsync(), "the coordinator has missed its database");
        await postgres.StartAsync();
        await api.ValidResultAsync(await submitted);

        await api.Client.CancelAsync(id, Token);
        await watch.AssertNeverBackwardsAsync(await api.ValidResultAsync(id));
    }

    private static bool Selects(IDictionary<string, string> selector, V1PodTemplateSpec pod) =>
        selector.All(pod.Metadata.Labels.Contains);
}
