using System.Runtime.CompilerServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Copies a tile between the state, where real and imaginary parts alternate, and a thread's buffer, where they are
/// apart. The lowest address bits become the lanes.
/// </summary>
internal sealed unsafe class TileMover<TS, TV> where TS : ISimd<TV> where TV : unmanaged
{
    private const int InnerBits = 6;

    private readonly (long State, long Tile)[] inner, outer;

    /// <param name="layout">The layout in the buffer, whose lanes are <see cref="LanesAt"/> the addresses.</param>
    /// <param name="addresses">Each slot's address bit in the state.</param>
    public TileMover(TileLayout layout, int[] addresses)
    {
        int[] slots = [.. layout.Places];
        Array.Sort(Array.ConvertAll(slots, slot => addresses[slot]), slots);
        var split = Math.Min(slots.Length, InnerBits);
        (inner, outer) = (Combine(slots[..split], layout, addresses), Combine(slots[split..], layout, addresses));
    }

    /// <summary>The slot in each lane bit. Parting the real from the imaginary parts brings the highest of them to lane bit 0.</summary>
    public static int[] LanesAt(int[] addresses)
    {
        var lanes = new int[BitOperations.Log2((uint)(sizeof(TV) / TS.NumberBytes))];
        for (var lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = Array.IndexOf(addresses, (lane + lanes.Length - 1) % lanes.Length);
        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(byte* state, byte* tile)
    {
        foreach (var row in outer)
        {
            foreach (var item in inner)
            {
                TV* from = (TV*)(state + row.State + item.State), to = (TV*)(tile + row.Tile + item.Tile);
                (to[0], to[1]) = TS.Exchange(from[0], from[1], TS.NumberBytes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(byte* tile, byte* state, double scale)
    {
        var factor = TS.Fill(scale);
        foreach (var row in outer)
        {
            foreach (var item in inner)
            {
                TV* from = (TV*)(tile + row.Tile + item.Tile), to = (TV*)(state + row.State + item.State);
                (to[0], to[1]) = TS.Exchange(TS.Multiply(from[0], factor), TS.Multiply(from[1], factor), TS.NumberBytes);
            }
        }
    }

    private static (long, long)[] Combine(int[] slots, TileLayout layout, int[] addresses)
    {
        var all = new (long State, long Tile)[1 << slots.Length];
        for (var bit = 0; bit < slots.Length; bit++)
        {
            var (state, tile) = ((2L * TS.NumberBytes) << addresses[slots[bit]], layout.Stride(layout.PlaceOf(slots[bit])));
            for (var i = 0; i < 1 << bit; i++)
                all[(1 << bit) + i] = (all[i].State + state, all[i].Tile + tile);
        }
        return all;
    }
}
