using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// The filled tables of stages on small states, which the rounds of a loop and the shots of a run meet again and again.
/// They are kept from the second meeting.
/// </summary>
internal sealed unsafe class TableCache
{
    /// <summary>The largest state whose tables are kept.</summary>
    public const int MostBits = 13;

    private const int MostBytes = 48 << 20, NotedBits = 13;

    // About what an entry holds beside its tables.
    private const int BytesPerEntry = 1024;

    private readonly ConcurrentDictionary<ulong, Entry> kept = new();

    // Hashes that have been met, each in the place that its top bits give. Threads may overwrite one another's, which only delays keeping.
    private readonly ulong[] noted = new ulong[1 << NotedBits];
    private long bytes;

    /// <summary>The tables of the stage that the key describes, or null if they are not worth keeping.</summary>
    public AlignedBytes? Find(Stage stage, StageKey key, ReadOnlySpan<PassOperation> operations)
    {
        var words = MemoryMarshal.Cast<double, ulong>(key.Numbers);
        var hash = (ulong)string.GetHashCode(key.Shape);
        foreach (var word in words)
            hash = BitOperations.RotateLeft((hash ^ word) * 0x9E3779B97F4A7C15, 29);
        if (kept.TryGetValue(hash, out var entry))
            return key.Shape.SequenceEqual(entry.Shape) && words.SequenceEqual(entry.Words) ? entry.Tables : null;

        // A full cache stays as it is. A loop that is longer than the cache would otherwise drop each table just before its next use.
        if (Interlocked.Exchange(ref noted[hash >> (64 - NotedBits)], hash) != hash || Volatile.Read(ref bytes) >= MostBytes)
            return null;
        var tables = new AlignedBytes(stage.TableBytes);
        stage.FillTables(new TileContext { Tables = tables.Start, Operations = operations });
        if (kept.TryAdd(hash, new Entry([.. key.Shape], [.. words], tables)))
            Interlocked.Add(ref bytes, stage.TableBytes + BytesPerEntry);
        return tables;
    }

    private sealed record Entry(char[] Shape, ulong[] Words, AlignedBytes Tables);
}
