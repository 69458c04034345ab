using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// One kernel's loop over a tile: block by block, and within a block item by item. An address is the sum of an offset for each.
/// </summary>
internal sealed unsafe class Sweep
{
    /// <summary>The most places that a kernel holds in registers.</summary>
    public const int MostHeld = 3;

    public const int MostMoves = 12;

    private const int FirstRegion = 2 * MostHeld;

    private readonly Kernel kernel;
    private readonly int columns, firstItem;
    private readonly Selection outerControls, blockControls;

    // The kernel's strides, each column's region, a row for each block, and a row for each item.
    private readonly long[] words;

    /// <param name="kernel">The code of the moves.</param>
    /// <param name="moves">The moves, which are bound.</param>
    /// <param name="held">The places that the kernel spans by itself.</param>
    /// <param name="order">The places within a block, from the one that varies fastest.</param>
    /// <param name="blockPlaces">The places that a block's number spells.</param>
    public Sweep(Kernel kernel, Move[] moves, int[] held, int[] order, int[] blockPlaces)
    {
        var (layout, controls) = (moves[0].Layout, moves[0].Controls);
        var operands = Array.FindAll(moves, move => move.Operand != OperandKind.None);
        var controlPlaces = controls.Mask == 0 ? 0 : (ulong)BitSet.Gather(controls.Mask, layout.Places);
        var itemPlaces = BitSet.Of(order) & ~BitSet.Of(held) & ~controlPlaces;
        (this.kernel, columns) = (kernel, operands.Length + 1);
        firstItem = FirstBlock + (columns << blockPlaces.Length);
        words = new long[firstItem + (columns << itemPlaces.Count())];
        for (var i = 0; i < held.Length; i++)
            words[i] = layout.Stride(held[i]);
        for (var column = 1; column < columns; column++)
        {
            var move = operands[column - 1];
            (words[FirstRegion + column], words[FirstBlock + column]) = ((long)move.Region, move.Origin);
            for (var i = 0; move.Region == Region.State && i < held.Length; i++)
                words[held.Length + i] = move.Stride(held[i]);
        }

        // A control within the block has one value in every item. One outside it rules out whole blocks or tiles.
        if (controls.Mask != 0)
        {
            var ones = (ulong)BitSet.Gather(controls.Values, layout.Places);
            foreach (var place in (ones & BitSet.Of(order)).Members())
                words[FirstBlock] += layout.Stride(place);
            blockControls = new((ulong)BitSet.Gather(controlPlaces, blockPlaces), (ulong)BitSet.Gather(ones, blockPlaces));
            outerControls = new(controls.Mask & ~layout.Slots, controls.Values & ~layout.Slots);
        }
        FillRows(words.AsSpan(FirstBlock), blockPlaces, ulong.MaxValue, layout, operands);
        FillRows(words.AsSpan(firstItem), order, itemPlaces, layout, operands);
    }

    private int FirstBlock => FirstRegion + columns;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(in TileContext context, int block, long* regionStarts, long* starts)
    {
        if (((ulong)block & blockControls.Mask) != blockControls.Values
            || (context.OuterSlots & outerControls.Mask) != outerControls.Values)
            return;
        fixed (long* first = words)
        {
            var offsets = first + FirstBlock + (block * columns);
            for (var column = 0; column < columns; column++)
                starts[column] = regionStarts[first[FirstRegion + column]] + offsets[column];
            kernel(first + firstItem, first + words.Length, starts, first, context.Scale);
        }
    }

    /// <summary>From the first row, a row of offsets for every value of the wanted places, with the first varying fastest.</summary>
    private void FillRows(Span<long> rows, int[] places, ulong wanted, TileLayout layout, Move[] operands)
    {
        var filled = columns;
        foreach (var place in places)
        {
            if (!wanted.Has(place))
                continue;
            for (var column = 0; column < columns; column++)
            {
                var stride = column == 0 ? layout.Stride(place) : operands[column - 1].Stride(place);
                for (var i = column; i < filled; i += columns)
                    rows[filled + i] = rows[i] + stride;
            }
            filled *= 2;
        }
    }
}
