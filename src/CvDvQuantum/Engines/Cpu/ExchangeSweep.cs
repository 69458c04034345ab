using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Trades one or two lane bits for places, since no kernel mixes the lanes of a vector. The lanes are in rising order.</summary>
internal sealed unsafe class ExchangeSweep<TS, TV>(TileLayout layout, int[] lanes, int[] places) : Sweep(layout, BitSet.Of(places))
    where TS : ISimd<TV> where TV : unmanaged
{
    private readonly int[] strides = Array.ConvertAll(places, layout.Stride);

    private interface ILaneBit
    {
        static abstract int Bit { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in TileContext context, int block)
    {
        var data = context.Tile + Walk.Blocks[block].Data;
        switch (lanes)
        {
            case [0]: One<Bit0>(data); break;
            case [1]: One<Bit1>(data); break;
            case [2]: One<Bit2>(data); break;
            case [3]: One<Bit3>(data); break;
            case [0, 1]: Two<Bit0, Bit1>(data); break;
            case [0, 2]: Two<Bit0, Bit2>(data); break;
            case [0, 3]: Two<Bit0, Bit3>(data); break;
            case [1, 2]: Two<Bit1, Bit2>(data); break;
            case [1, 3]: Two<Bit1, Bit3>(data); break;
            default: Two<Bit2, Bit3>(data); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void One<TLane>(byte* data) where TLane : ILaneBit
    {
        nint stride = strides[0];
        foreach (ref readonly var item in Walk.Items.AsSpan())
        {
            TV* x = (TV*)(data + item.Data), y = (TV*)(data + item.Data + stride);
            (x[0], y[0]) = TS.Exchange(x[0], y[0], TS.NumberBytes << TLane.Bit);
            (x[1], y[1]) = TS.Exchange(x[1], y[1], TS.NumberBytes << TLane.Bit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Two<TLow, THigh>(byte* data) where TLow : ILaneBit where THigh : ILaneBit
    {
        nint s1 = strides[0], s2 = strides[1], s3 = s1 + s2;
        var p = data;
        foreach (ref readonly var item in Walk.Items.AsSpan())
        {
            var next = data + item.NextData;
            Four<TLow, THigh>(p, s1, s2, s3);
            Four<TLow, THigh>(p + sizeof(TV), s1, s2, s3);
            p = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Four<TLow, THigh>(byte* p, nint s1, nint s2, nint s3) where TLow : ILaneBit where THigh : ILaneBit
    {
        var (a, b) = TS.Exchange(*(TV*)p, *(TV*)(p + s1), TS.NumberBytes << TLow.Bit);
        var (c, d) = TS.Exchange(*(TV*)(p + s2), *(TV*)(p + s3), TS.NumberBytes << TLow.Bit);
        (a, c) = TS.Exchange(a, c, TS.NumberBytes << THigh.Bit);
        (b, d) = TS.Exchange(b, d, TS.NumberBytes << THigh.Bit);
        *(TV*)p = a;
        *(TV*)(p + s1) = b;
        *(TV*)(p + s2) = c;
        *(TV*)(p + s3) = d;
    }

    private readonly struct Bit0 : ILaneBit { public static int Bit => 0; }

    private readonly struct Bit1 : ILaneBit { public static int Bit => 1; }

    private readonly struct Bit2 : ILaneBit { public static int Bit => 2; }

    private readonly struct Bit3 : ILaneBit { public static int Bit => 3; }
}
