using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>A qubit gate. The controls' places are counted in the walk, and lanes whose controls fail get the identity.</summary>
internal sealed unsafe class GateSweep<TS, TV> : Sweep where TS : ISimd<TV> where TV : unmanaged
{
    private readonly Selection controls;
    private readonly int stride;
    private readonly bool isReal;

    // The real and imaginary parts of A, B, C and D.
    private readonly TV[] matrix = new TV[8];
    private ulong itemSlots;

    public GateSweep(TileLayout layout, GateOperation gate) : base(layout, 1UL << layout.PlaceOf(gate.Slot))
    {
        (controls, stride) = (gate.Controls, layout.Stride(layout.PlaceOf(gate.Slot)));
        var (a, b, c, d) = gate.Matrix;
        isReal = a.Imaginary == 0 && b.Imaginary == 0 && c.Imaginary == 0 && d.Imaginary == 0;
        ReadOnlySpan<double> active = [a.Real, a.Imaginary, b.Real, b.Imaginary, c.Real, c.Imaginary, d.Real, d.Imaginary];
        ReadOnlySpan<double> idle = [1, 0, 0, 0, 0, 0, 1, 0];
        fixed (TV* entries = matrix)
        {
            for (var lane = 0; lane < 1 << layout.Lanes.Length; lane++)
            {
                var isActive = ((BitSet.Scatter(lane, layout.Lanes) ^ controls.Values) & controls.Mask & layout.LaneSlots) == 0;
                for (var entry = 0; entry < matrix.Length; entry++)
                    Numbers.Write((byte*)(entries + entry), lane, isActive ? active[entry] : idle[entry], TS.NumberBytes);
            }
        }
    }

    public override void Bind(ulong block, TableMemory memory)
    {
        base.Bind(block, memory);
        if (controls.Mask == 0)
            return;
        itemSlots = BitSet.Scatter((long)block, Layout.Places);
        var wanted = PlaceBits(controls.Values & itemSlots);
        Walk = new Walk(Walk.Blocks, Array.FindAll(Walk.Items, item => item.Table == wanted));
    }

    public override void Run(in TileContext context, int block)
    {
        var start = Walk.Blocks[block];
        if (controls.Mask != 0 && (((context.OuterSlots ^ controls.Values) & controls.Mask & ~Layout.Slots) != 0
            || start.Table != PlaceBits(controls.Values & ~itemSlots)))
        {
            return;
        }
        if (isReal)
            ApplyReal(Walk.Items, context.Tile + start.Data, stride, matrix);
        else
            ApplyComplex(Walk.Items, context.Tile + start.Data, stride, matrix);
    }

    protected override int TableStride(int slot) => PlaceBits(controls.Mask & (1UL << slot));

    private int PlaceBits(ulong slots) => slots == 0 ? 0 : (int)BitSet.Gather(slots, Layout.Places);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ApplyReal(Offsets[] items, byte* data, nint stride, TV[] matrix)
    {
        TV a = matrix[0], b = matrix[2], c = matrix[4], d = matrix[6];
        foreach (ref readonly var item in items.AsSpan())
        {
            TV* x = (TV*)(data + item.Data), y = (TV*)(data + item.Data + stride);
            TV xr = x[0], xi = x[1], yr = y[0], yi = y[1];
            x[0] = TS.AddProduct(TS.Multiply(a, xr), b, yr);
            x[1] = TS.AddProduct(TS.Multiply(a, xi), b, yi);
            y[0] = TS.AddProduct(TS.Multiply(c, xr), d, yr);
            y[1] = TS.AddProduct(TS.Multiply(c, xi), d, yi);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ApplyComplex(Offsets[] items, byte* data, nint stride, TV[] matrix)
    {
        TV ar = matrix[0], ai = matrix[1], br = matrix[2], bi = matrix[3], cr = matrix[4], ci = matrix[5], dr = matrix[6], di = matrix[7];
        foreach (ref readonly var item in items.AsSpan())
        {
            TV* x = (TV*)(data + item.Data), y = (TV*)(data + item.Data + stride);
            TV xr = x[0], xi = x[1], yr = y[0], yi = y[1];
            x[0] = TS.SubtractProduct(TS.AddProduct(TS.SubtractProduct(TS.Multiply(ar, xr), ai, xi), br, yr), bi, yi);
            x[1] = TS.AddProduct(TS.AddProduct(TS.AddProduct(TS.Multiply(ar, xi), ai, xr), br, yi), bi, yr);
            y[0] = TS.SubtractProduct(TS.AddProduct(TS.SubtractProduct(TS.Multiply(cr, xr), ci, xi), dr, yr), di, yi);
            y[1] = TS.AddProduct(TS.AddProduct(TS.AddProduct(TS.Multiply(cr, xi), ci, xr), dr, yi), di, yr);
        }
    }
}
