using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Multiplies each amplitude by its entry in a phase table. Each thread has its own copy of the table, and computes it again only
/// when a slot outside the tile that it depends on has changed.
/// </summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="part">The terms that it applies.</param>
/// <param name="operation">The place in a stage of the layer that they are of.</param>
internal sealed unsafe class PhaseMove(TileLayout layout, LayerPart part, int operation) : Move(layout, [])
{
    // A header holds the outer slots for which the table stands.
    private const int HeaderBytes = TileLayout.CacheLine;

    private int[] indexPlaces = [];
    private PhaseTable? table;

    public override MoveKind Kind => MoveKind.Phase;

    public override OperandKind Operand => LaneBits > 0 ? OperandKind.PerLane : OperandKind.Shared;

    private int LaneBits { get; } = (part.Support & layout.LaneSlots) != 0 ? layout.Lanes.Length : 0;

    public override void Bind(ulong block, int[] held, TableMemory memory)
    {
        indexPlaces = OrderPlaces(part.Support, block, held);
        int[] indexSlots = [.. Layout.Lanes.AsSpan(0, LaneBits), .. Array.ConvertAll(indexPlaces, place => Layout.Places[place])];
        var header = memory.TakeTable(HeaderBytes + (2 * Layout.NumberBytes * PhaseTable.EntriesFor(indexSlots.Length)));
        memory.Headers.Add(header);
        (Origin, table) = (header + HeaderBytes, new PhaseTable(part, indexSlots, LaneBits, Layout.NumberBytes));
    }

    public override long Stride(int place) =>
        indexPlaces.AsSpan().IndexOf(place) is >= 0 and var bit ? (2 * Layout.NumberBytes) << (LaneBits + bit) : 0;

    public override void BeginTile(in TileContext context)
    {
        var header = (ulong*)(context.Tables + Origin - HeaderBytes);
        var outer = context.OuterSlots & part.Support;
        if (*header != outer)
            table!.Compute(context.Tables + Origin, (DiagonalOperation)context.Operations[operation], *header = outer);
    }
}
