using System.Globalization;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CvDvQuantum.Engines.Cpu;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines;

/// <summary>
/// The vectorised engine on this machine's cores. Tests and benchmarks change its settings; the defaults suit the processor.
/// </summary>
internal sealed class CpuEngine : StoreEngine
{
    public const string ThreadsVariable = "CVDV_THREADS";

    // Runs of this many bytes keep the memory's pages and the prefetcher busy.
    private const int RunBytes = 512;
    private const int MinSharedBits = 15;

    private StageCache? stages;

    public override string Name => "cpu";

    // The rest is left to the runtime and the system.
    public override long CapacityBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16 * 15;

    public int Threads { get; init; } = ReadThreads();

    /// <summary>512, 256, 128, or 0 for scalar code. A width that the processor lacks is emulated.</summary>
    public int VectorBits { get; init; } =
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    /// <summary>Half the second-level cache, which leaves the other half to the tables. Below 512 KiB the extra passes cost more.</summary>
    public int TileBytes { get; init; } = Math.Clamp(SecondLevelCacheBytes() / 2, 512 << 10, 1 << 20);

    /// <summary>Moves get one kernel together once they have met on this many amplitudes, which about pays for compiling it.</summary>
    public long FusesAfter { get; init; } = 1L << 24;

    /// <summary>Is shown each pass when it has run.</summary>
    public Action<Pass>? PassObserver { get; init; }

    internal StageCache Stages => stages ?? Interlocked.CompareExchange(ref stages, new StageCache(FusesAfter), null) ?? stages;

    public override CpuStore CreateStore(Precision precision, int maxBits, CancellationToken cancellation) =>
        precision == Precision.Full ? new CpuStore<double>(this, maxBits, cancellation) : new CpuStore<float>(this, maxBits, cancellation);

    public override void ForgetEarlierRuns() => stages = null;

    internal PlanLimits LimitsFor(int bits, int numberBytes, int laneBits)
    {
        var tileBits = BitOperations.Log2((uint)(TileBytes / (2 * numberBytes)));

        // A state of few tiles is cut finer for the cores. Their number plays no part, so that it does not change the rounding.
        if (bits >= MinSharedBits)
            tileBits = Math.Min(tileBits, bits - 2);
        tileBits = Math.Max(tileBits, laneBits + 3);
        var runBits = Math.Clamp(BitOperations.Log2((uint)(RunBytes / (2 * numberBytes))), laneBits, tileBits - 2);
        var limits = new PlanLimits(tileBits, runBits, laneBits, LocalBits: bits);

        // A state of one tile needs a table only once, so its passes may be long.
        return bits <= tileBits ? limits with { MaxDiagonals = int.MaxValue } : limits;
    }

    private static int SecondLevelCacheBytes() => X86Base.IsSupported ? (X86Base.CpuId(unchecked((int)0x80000006), 0).Ecx >>> 16) << 10 : 0;

    private static int ReadThreads()
    {
        var text = Environment.GetEnvironmentVariable(ThreadsVariable);
        if (string.IsNullOrEmpty(text))
            return Environment.ProcessorCount;
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var threads) && threads is > 0 and <= 4096
            ? threads
            : throw new CircuitException($"{ThreadsVariable} takes a whole number from 1 to 4096, but got '{text}'.");
    }
}
