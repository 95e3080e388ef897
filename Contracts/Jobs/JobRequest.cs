using System.Text;
using Hen.Contracts.Wire;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Synthesis;

namespace Hen.Contracts.Jobs;

/// <summary>All that it takes to run a job.</summary>
/// <param name="Case">The case file, whose format every later release reads.</param>
public sealed record JobRequest(Packed Case)
{
    public DesignOptions Design { get; init; } = new();

    /// <summary>Networks for the design to start from.</summary>
    public IReadOnlyList<Network> Seeds { get; init; } = [];

    /// <summary>The network whose flexibility is asked for; null for a design.</summary>
    public Network? Network { get; init; }

    public FlexibilityOptions Flexibility { get; init; } = new();

    /// <summary>The W3C context of the request that submitted the job.</summary>
    public string? TraceParent { get; init; }

    public static JobRequest For(Case plant) =>
        new(Packed.Write(file => file.Write(Encoding.UTF8.GetBytes(CaseFile.ToJson(plant)))));

    public Case ReadCase()
    {
        using var file = Case.Open();
        return CaseFile.FromJson(file);
    }
}
