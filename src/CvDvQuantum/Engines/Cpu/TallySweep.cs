using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Sums weights into a vector for each bin that the tile's places reach, and sorts out the lanes once a tile.</summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="tally">The operation.</param>
/// <param name="firstBin">Where its bins start among those of the pass.</param>
internal sealed unsafe class TallySweep<TS, TV>(TileLayout layout, TallyOperation tally, int firstBin) : Sweep(layout, 0)
    where TS : ISimd<TV> where TV : unmanaged
{
    private const int FoldedPlaces = 2;

    private readonly int[] binnedSlots = (tally.Reads & layout.Slots & ~layout.LaneSlots).Members();
    private long[] binOfSum = [], binOfLane = [];
    private int[] foldStrides = [];
    private int sumsOffset;

    public override void Bind(ulong block, TableMemory memory)
    {
        // Vectors of one bin are added up in registers first.
        var folded = Array.FindAll(block.Members(), place => !tally.Reads.Has(Layout.Places[place]));
        folded = folded.Length < FoldedPlaces ? [] : folded[..FoldedPlaces];
        foldStrides = Array.ConvertAll(folded, Layout.Stride);

        // The bin changes from each item to the next, so that a sum is not loaded just after it was stored.
        Walk = WalkOver(block, BitSet.Of(folded), slowest: ~(ulong)BitSet.Gather(tally.Reads, Layout.Places));
        binOfSum = BitSet.ScatterAll(Array.ConvertAll(binnedSlots, slot => Array.IndexOf(tally.Slots, slot)));
        binOfLane = new long[1 << Layout.Lanes.Length];
        for (var lane = 0; lane < binOfLane.Length; lane++)
            binOfLane[lane] = BitSet.Gather(BitSet.Scatter(lane, Layout.Lanes), tally.Slots);
        sumsOffset = memory.Take(binOfSum.Length * sizeof(TV));
    }

    public override void BeginTile(in TileContext context) => new Span<TV>(context.Tables + sumsOffset, binOfSum.Length).Clear();

    public override void Run(in TileContext context, int block)
    {
        byte* data = context.Tile + Walk.Blocks[block].Data, sums = context.Tables + sumsOffset + Walk.Blocks[block].Table;
        if (foldStrides is [var s1, var s2])
            AddFolded(Walk.Items, data, sums, s1, s2);
        else
            Add(Walk.Items, data, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void EndTile(in TileContext context)
    {
        var bins = context.Bins.AsSpan(firstBin + (int)BitSet.Gather(context.OuterSlots, tally.Slots));
        var sums = context.Tables + sumsOffset;
        var (binOfSum, scale) = (this.binOfSum, tally.Scale);
        for (var lane = 0; lane < binOfLane.Length; lane++)
        {
            var laneBins = bins[(int)binOfLane[lane]..];
            for (var sum = 0; sum < binOfSum.Length; sum++)
                laneBins[(int)binOfSum[sum]] += scale * Numbers.Read(sums + (sum * sizeof(TV)), lane, TS.NumberBytes);
        }
    }

    protected override int TableStride(int slot) => Array.IndexOf(binnedSlots, slot) is >= 0 and var bit ? sizeof(TV) << bit : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddFolded(Offsets[] items, byte* data, byte* sums, nint s1, nint s2)
    {
        foreach (ref readonly var item in items.AsSpan())
        {
            var p = data + item.Data;
            var weight = TS.Add(TS.Add(Weight(p), Weight(p + s1)), TS.Add(Weight(p + s2), Weight(p + s1 + s2)));
            *(TV*)(sums + item.Table) = TS.Add(*(TV*)(sums + item.Table), weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add(Offsets[] items, byte* data, byte* sums)
    {
        foreach (ref readonly var item in items.AsSpan())
            *(TV*)(sums + item.Table) = TS.Add(*(TV*)(sums + item.Table), Weight(data + item.Data));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Weight(byte* pair)
    {
        TV re = ((TV*)pair)[0], im = ((TV*)pair)[1];
        return TS.AddProduct(TS.Multiply(re, re), im, im);
    }
}
