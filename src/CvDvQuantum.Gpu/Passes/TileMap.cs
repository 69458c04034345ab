using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Gpu.Kernels;

namespace CvDvQuantum.Gpu.Passes;

/// <summary>
/// Where a pass keeps its tile in shared memory. A position is the XOR of a column for each slot that is set, and every
/// column also flips one bank bit, so that threads which differ in slots of different banks never collide.
/// </summary>
internal sealed class TileMap
{
    /// <summary>Stands for a slot that a tile of fewer than three lacks. It moves no index, so its two halves are copies.</summary>
    public const int NoSlot = -1;

    private readonly Pass pass;
    private readonly WordWriter writer;
    private readonly int bankBits;
    private readonly int[] banks;

    /// <param name="pass">The pass.</param>
    /// <param name="bankBits">2^bankBits amplitudes span the banks once, and are also one line of global memory.</param>
    /// <param name="writer">Takes the blocks that are made.</param>
    public TileMap(Pass pass, int bankBits, WordWriter writer)
    {
        (this.pass, this.writer) = (pass, writer);
        Slots = Sorted(pass.Tile, pass.Before);
        Outer = Sorted(BitSet.Below(pass.Before.Length) & ~pass.Tile, pass.Before);
        this.bankBits = bankBits = Math.Min(bankBits, Slots.Length);
        banks = new int[pass.Before.Length];
        for (var place = 0; place < Slots.Length; place++)
            banks[Slots[place]] = place % bankBits;

        // The slots of a line as it is read have a bank each, and so must those of a line as it is written.
        var (read, written) = (Slots[..bankBits], Sorted(pass.Tile, pass.After)[..bankBits]);
        foreach (var (arriving, leaving) in written.Except(read).Zip(read.Except(written)))
            banks[arriving] = banks[leaving];
    }

    /// <summary>The tile's slots, by their address as they are read.</summary>
    public int[] Slots { get; }

    /// <summary>The slots that spell a tile's number.</summary>
    public int[] Outer { get; }

    public static int[] Sorted(ulong slots, int[] addresses) => [.. slots.Members().OrderBy(slot => addresses[slot])];

    /// <summary>Every XOR of the columns, where bit r of the index chooses column r.</summary>
    public static long[] Span(long[] columns)
    {
        var all = new long[1 << columns.Length];
        for (var index = 1; index < all.Length; index++)
            all[index] = all[index & (index - 1)] ^ columns[BitOperations.TrailingZeroCount(index)];
        return all;
    }

    /// <summary>Whether threads that each hold these slots still cover whole lines between them.</summary>
    public bool IsCoalesced(ulong held, int[] addresses) => Outer.Length == 0 || held.Members().All(slot => addresses[slot] >= bankBits);

    /// <summary>The slots in an order for the bits of an item: first one of each bank.</summary>
    public int[] AcrossBanks(ulong slots)
    {
        var sorted = Sorted(slots, pass.Before);
        return [.. sorted.DistinctBy(slot => banks[slot]).Union(sorted)];
    }

    /// <summary>Adds the position in shared memory of each value of the slots.</summary>
    public int Positions(int[] slots) => writer.Add(Span(Array.ConvertAll(slots, Column)));

    /// <summary>Adds <see cref="Corners"/> in shared memory.</summary>
    public int InShared(int[] held, int[] items) => Corners(held, items, Column, writer.Map([]));

    /// <summary>Adds <see cref="Corners"/> of the number in which a slot is the given bit, or is left out if that is negative.</summary>
    public int InNumber(int[] held, int[] items, Converter<int, int> bitOf) =>
        Corners(held, items, slot => bitOf(slot) < 0 ? 0 : 1L << bitOf(slot), writer.Map(Array.ConvertAll(Outer, bitOf)));

    private int Corners(int[] held, int[] items, Converter<int, long> column, int outerMap) =>
        writer.Add([.. held.Select(slot => slot == NoSlot ? 0 : column(slot)), outerMap, .. Span(Array.ConvertAll(items, column))]);

    private long Column(int slot) => (1L << Array.IndexOf(Slots, slot)) | (1L << banks[slot]);
}
