using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>What one thread is working on.</summary>
internal readonly unsafe struct TileContext(byte* tile, byte* tables, ulong outerSlots, double[] bins)
{
    public byte* Tile => tile;

    /// <summary>The thread's own memory for phase tables and sums.</summary>
    public byte* Tables => tables;

    /// <summary>The slots outside the tile that are 1.</summary>
    public ulong OuterSlots => outerSlots;

    /// <summary>The bins of all the pass's tallies.</summary>
    public double[] Bins => bins;
}

/// <summary>One loop over a tile. Neighbouring sweeps run block by block, so that a block stays in the first-level cache.</summary>
/// <param name="layout">The layout before it runs.</param>
/// <param name="mixedPlaces">The places that every block must span.</param>
internal abstract class Sweep(TileLayout layout, ulong mixedPlaces)
{
    public ulong MixedPlaces => mixedPlaces;

    protected TileLayout Layout => layout;

    protected Walk Walk { get; set; } = null!;

    /// <summary>Fixes the places that a block spans, and takes what it needs of each thread's table memory.</summary>
    public virtual void Bind(ulong block, TableMemory memory) => Walk = WalkOver(block, mixedPlaces);

    public virtual void BeginTile(in TileContext context) { }

    public abstract void Run(in TileContext context, int block);

    public virtual void EndTile(in TileContext context) { }

    /// <summary>The step in each table when a slot turns to 1.</summary>
    protected virtual (int First, int Second) TableStrides(int slot) => default;

    /// <summary>Visits every place but those that the kernel spans by itself.</summary>
    protected Walk WalkOver(ulong block, ulong spanned) =>
        new(Combine(BitSet.Below(layout.Places.Length) & ~block), Combine(block & ~spanned));

    private Offsets[] Combine(ulong places)
    {
        Span<Offsets> strides = stackalloc Offsets[places.Count()];
        for (var i = 0; places != 0; places &= places - 1)
        {
            var place = BitOperations.TrailingZeroCount(places);
            var (first, second) = TableStrides(layout.Places[place]);
            strides[i++] = new Offsets(layout.Stride(place), first, second);
        }
        return Offsets.Combine(strides);
    }
}

/// <summary>Hands out offsets into the memory that each thread has for tables.</summary>
/// <param name="isReused">There is one tile, so a table is dead once its sweep has run.</param>
internal sealed class TableMemory(bool isReused)
{
    private int used;

    public bool IsReused => isReused;

    public int Bytes { get; private set; }

    /// <summary>The offsets of the tables' headers, which a thread sets to all ones when it starts on a pass.</summary>
    public List<int> Headers { get; } = [];

    public int Take(int bytes)
    {
        var offset = used;
        used += (bytes + TileLayout.CacheLine - 1) & -TileLayout.CacheLine;
        Bytes = Math.Max(Bytes, used);
        return offset;
    }

    public void EndGroup() => used = isReused ? 0 : used;
}

/// <summary>How a kernel reads a table: not at all, one number for all lanes, or a number for each lane.</summary>
internal interface ITableAccess
{
    static abstract bool IsAbsent { get; }

    static abstract bool IsPerLane { get; }
}

internal readonly struct NoTable : ITableAccess
{
    public static bool IsAbsent => true;

    public static bool IsPerLane => false;
}

internal readonly struct SharedTable : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => false;
}

internal readonly struct LaneTable : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => true;
}
