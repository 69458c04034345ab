using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// One step of a transform, on 1 to 3 bits: twiddles, then a butterfly whose output is in bit-reversed order.
/// The inverse is the same code with the real and imaginary parts exchanged.
/// </summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="places">The places of the input digit's bits, from the least significant.</param>
/// <param name="done">The slots that are already transformed, in that order.</param>
/// <param name="twiddles">Null for the first step.</param>
/// <param name="isInverse">The direction.</param>
internal sealed unsafe class ButterflySweep<TS, TV, TTable>(TileLayout layout, int[] places, int[] done, Twiddles? twiddles, bool isInverse)
    : Sweep(layout, BitSet.Of(places)) where TS : ISimd<TV> where TV : unmanaged where TTable : ITableAccess
{
    private readonly int[] strides = Array.ConvertAll(places, layout.Stride);

    public override void Run(in TileContext context, int block)
    {
        var start = Walk.Blocks[block];
        var re = context.Tile + start.Data + (isInverse ? sizeof(TV) : 0);
        var im = context.Tile + start.Data + (isInverse ? 0 : sizeof(TV));
        var table = twiddles is null ? null : twiddles.Start + start.First;
        if (strides.Length == 3)
            Radix8(Walk.Items, re, im, table, strides[0], strides[1], strides[2]);
        else if (strides.Length == 2)
            Radix4(Walk.Items, re, im, table, strides[0], strides[1]);
        else
            Radix2(Walk.Items, re, im, table, strides[0]);
    }

    protected override (int First, int Second) TableStrides(int slot) => (Array.IndexOf(done, slot) is >= 0 and var bit ? twiddles!.Stride(bit) : 0, 0);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix2(Offsets[] items, byte* re, byte* im, byte* table, nint s1)
    {
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* r = re + item.Data, i = im + item.Data;
            Load(r + s1, i + s1, table + item.First, 1, out var br, out var bi);
            Emit(r, i, s1, *(TV*)r, *(TV*)i, br, bi);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix4(Offsets[] items, byte* re, byte* im, byte* table, nint s1, nint s2)
    {
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* r = re + item.Data, i = im + item.Data, w = table + item.First;
            Pair(r, i, s2, w, 0, 2, out var ar, out var ai, out var br, out var bi);
            Pair(r + s1, i + s1, s2, w, 1, 3, out var cr, out var ci, out var dr, out var di);
            Emit(r, i, s1, ar, ai, cr, ci);
            EmitTurned(r + s2, i + s2, s1, br, bi, dr, di);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix8(Offsets[] items, byte* re, byte* im, byte* table, nint s1, nint s2, nint s4)
    {
        var half = TS.Fill(Math.Sqrt(0.5));
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* r = re + item.Data, i = im + item.Data, w = table + item.First;
            Pair(r, i, s4, w, 0, 4, out var a0r, out var a0i, out var b0r, out var b0i);
            Pair(r + s2, i + s2, s4, w, 2, 6, out var a2r, out var a2i, out var b2r, out var b2i);
            TV e0r = TS.Add(a0r, a2r), e0i = TS.Add(a0i, a2i), e2r = TS.Subtract(a0r, a2r), e2i = TS.Subtract(a0i, a2i);
            TV e1r = TS.Add(b0r, b2i), e1i = TS.Subtract(b0i, b2r), e3r = TS.Subtract(b0r, b2i), e3i = TS.Add(b0i, b2r);

            Pair(r + s1, i + s1, s4, w, 1, 5, out var a1r, out var a1i, out var b1r, out var b1i);
            Pair(r + s1 + s2, i + s1 + s2, s4, w, 3, 7, out var a3r, out var a3i, out var b3r, out var b3i);
            Emit(r, i, s1, e0r, e0i, TS.Add(a1r, a3r), TS.Add(a1i, a3i));
            EmitTurned(r + s2, i + s2, s1, e2r, e2i, TS.Subtract(a1r, a3r), TS.Subtract(a1i, a3i));

            // The odd outputs take (1 − i)/√2 and −(1 + i)/√2.
            TV o1r = TS.Add(b1r, b3i), o1i = TS.Subtract(b1i, b3r), o3r = TS.Subtract(b1r, b3i), o3i = TS.Add(b1i, b3r);
            TV pr = TS.Add(o1r, o1i), pi = TS.Subtract(o1i, o1r), qr = TS.Subtract(o3i, o3r), qi = TS.Add(o3r, o3i);
            r += s4;
            i += s4;
            *(TV*)r = TS.AddProduct(e1r, half, pr);
            *(TV*)(r + s1) = TS.SubtractProduct(e1r, half, pr);
            *(TV*)i = TS.AddProduct(e1i, half, pi);
            *(TV*)(i + s1) = TS.SubtractProduct(e1i, half, pi);
            r += s2;
            i += s2;
            *(TV*)r = TS.AddProduct(e3r, half, qr);
            *(TV*)(r + s1) = TS.SubtractProduct(e3r, half, qr);
            *(TV*)i = TS.SubtractProduct(e3i, half, qi);
            *(TV*)(i + s1) = TS.AddProduct(e3i, half, qi);
        }
    }

    /// <summary>The sum and the difference of two twiddled inputs.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Pair(byte* r, byte* i, nint stride, byte* w, int first, int second, out TV sumR, out TV sumI, out TV lessR, out TV lessI)
    {
        Load(r, i, w, first, out var xr, out var xi);
        Load(r + stride, i + stride, w, second, out var yr, out var yi);
        sumR = TS.Add(xr, yr);
        lessR = TS.Subtract(xr, yr);
        sumI = TS.Add(xi, yi);
        lessI = TS.Subtract(xi, yi);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Load(byte* r, byte* i, byte* w, int digit, out TV re, out TV im)
    {
        TV xr = *(TV*)r, xi = *(TV*)i;
        if (TTable.IsAbsent || digit == 0)
        {
            re = xr;
            im = xi;
            return;
        }
        var wr = TTable.IsPerLane ? ((TV*)w)[(2 * digit) - 2] : TS.Broadcast(w + (((2 * digit) - 2) * TS.NumberBytes));
        var wi = TTable.IsPerLane ? ((TV*)w)[(2 * digit) - 1] : TS.Broadcast(w + (((2 * digit) - 1) * TS.NumberBytes));
        re = TS.SubtractProduct(TS.Multiply(xr, wr), xi, wi);
        im = TS.AddProduct(TS.Multiply(xr, wi), xi, wr);
    }

    /// <summary>Stores x + y and x − y.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Emit(byte* r, byte* i, nint stride, TV xr, TV xi, TV yr, TV yi)
    {
        *(TV*)r = TS.Add(xr, yr);
        *(TV*)i = TS.Add(xi, yi);
        *(TV*)(r + stride) = TS.Subtract(xr, yr);
        *(TV*)(i + stride) = TS.Subtract(xi, yi);
    }

    /// <summary>Stores x − iy and x + iy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void EmitTurned(byte* r, byte* i, nint stride, TV xr, TV xi, TV yr, TV yi)
    {
        *(TV*)r = TS.Add(xr, yi);
        *(TV*)i = TS.Subtract(xi, yr);
        *(TV*)(r + stride) = TS.Subtract(xr, yi);
        *(TV*)(i + stride) = TS.Add(xi, yr);
    }
}
