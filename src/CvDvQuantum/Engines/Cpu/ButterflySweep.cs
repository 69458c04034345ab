using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>The inverse transform is the forward one with the real and imaginary parts exchanged.</summary>
internal interface IDirection
{
    /// <summary>Which vector of a pair is taken as the real part.</summary>
    static abstract int Real { get; }
}

internal readonly struct Forward : IDirection
{
    public static int Real => 0;
}

internal readonly struct Backward : IDirection
{
    public static int Real => 1;
}

/// <summary>One step of a transform, on 1 to 3 bits: twiddles, then a butterfly whose output is in bit-reversed order.</summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="places">The places of the input digit's bits, from the least significant.</param>
/// <param name="done">The slots that are already transformed, in that order.</param>
/// <param name="twiddles">Null for the first step.</param>
/// <param name="phases">A phase table that the first step applies in place of twiddles, which saves a sweep.</param>
internal sealed unsafe class ButterflySweep<TS, TV, TTable, TDirection>(TileLayout layout, int[] places, int[] done, Twiddles? twiddles,
    PhaseTable? phases)
    : Sweep(layout, BitSet.Of(places)) where TS : ISimd<TV> where TV : unmanaged where TTable : ITableAccess where TDirection : IDirection
{
    private readonly int[] strides = Array.ConvertAll(places, layout.Stride);
    private readonly byte* twiddleStart = twiddles is null ? null : twiddles.Start;

    public override void Bind(ulong block, TableMemory memory)
    {
        phases?.Bind(block, memory, Array.ConvertAll(places, place => Layout.Places[place]));
        base.Bind(block, memory);
    }

    public override void BeginTile(in TileContext context) => phases?.Refresh(context);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(in TileContext context, int block)
    {
        var start = Walk.Blocks[block];
        var table = TTable.HoldsPhases ? phases!.Start(context) : twiddleStart;
        if (strides.Length == 3)
            Radix8(Walk.Items, context.Tile + start.Data, table + start.Table, strides[0], strides[1], strides[2]);
        else if (strides.Length == 2)
            Radix4(Walk.Items, context.Tile + start.Data, table + start.Table, strides[0], strides[1]);
        else
            Radix2(Walk.Items, context.Tile + start.Data, table + start.Table, strides[0]);
    }

    protected override int TableStride(int slot) =>
        phases is not null ? phases.Stride(slot) : Array.IndexOf(done, slot) is >= 0 and var bit ? twiddles!.Stride(bit) : 0;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix2(Offsets[] items, byte* data, byte* table, nint s1)
    {
        var p = data;
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* next = data + item.NextData, w = table + item.Table;
            Load(p, 0, w, 0, out var ar, out var ai);
            Load(p, s1, w, 1, out var br, out var bi);
            Emit(p, 0, s1, ar, ai, br, bi);
            p = next;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix4(Offsets[] items, byte* data, byte* table, nint s1, nint s2)
    {
        var p = data;
        var s3 = s1 + s2;
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* next = data + item.NextData, w = table + item.Table;
            Pair(p, 0, s2, w, 0, 2, out var ar, out var ai, out var br, out var bi);
            Pair(p, s1, s3, w, 1, 3, out var cr, out var ci, out var dr, out var di);
            Emit(p, 0, s1, ar, ai, cr, ci);
            EmitTurned(p, s2, s3, br, bi, dr, di);
            p = next;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Radix8(Offsets[] items, byte* data, byte* table, nint s1, nint s2, nint s4)
    {
        var p = data;
        var s3 = s1 + s2;
        var half = TS.Fill(Math.Sqrt(0.5));
        foreach (ref readonly var item in items.AsSpan())
        {
            byte* next = data + item.NextData, w = table + item.Table, q = p + s4;
            Pair(p, q, 0, w, 0, out var a0r, out var a0i, out var b0r, out var b0i);
            Pair(p, q, s2, w, 2, out var a2r, out var a2i, out var b2r, out var b2i);
            TV e0r = TS.Add(a0r, a2r), e0i = TS.Add(a0i, a2i), e2r = TS.Subtract(a0r, a2r), e2i = TS.Subtract(a0i, a2i);
            TV e1r = TS.Add(b0r, b2i), e1i = TS.Subtract(b0i, b2r), e3r = TS.Subtract(b0r, b2i), e3i = TS.Add(b0i, b2r);

            Pair(p, q, s1, w, 1, out var a1r, out var a1i, out var b1r, out var b1i);
            Pair(p, q, s3, w, 3, out var a3r, out var a3i, out var b3r, out var b3i);
            Emit(p, 0, s1, e0r, e0i, TS.Add(a1r, a3r), TS.Add(a1i, a3i));
            EmitTurned(p, s2, s3, e2r, e2i, TS.Subtract(a1r, a3r), TS.Subtract(a1i, a3i));

            // The odd outputs take (1 − i)/√2 and −(1 + i)/√2.
            TV o1r = TS.Add(b1r, b3i), o1i = TS.Subtract(b1i, b3r), o3r = TS.Subtract(b1r, b3i), o3i = TS.Add(b1i, b3r);
            Emit(q, 0, s1, e1r, e1i, TS.Multiply(half, TS.Add(o1r, o1i)), TS.Multiply(half, TS.Subtract(o1i, o1r)));
            EmitTurned(q, s2, s3, e3r, e3i, TS.Multiply(half, TS.Add(o3r, o3i)), TS.Multiply(half, TS.Subtract(o3i, o3r)));
            p = next;
        }
    }

    /// <summary>The sum and the difference of two twiddled inputs.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Pair(byte* p, nint first, nint second, byte* w, int firstDigit, int secondDigit, out TV sumR, out TV sumI,
        out TV lessR, out TV lessI)
    {
        Load(p, first, w, firstDigit, out var xr, out var xi);
        Load(p, second, w, secondDigit, out var yr, out var yi);
        (sumR, lessR) = (TS.Add(xr, yr), TS.Subtract(xr, yr));
        (sumI, lessI) = (TS.Add(xi, yi), TS.Subtract(xi, yi));
    }

    /// <summary>The same for the digits d and d + 4, which lie at one offset from two bases.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Pair(byte* p, byte* q, nint offset, byte* w, int digit, out TV sumR, out TV sumI, out TV lessR, out TV lessI)
    {
        Load(p, offset, w, digit, out var xr, out var xi);
        Load(q, offset, w, digit + 4, out var yr, out var yi);
        (sumR, lessR) = (TS.Add(xr, yr), TS.Subtract(xr, yr));
        (sumI, lessI) = (TS.Add(xi, yi), TS.Subtract(xi, yi));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Load(byte* p, nint offset, byte* w, int digit, out TV re, out TV im)
    {
        re = *(TV*)(p + offset + (TDirection.Real * sizeof(TV)));
        im = *(TV*)(p + offset + ((1 - TDirection.Real) * sizeof(TV)));
        if (TTable.IsAbsent || (digit == 0 && !TTable.HoldsPhases))
            return;
        var entry = 2 * (TTable.HoldsPhases ? digit : digit - 1);
        var wr = TTable.IsPerLane ? ((TV*)w)[entry] : TS.Broadcast(w + (entry * TS.NumberBytes));
        var wi = TTable.IsPerLane ? ((TV*)w)[entry + 1] : TS.Broadcast(w + ((entry + 1) * TS.NumberBytes));
        if (TTable.HoldsPhases && TDirection.Real == 1)
            Rotation<TS, TV>.Apply(ref im, ref re, wr, wi);
        else
            Rotation<TS, TV>.Apply(ref re, ref im, wr, wi);
    }

    /// <summary>Stores x + y and x − y.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Emit(byte* p, nint first, nint second, TV xr, TV xi, TV yr, TV yi)
    {
        Store(p, first, TS.Add(xr, yr), TS.Add(xi, yi));
        Store(p, second, TS.Subtract(xr, yr), TS.Subtract(xi, yi));
    }

    /// <summary>Stores x − iy and x + iy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void EmitTurned(byte* p, nint first, nint second, TV xr, TV xi, TV yr, TV yi)
    {
        Store(p, first, TS.Add(xr, yi), TS.Subtract(xi, yr));
        Store(p, second, TS.Subtract(xr, yi), TS.Add(xi, yr));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(byte* p, nint offset, TV re, TV im)
    {
        *(TV*)(p + offset + (TDirection.Real * sizeof(TV))) = re;
        *(TV*)(p + offset + ((1 - TDirection.Real) * sizeof(TV))) = im;
    }
}
