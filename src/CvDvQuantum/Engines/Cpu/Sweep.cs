using System.Runtime.CompilerServices;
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

    protected Walk Walk { get; set; }

    /// <summary>Fixes the places that a block spans, and takes what it needs of each thread's table memory.</summary>
    public virtual void Bind(ulong block, TableMemory memory) => Walk = WalkOver(block, mixedPlaces, layout.Aliases(mixedPlaces));

    public virtual void BeginTile(in TileContext context) { }

    public abstract void Run(in TileContext context, int block);

    public virtual void EndTile(in TileContext context) { }

    /// <summary>The step in its table when a slot turns to 1.</summary>
    protected virtual int TableStride(int slot) => 0;

    /// <summary>Visits every place but those that the kernel spans by itself, with the given ones varying slowest.</summary>
    protected Walk WalkOver(ulong block, ulong spanned, ulong slowest) =>
        new(Combine(BitSet.Below(layout.Places.Length) & ~block, 0), Combine(block & ~spanned, slowest));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Offsets[] Combine(ulong places, ulong slowest)
    {
        Span<Offsets> strides = stackalloc Offsets[places.Count()];
        var ordered = (places & ~slowest) | ((places & slowest) << 32);
        for (var i = 0; ordered != 0; ordered &= ordered - 1)
        {
            var place = BitOperations.TrailingZeroCount(ordered) % 32;
            strides[i++] = new Offsets(layout.Stride(place), TableStride(layout.Places[place]));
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
