using System.Collections.Concurrent;

namespace Hen.Optimization.Tasks;

/// <summary>What a node keeps for one case. Its threads share it, and all but the case is only a cache.</summary>
public sealed class SolverContext(Case plant)
{
    private readonly ConcurrentDictionary<Type, Lazy<object>> cache = new();

    public Case Case => plant;

    /// <summary>
    /// The one <typeparamref name="T"/> derived from this case. It must be safe for several threads. Its making is not
    /// counted as work, since any task may be the first to ask.
    /// </summary>
    internal T Shared<T>(Func<Case, T> create)
        where T : class =>
        (T)cache.GetOrAdd(typeof(T), _ => new Lazy<object>(() => Work.Of(() => create(plant)).Result)).Value;
}
