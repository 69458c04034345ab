using CvDvQuantum.Engines;

namespace CvDvQuantum.Mpi.Ranks;

/// <summary>What each rank may use. All take the least that any has, since they must make the same plan.</summary>
/// <param name="Cpu">The engine for a rank's part.</param>
/// <param name="Bytes">The memory for a rank's amplitudes.</param>
internal sealed record RankResources(CpuEngine Cpu, long Bytes)
{
    // For the runtime, MPI and the buffers of an exchange.
    private const long Overhead = 200_000_000;

    public static RankResources Agree(Job job)
    {
        var own = new CpuEngine();
        var onMachine = CountAlike(job, Environment.MachineName);
        var onCores = CountAlike(job, $"{Environment.MachineName} {AllowedCores()}");
        var isGiven = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(CpuEngine.ThreadsVariable));
        long Least(long value) => (long)job.Collect(value).Min();
        var cpu = new CpuEngine
        {
            Threads = (int)Least(isGiven ? own.Threads : Math.Max(1, own.Threads / onCores)),
            VectorBits = (int)Least(own.VectorBits),
            TileBytes = (int)Least(own.TileBytes),
        };
        var share = own.CapacityBytes / onMachine;
        return new RankResources(cpu, Least(Math.Max(share / 2, share - Overhead)));
    }

    /// <summary>The number of ranks that give the same text.</summary>
    private static int CountAlike(Job job, string text)
    {
        // FNV-1a, cut to what a double holds. A string's own hash differs from process to process.
        var hash = text.Aggregate(0xCBF29CE484222325, (sum, letter) => (sum ^ letter) * 0x100000001B3) % (1UL << 53);
        return job.Collect(hash).Count(other => other == hash);
    }

    // A rank that the launcher has bound to its own cores counts only those, and need not share them.
    private static string AllowedCores() => File.Exists("/proc/self/status")
        ? File.ReadLines("/proc/self/status").FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal)) ?? ""
        : "";
}
