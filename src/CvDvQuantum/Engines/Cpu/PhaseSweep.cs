using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Multiplies each amplitude by its entry in a phase table.</summary>
internal sealed unsafe class PhaseSweep<TS, TV, TTable>(TileLayout layout, PhaseTable table) : Sweep(layout, 0)
    where TS : ISimd<TV> where TV : unmanaged where TTable : ITableAccess
{
    // The two places that one turn of the loop spans, unless the tile is too small to have them.
    private Offsets[] unrolled = [];

    public override void Bind(ulong block, TableMemory memory)
    {
        table.Bind(block, memory, leadingSlots: []);
        var places = block.Count() < 2 ? [] : block.Members()[..2];
        unrolled = Array.ConvertAll(places, place => new Offsets(Layout.Stride(place), table.Stride(Layout.Places[place])));
        Walk = WalkOver(block, BitSet.Of(places), Layout.Aliases(BitSet.Of(places)));
    }

    public override void BeginTile(in TileContext context) => table.Refresh(context);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in TileContext context, int block)
    {
        var start = Walk.Blocks[block];
        byte* data = context.Tile + start.Data, entries = table.Start(context) + start.Table;
        if (unrolled.Length > 0)
        {
            MultiplyFours(data, entries);
            return;
        }
        foreach (var item in Walk.Items)
            Multiply(data, item.Data, entries, item.Table);
    }

    protected override int TableStride(int slot) => table.Stride(slot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MultiplyFours(byte* data, byte* entries)
    {
        nint s1 = unrolled[0].Data, s2 = unrolled[1].Data, s3 = s1 + s2, t1 = unrolled[0].Table, t2 = unrolled[1].Table, t3 = t1 + t2;
        var p = data;
        foreach (ref readonly var item in Walk.Items.AsSpan())
        {
            byte* next = data + item.NextData, w = entries + item.Table;
            Multiply(p, 0, w, 0);
            Multiply(p, s1, w, t1);
            Multiply(p, s2, w, t2);
            Multiply(p, s3, w, t3);
            p = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(byte* p, nint offset, byte* w, nint entry)
    {
        TV re = *(TV*)(p + offset), im = *(TV*)(p + offset + sizeof(TV));
        var wr = TTable.IsPerLane ? *(TV*)(w + entry) : TS.Broadcast(w + entry);
        var wi = TTable.IsPerLane ? *(TV*)(w + entry + sizeof(TV)) : TS.Broadcast(w + entry + TS.NumberBytes);
        Rotation<TS, TV>.Apply(ref re, ref im, wr, wi);
        *(TV*)(p + offset) = re;
        *(TV*)(p + offset + sizeof(TV)) = im;
    }
}
