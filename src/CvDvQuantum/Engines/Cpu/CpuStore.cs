using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Numerics;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Amplitudes in this process's memory, as pairs of a real and an imaginary part.</summary>
internal abstract unsafe class CpuStore : AmplitudeStore
{
    public abstract byte* Start { get; }

    /// <summary>Runs a pass on one rank's part of a larger state, whose higher address bits spell the rank.</summary>
    public abstract void Execute(Pass pass, long rank);

    public sealed override void Execute(Pass pass) => Execute(pass, 0);
}

internal sealed unsafe partial class CpuStore<T> : CpuStore where T : unmanaged, IFloatingPointIeee754<T>
{
    // The widest vectors have 4 lane bits, and a butterfly needs 3 more.
    private const int MaxScalarBits = 6;

    // A store within this many bits of its largest size reserves that size, so that the last growth needs no copy.
    private const int ReserveBits = 4;
    private const int SampledBits = 10;

    private readonly CpuEngine engine;
    private readonly Workers workers;
    private readonly int maxBits;
    private NativeBlock block;
    private int bits;

    public CpuStore(CpuEngine engine, int maxBits, CancellationToken cancellation)
        : this(engine, new Workers(engine.Threads, cancellation), 0, maxBits) =>
        (Data[0], Data[1]) = (T.One, T.Zero);

    private CpuStore(CpuEngine engine, Workers workers, int bits, int maxBits)
    {
        (this.engine, this.workers, this.bits, this.maxBits) = (engine, workers, bits, maxBits);
        block = Allocate(bits);
    }

    public override int Bits => bits;

    public override long Bytes => BytesOf(bits);

    public override byte* Start => block.Start;

    public override PlanLimits Limits => engine.LimitsFor(bits, sizeof(T), LaneBits);

    private T* Data => (T*)block.Start;

    private int LaneBits =>
        bits <= MaxScalarBits || engine.VectorBits == 0 ? 0 : BitOperations.Log2((uint)(engine.VectorBits / 8 / sizeof(T)));

    // Products and squares of smaller numbers would be denormal, which is slow.
    private static double Negligible => sizeof(T) == sizeof(double) ? 1e-100 : 1e-18;

    public override double Grow(int bits, Sampler factor)
    {
        var (old, oldBits) = (block, this.bits);
        if (block.Bytes < BytesOf(oldBits + bits))
            block = Allocate(oldBits + bits);
        this.bits += bits;

        // The first row may lie over the old amplitudes, so it is written last.
        var weights = new double[Math.Min(Workers.SharesOf(this.bits), 1L << bits)];
        var rows = (1L << bits) / weights.Length;
        var firstValue = Complex.Zero;
        workers.Run(weights.Length, share =>
        {
            var values = new Complex[Math.Min(rows, 1 << SampledBits)];
            for (var start = share * rows; start < (share + 1) * rows; start += values.Length)
            {
                factor(start, values);
                for (var i = 0; i < values.Length; i++)
                {
                    weights[share] += (values[i].Real * values[i].Real) + (values[i].Imaginary * values[i].Imaginary);
                    if (start + i == 0)
                        firstValue = values[i];
                    else
                        Multiply((T*)old.Start, Data + ((start + i) << (oldBits + 1)), 1L << oldBits, values[i]);
                }
            }
        });
        Multiply((T*)old.Start, Data, 1L << oldBits, firstValue);
        if (old != block)
            old.Dispose();
        return weights.Sum();
    }

    public override void Keep(Selection part, double factor)
    {
        // No amplitude moves up, so that one thread going upwards overwrites nothing that it still needs.
        var keptBits = bits - part.Mask.Count();
        var runBits = Math.Min(keptBits, BitOperations.TrailingZeroCount(part.Mask));
        var rowMask = BitSet.Below(bits) & ~part.Mask & ~BitSet.Below(runBits);
        var old = block;
        if (keptBits < maxBits - ReserveBits && part.Mask != 0)
            block = Allocate(keptBits);
        ulong source = 0;
        for (long row = 0; row < 1L << (keptBits - runBits); row++, source = (source - rowMask) & rowMask)
            Multiply((T*)old.Start + (2 * (source | part.Values)), Data + (row << (runBits + 1)), 1L << runBits, factor);
        bits = keptBits;
        if (old != block)
            old.Dispose();
    }

    public override AmplitudeStore Clone()
    {
        var copy = new CpuStore<T>(engine, workers, bits, maxBits);
        var shares = Workers.SharesOf(bits);
        var length = Bytes / shares;
        workers.Run(shares, share => NativeMemory.Copy(Start + (share * length), copy.Start + (share * length), (nuint)length));
        return copy;
    }

    public override void Dispose()
    {
        pipeline?.Abandon();
        block.Dispose();
    }

    private static long BytesOf(int bits) => (2L * sizeof(T)) << bits;

    private NativeBlock Allocate(int neededBits)
    {
        var capacityBits = BitOperations.Log2((ulong)(engine.CapacityBytes / BytesOf(0)));
        if (neededBits > capacityBits)
            throw new CircuitException(
                $"{neededBits} entangled qubits do not fit in memory, which holds {capacityBits}. Use fewer qubits a mode.");
        var largest = Math.Min(maxBits, capacityBits);
        return new NativeBlock(BytesOf(neededBits >= largest - ReserveBits ? Math.Max(largest, neededBits) : neededBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(T* from, T* to, long count, Complex factor)
    {
        for (long i = 0; i < count; i++)
        {
            var value = Get(from, i) * factor;
            Set(to, i, Math.Abs(value.Real) + Math.Abs(value.Imaginary) < Negligible ? default : value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Get(T* data, long index) =>
        new(double.CreateTruncating(data[2 * index]), double.CreateTruncating(data[(2 * index) + 1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(T* data, long index, Complex value) =>
        (data[2 * index], data[(2 * index) + 1]) = (T.CreateTruncating(value.Real), T.CreateTruncating(value.Imaginary));
}
