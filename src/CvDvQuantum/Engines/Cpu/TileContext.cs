using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>The memory that an offset counts from.</summary>
internal enum Region { Tile, Tables, Sums, State, Absolute }

/// <summary>What one thread is working on: one stage of a pass, on one tile.</summary>
internal unsafe ref struct TileContext
{
    public byte* Tile { get; init; }

    /// <summary>The thread's memory for the sums of tallies.</summary>
    public byte* Sums { get; init; }

    /// <summary>What the tile is multiplied by as it is written back.</summary>
    public double Scale { get; init; }

    /// <summary>Where the tile starts in the state.</summary>
    public byte* State { get; set; }

    /// <summary>The slots outside the tile that are 1.</summary>
    public ulong OuterSlots { get; set; }

    /// <summary>The stage's operations, which give its moves their angles and matrices.</summary>
    public ReadOnlySpan<PassOperation> Operations { get; set; }

    /// <summary>The stage's phase tables and matrices.</summary>
    public byte* Tables { get; set; }

    /// <summary>The bins of the stage's tallies, one after another. If it is empty, they add to their own.</summary>
    public Span<double> Bins { get; set; }
}

/// <summary>Hands out offsets into the memory that a stage needs beside its tile.</summary>
internal sealed class TableMemory
{
    public int TableBytes { get; private set; }

    public int SumBytes { get; private set; }

    /// <summary>The offsets of the tables' headers, which are all ones until a table is filled.</summary>
    public List<int> Headers { get; } = [];

    public int TakeTable(int bytes) => (TableBytes += InLines(bytes)) - InLines(bytes);

    public int TakeSums(int bytes) => (SumBytes += InLines(bytes)) - InLines(bytes);

    public static int InLines(int bytes) => (bytes + TileLayout.CacheLine - 1) & -TileLayout.CacheLine;
}
