using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Where each slot is within a tile at one point of a pass. A tile is an array of pairs of vectors, real parts and then
/// imaginary parts. A slot is either a lane bit, or a place: a bit of the pair's index.
/// </summary>
/// <param name="Lanes">The slot at each lane bit.</param>
/// <param name="Places">The slot at each place.</param>
/// <param name="NumberBytes">The size of one real number.</param>
internal sealed record TileLayout(int[] Lanes, int[] Places, int NumberBytes)
{
    public const int CacheLine = 64;
    private const int CacheWay = 4096;

    public ulong LaneSlots { get; } = BitSet.Of(Lanes);

    public ulong Slots { get; } = BitSet.Of(Lanes) | BitSet.Of(Places);

    public int VectorBytes => NumberBytes << Lanes.Length;

    public int Bytes => Stride(Places.Length);

    /// <summary>A power of two, plus padding that keeps large strides from falling into one set of the cache.</summary>
    public int Stride(int place)
    {
        var (pair, stride) = (2 * VectorBytes, (2 * VectorBytes) << place);
        var padding = Math.Max(pair, CacheLine);
        return stride + (stride / CacheWay * padding) + (stride / CacheWay * padding / CacheWay * padding);
    }

    /// <summary>
    /// The places whose strides end in the same 12 bits as those of the given ones. Stepping along one of them would load
    /// from what the processor takes for an address that it has just stored to.
    /// </summary>
    public ulong Aliases(ulong places)
    {
        var period = BitOperations.Log2((uint)(CacheWay / Math.Max(2 * VectorBytes, CacheLine)));
        return (places << period) | (places >> period);
    }

    public int PlaceOf(int slot) => Array.IndexOf(Places, slot);

    public TileLayout Exchanged(int lane, int place)
    {
        int[] lanes = [.. Lanes], places = [.. Places];
        (lanes[lane], places[place]) = (places[place], lanes[lane]);
        return new TileLayout(lanes, places, NumberBytes);
    }
}
