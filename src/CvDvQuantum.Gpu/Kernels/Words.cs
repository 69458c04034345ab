using ILGPU;

namespace CvDvQuantum.Gpu.Kernels;

/// <summary>A place in the words that a <see cref="WordWriter"/> wrote for a launch.</summary>
internal readonly struct Words(ArrayView<long> all, long start)
{
    public long this[int index] => all[(int)start + index];

    public int Int(int index) => (int)this[index];

    public double Double(int index) => Interop.IntAsFloat((ulong)this[index]);

    public T Amplitude<T>(int index) where T : unmanaged, IAmplitude<T> => default(T).FromWords(this[index], this[index + 1]);

    /// <summary>The block whose place is written at the index.</summary>
    public Words Follow(int index) => new(all, Int(index));

    public Words Skip(int count) => new(all, start + count);

    /// <summary>Moves the bits of a number by the map that starts here.</summary>
    public long Map(long number)
    {
        long moved = 0;
        for (var run = Int(0); run > 0; run--)
        {
            var code = Int(run);
            moved |= ((number >> (code & 63)) & ((1L << (code >> 16)) - 1)) << ((code >> 8) & 63);
        }
        return moved;
    }
}
