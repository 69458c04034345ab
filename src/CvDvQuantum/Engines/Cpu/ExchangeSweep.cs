using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Trades one or two lane bits for places, since no kernel mixes the lanes of a vector.</summary>
internal sealed unsafe class ExchangeSweep<TS, TV>(TileLayout layout, int[] lanes, int[] places) : Sweep(layout, BitSet.Of(places))
    where TS : ISimd<TV> where TV : unmanaged
{
    public override void Run(in TileContext context, int block)
    {
        var data = context.Tile + Walk.Blocks[block].Data;
        if (lanes.Length == 1)
            One(Walk.Items, data, Layout.Stride(places[0]), TS.NumberBytes << lanes[0]);
        else
            Two(Walk.Items, data, Layout.Stride(places[0]), Layout.Stride(places[1]), TS.NumberBytes << lanes[0], TS.NumberBytes << lanes[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void One(Offsets[] items, byte* data, nint stride, int unit)
    {
        foreach (ref readonly var item in items.AsSpan())
        {
            TV* x = (TV*)(data + item.Data), y = (TV*)(data + item.Data + stride);
            (x[0], y[0]) = TS.Exchange(x[0], y[0], unit);
            (x[1], y[1]) = TS.Exchange(x[1], y[1], unit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Two(Offsets[] items, byte* data, nint s1, nint s2, int unit1, int unit2)
    {
        foreach (ref readonly var item in items.AsSpan())
        {
            Four(data + item.Data, s1, s2, unit1, unit2);
            Four(data + item.Data + sizeof(TV), s1, s2, unit1, unit2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Four(byte* p, nint s1, nint s2, int unit1, int unit2)
    {
        var (a, b) = TS.Exchange(*(TV*)p, *(TV*)(p + s1), unit1);
        var (c, d) = TS.Exchange(*(TV*)(p + s2), *(TV*)(p + s1 + s2), unit1);
        (*(TV*)p, *(TV*)(p + s2)) = TS.Exchange(a, c, unit2);
        (*(TV*)(p + s1), *(TV*)(p + s1 + s2)) = TS.Exchange(b, d, unit2);
    }
}
