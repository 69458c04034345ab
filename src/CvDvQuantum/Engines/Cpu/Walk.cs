using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Byte offsets into a tile and into up to two tables.</summary>
[StructLayout(LayoutKind.Sequential, Size = 16)]
internal readonly struct Offsets(int data, int first = 0, int second = 0)
{
    public readonly int Data = data, First = first, Second = second;

    /// <summary>The sum of every subset of the strides, with the first stride varying fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Offsets[] Combine(ReadOnlySpan<Offsets> strides)
    {
        var all = GC.AllocateUninitializedArray<Offsets>(1 << strides.Length);
        var sums = MemoryMarshal.Cast<Offsets, Vector128<int>>(all.AsSpan());
        sums[0] = Vector128<int>.Zero;
        for (var bit = 0; bit < strides.Length; bit++)
        {
            var stride = Unsafe.BitCast<Offsets, Vector128<int>>(strides[bit]);
            for (var i = 0; i < 1 << bit; i++)
                sums[(1 << bit) + i] = sums[i] + stride;
        }
        return all;
    }
}

/// <summary>The order in which a sweep visits a tile: block by block, and within a block item by item. An offset is the sum of the two.</summary>
internal sealed class Walk(Offsets[] blocks, Offsets[] items)
{
    public Offsets[] Blocks => blocks;

    public Offsets[] Items => items;
}
