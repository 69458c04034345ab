using ILGPU;
using ILGPU.Runtime;

namespace CvDvQuantum.Gpu.Devices;

internal interface IScratch : IDisposable
{
    long Bytes { get; }
}

/// <summary>Device memory that is used again by every call, since allocating it would stall the device.</summary>
internal sealed class Scratch<T>(GpuDevice device) : IScratch where T : unmanaged
{
    private const long MinLength = 1 << 10;

    private MemoryBuffer1D<T, Stride1D.Dense>? buffer;

    public long Bytes => buffer?.LengthInBytes ?? 0;

    /// <summary>Room for at least one element, which holds until the next call.</summary>
    public ArrayView<T> Take(long length)
    {
        if (buffer is null || buffer.Length < length)
        {
            Dispose();
            buffer = device.Allocate<T>((long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(length, MinLength)));
        }
        return buffer.View.BaseView.SubView(0, Math.Max(length, 1));
    }

    public ArrayView<T> Upload(ReadOnlySpan<T> values)
    {
        var view = Take(values.Length);
        view.CopyFromCPU(values);
        return view;
    }

    public void Dispose()
    {
        buffer?.Dispose();
        buffer = null;
    }
}
