using System.Runtime.Intrinsics;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Sums weights into a vector for each bin that the tile's places reach, and sorts out the lanes once a tile.</summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="slots">The slot of each bit of a bin's number.</param>
/// <param name="operation">The tally's place in its stage.</param>
/// <param name="firstBin">Where its bins start among those of the stage.</param>
internal sealed unsafe class TallyMove(TileLayout layout, int[] slots, int operation, int firstBin) : Move(layout, [])
{
    private int[] binnedPlaces = [], binOfSum = [], binOfLane = [];

    public override MoveKind Kind => MoveKind.Tally;

    public override OperandKind Operand => OperandKind.PerLane;

    public override Region Region => Region.Sums;

    public override void Bind(ulong block, int[] held, TableMemory memory)
    {
        binnedPlaces = OrderPlaces(BitSet.Of(slots), block, held);
        binOfSum = BitSet.GatherAll(Array.ConvertAll(binnedPlaces, place => Layout.Places[place]), slots);
        binOfLane = BitSet.GatherAll(Layout.Lanes, slots);
        Origin = memory.TakeSums(binOfSum.Length * Layout.VectorBytes);
    }

    public override long Stride(int place) => binnedPlaces.AsSpan().IndexOf(place) is >= 0 and var bit ? Layout.VectorBytes << bit : 0;

    public override void BeginTile(in TileContext context) =>
        new Span<byte>(context.Sums + Origin, binOfSum.Length * Layout.VectorBytes).Clear();

    public override void EndTile(in TileContext context)
    {
        var tally = (TallyOperation)context.Operations[operation];
        var bins = (context.Bins.IsEmpty ? tally.Bins : context.Bins[firstBin..])[(int)BitSet.Gather(context.OuterSlots, slots)..];
        if ((tally.Reads & Layout.LaneSlots) != 0 || Layout.VectorBytes < sizeof(Vector128<byte>))
            AddEachLane(context.Sums + Origin, bins, tally.Scale);
        else if (Layout.NumberBytes == sizeof(double) && Layout.VectorBytes == sizeof(Vector512<double>))
            AddWidestVectors((Vector256<double>*)(context.Sums + Origin), bins, tally.Scale);
        else
            AddVectors(context.Sums + Origin, bins, tally.Scale);
    }

    private void AddEachLane(byte* sums, Span<double> bins, double scale)
    {
        var (vectorBytes, numberBytes) = (Layout.VectorBytes, Layout.NumberBytes);
        foreach (var bin in binOfSum)
        {
            for (var lane = 0; lane < binOfLane.Length; lane++)
                bins[bin + binOfLane[lane]] += scale * Numbers.Read(sums, lane, numberBytes);
            sums += vectorBytes;
        }
    }

    private void AddWidestVectors(Vector256<double>* halves, Span<double> bins, double scale)
    {
        foreach (var bin in binOfSum)
        {
            var half = halves[0] + halves[1];
            bins[bin] += scale * Vector128.Sum(half.GetLower() + half.GetUpper());
            halves += 2;
        }
    }

    private void AddVectors(byte* sums, Span<double> bins, double scale)
    {
        var (vectorBytes, isDouble) = (Layout.VectorBytes, Layout.NumberBytes == sizeof(double));
        foreach (var bin in binOfSum)
        {
            var sum = Vector128<double>.Zero;
            for (var end = sums + vectorBytes; sums < end; sums += sizeof(Vector128<byte>))
            {
                var singles = *(Vector128<float>*)sums;
                sum += isDouble ? singles.AsDouble() : Vector128.WidenLower(singles) + Vector128.WidenUpper(singles);
            }
            bins[bin] += scale * Vector128.Sum(sum);
        }
    }
}
