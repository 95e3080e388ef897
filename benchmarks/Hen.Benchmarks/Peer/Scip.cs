using System.Runtime.InteropServices;

namespace Hen.Benchmarks;

/// <param name="Cost">Of the best solution; null without one.</param>
/// <param name="Bound">Null if nothing is proven, or if the model is.</param>
internal sealed record PeerOutcome(double? Cost, double? Bound, bool Infeasible)
{
    public double? Gap => (Cost - Bound) / Cost;
}

/// <summary>SCIP through its C interface, which alone reaches nonconvex models.</summary>
internal sealed partial class Scip : SafeHandle
{
    private const string Library = "scip";
    private const int Okay = 1;
    private const double Infinity = 1e19;

    static Scip() => NativeLibrary.SetDllImportResolver(typeof(Scip).Assembly, (name, assembly, _) =>
        name != Library ? 0 : NativeLibrary.Load(
            Installed ?? (OperatingSystem.IsWindows() ? "libscip.dll"
                : OperatingSystem.IsMacOS() ? "libscip.10.0.dylib" : "libscip.so.10.0"),
            assembly,
            null));

    public Scip()
        : base(0, ownsHandle: true)
    {
        Check(SCIPcreate(out handle));
        Check(SCIPincludeDefaultPlugins(this));
        SCIPsetMessagehdlrQuiet(this, 1);
    }

    /// <summary>
    /// The library of a full SCIP in SCIPOPTDIR. Without one it is OR-Tools', which has no NLP solver.
    /// </summary>
    public static string? Installed => Environment.GetEnvironmentVariable("SCIPOPTDIR") is { } home
        ? OperatingSystem.IsWindows()
            ? Path.Combine(home, "bin", "libscip.dll")
            : Path.Combine(home, "lib", OperatingSystem.IsMacOS() ? "libscip.dylib" : "libscip.so")
        : null;

    public override bool IsInvalid => handle == 0;

    /// <summary>Solves the whole model of a case on one thread, with default settings.</summary>
    /// <param name="gap">As this project defines it, relative to the cost.</param>
    /// <param name="nodes">A limit on the effort that does not depend on the machine.</param>
    public static PeerOutcome Solve(Case plant, double seconds, double gap, long nodes = -1)
    {
        var path = Path.Combine(Path.GetTempPath(), $"hen-peer-{Guid.NewGuid():N}.cip");
        File.WriteAllText(path, new WholeModel(plant).ToString());
        try
        {
            using var scip = new Scip();
            Check(SCIPreadProb(scip, path, null));
            Check(SCIPsetRealParam(scip, "limits/time", seconds));
            Check(SCIPsetRealParam(scip, "limits/gap", gap / (1 - gap)));
            Check(SCIPsetLongintParam(scip, "limits/totalnodes", nodes));
            Check(SCIPsolve(scip));
            var (cost, bound) = (SCIPgetPrimalbound(scip), SCIPgetDualbound(scip));
            return new PeerOutcome(
                cost < Infinity ? cost : null, Math.Abs(bound) < Infinity ? bound : null, bound >= Infinity);
        }
        finally
        {
            File.Delete(path);
        }
    }

    protected override bool ReleaseHandle() => SCIPfree(ref handle) == Okay;

    private static void Check(int code)
    {
        if (code != Okay)
            throw new InvalidOperationException($"SCIP failed with code {code}.");
    }

    [LibraryImport(Library)]
    private static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPincludeDefaultPlugins(Scip scip);

    [LibraryImport(Library)]
    private static partial void SCIPsetMessagehdlrQuiet(Scip scip, uint quiet);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPreadProb(Scip scip, string path, string? extension);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetRealParam(Scip scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetLongintParam(Scip scip, string name, long value);

    [LibraryImport(Library)]
    private static partial int SCIPsolve(Scip scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetPrimalbound(Scip scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetDualbound(Scip scip);
}
