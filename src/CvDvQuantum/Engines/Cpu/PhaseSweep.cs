using System.Runtime.CompilerServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Multiplies each amplitude by its entries in one or two phase tables.</summary>
internal sealed unsafe class PhaseSweep<TS, TV, TFirst, TSecond>(TileLayout layout, PhaseTable first, PhaseTable? second) : Sweep(layout, 0)
    where TS : ISimd<TV> where TV : unmanaged where TFirst : ITableAccess where TSecond : ITableAccess
{
    public override void Bind(ulong block, TableMemory memory)
    {
        first.Bind(block, memory);
        second?.Bind(block, memory);
        base.Bind(block, memory);
    }

    public override void BeginTile(in TileContext context)
    {
        first.Refresh(context);
        second?.Refresh(context);
    }

    public override void Run(in TileContext context, int block)
    {
        var start = Walk.Blocks[block];
        var other = second ?? first;
        Multiply(Walk.Items, context.Tile + start.Data, first.Start(context) + start.First, first.ImaginaryOffset,
            other.Start(context) + start.Second, other.ImaginaryOffset);
    }

    protected override (int First, int Second) TableStrides(int slot) => (first.Stride(slot), second?.Stride(slot) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply(Offsets[] items, byte* data, byte* firstRe, nint firstToIm, byte* secondRe, nint secondToIm)
    {
        byte* firstIm = firstRe + firstToIm, secondIm = secondRe + secondToIm;
        foreach (ref readonly var item in items.AsSpan())
        {
            nint a = item.First, b = item.Second;
            TV wr = Entry<TFirst>(firstRe + a), wi = Entry<TFirst>(firstIm + a);
            if (!TSecond.IsAbsent)
            {
                TV vr = Entry<TSecond>(secondRe + b), vi = Entry<TSecond>(secondIm + b);
                (wr, wi) = (TS.SubtractProduct(TS.Multiply(wr, vr), wi, vi), TS.AddProduct(TS.Multiply(wr, vi), wi, vr));
            }
            var x = (TV*)(data + item.Data);
            TV xr = x[0], xi = x[1];
            x[0] = TS.SubtractProduct(TS.Multiply(xr, wr), xi, wi);
            x[1] = TS.AddProduct(TS.Multiply(xr, wi), xi, wr);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Entry<TTable>(byte* entry) where TTable : ITableAccess => TTable.IsPerLane ? *(TV*)entry : TS.Broadcast(entry);
}
