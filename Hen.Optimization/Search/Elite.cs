using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>The cheapest structures that have been sized for all periods, from which new walks set out.</summary>
internal sealed class Elite
{
    private const int Size = 10;

    /// <summary>Relative. Structures whose costs are this close are taken to be variants of one.</summary>
    private const double Alike = 1e-4;

    private readonly List<(Match[] Structure, double Cost)> members = [];

    public int Count => members.Count;

    public void Admit(Match[] structure, double cost)
    {
        if (members.Exists(member => Math.Abs(member.Cost - cost) < Alike * Math.Abs(cost)))
            return;
        members.Add((structure, cost));
        members.Sort((a, b) => a.Cost.CompareTo(b.Cost));
        if (members.Count > Size)
            members.RemoveAt(Size);
    }

    /// <summary>Any member, and the cheaper the likelier.</summary>
    public Match[] Draw(Random random) => members[(int)(Count * Math.Pow(random.NextDouble(), 2))].Structure;
}
