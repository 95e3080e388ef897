namespace Hen.Benchmarks;

/// <summary>
/// MT19937 (Matsumoto and Nishimura 1998), seeded as Python's <c>random.Random</c> is, so that the benchmark's cases
/// can be made again in other tools.
/// </summary>
internal sealed class MersenneTwister
{
    private const int Size = 624, Shift = 397;

    private readonly uint[] state = new uint[Size];
    private int next;

    public MersenneTwister(int seed)
    {
        state[0] = 19650218;
        for (var k = 1; k < Size; k++)
            state[k] = (1812433253 * Folded(k - 1)) + (uint)k;
        for (int step = 0, i = 1; step < (2 * Size) - 1; step++)
        {
            state[i] = step < Size
                ? (state[i] ^ (Folded(i - 1) * 1664525)) + (uint)seed
                : (state[i] ^ (Folded(i - 1) * 1566083941)) - (uint)i;
            if (++i == Size)
                (state[0], i) = (state[^1], 1);
        }
        state[0] = 0x80000000;
    }

    public double Uniform(double low, double high) =>
        low + ((high - low) * ((((Draw() >> 5) * 67108864.0) + (Draw() >> 6)) / 9007199254740992.0));

    private uint Folded(int index) => state[index] ^ (state[index] >> 30);

    private uint Draw()
    {
        var joined = (state[next] & 0x80000000) | (state[(next + 1) % Size] & 0x7fffffff);
        var value = state[next] = state[(next + Shift) % Size] ^ (joined >> 1) ^ ((joined & 1) * 0x9908b0df);
        next = (next + 1) % Size;
        value ^= value >> 11;
        value ^= (value << 7) & 0x9d2c5680;
        value ^= (value << 15) & 0xefc60000;
        return value ^ (value >> 18);
    }
}
