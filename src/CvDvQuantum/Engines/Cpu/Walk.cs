using System.Runtime.CompilerServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Byte offsets into a tile and into a table.</summary>
internal struct Offsets(int data, int table)
{
    public int Data = data, Table = table;

    /// <summary>
    /// The next item's <see cref="Data"/>. A kernel reads it a turn early: where loads may not pass stores of unknown
    /// address, as on many cloud hosts, each turn would otherwise wait for its own offset.
    /// </summary>
    public int NextData;

    /// <summary>The sum of every subset of the strides, with the first stride varying fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Offsets[] Combine(ReadOnlySpan<Offsets> strides)
    {
        var all = new Offsets[1 << strides.Length];
        for (var bit = 0; bit < strides.Length; bit++)
        {
            var (data, table) = (strides[bit].Data, strides[bit].Table);
            Span<Offsets> low = all.AsSpan(0, 1 << bit), high = all.AsSpan(1 << bit, 1 << bit);
            low[^1].NextData = data;
            for (var i = 0; i < low.Length; i++)
                (high[i].Data, high[i].Table, high[i].NextData) = (low[i].Data + data, low[i].Table + table, low[i].NextData + data);
        }
        return all;
    }
}

/// <summary>
/// The order in which a sweep visits a tile: block by block, and within a block item by item. An offset is the sum of the two.
/// </summary>
internal readonly record struct Walk(Offsets[] Blocks, Offsets[] Items);
