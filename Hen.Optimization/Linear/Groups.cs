namespace Hen.Optimization.Linear;

/// <summary>Union-find over numbers, such as the streams that exchangers connect.</summary>
internal readonly ref struct Groups
{
    private readonly Span<int> parent;

    public Groups(Span<int> storage)
    {
        parent = storage;
        for (var i = 0; i < parent.Length; i++)
            parent[i] = i;
    }

    /// <summary>The largest member stands for its group.</summary>
    public int Of(int member)
    {
        while (parent[member] != member)
            member = parent[member] = parent[parent[member]];
        return member;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Of(a), Of(b));
        parent[Math.Min(a, b)] = Math.Max(a, b);
    }
}
