using System.Collections.Concurrent;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>A loop over the items of one block. An item is a row of offsets: into the tile, then into each move's operand.</summary>
/// <param name="items">The first row.</param>
/// <param name="end">Just past the last row.</param>
/// <param name="starts">The address that each column's offsets count from.</param>
/// <param name="strides">The held places' strides in the tile, and then in the state.</param>
/// <param name="scale">What a store multiplies by.</param>
internal unsafe delegate void Kernel(long* items, long* end, long* starts, long* strides, double scale);

/// <summary>The kernels that this process has had a use for.</summary>
internal static class KernelCache
{
    private static readonly ConcurrentDictionary<string, KernelDemand> Demands = new();

    public static KernelDemand DemandFor(KernelShape shape) => Demands.GetOrAdd(shape.Key(), (_, shape) => new KernelDemand(shape), shape);
}

/// <summary>A kernel that is compiled when it is first asked for, and the amplitudes that it could have worked on.</summary>
internal sealed class KernelDemand(KernelShape shape)
{
    private readonly Lazy<Kernel> kernel = new(() => KernelWriter.Compile(shape));
    private long amplitudes;

    public Kernel Kernel => kernel.Value;

    public long Amplitudes => Volatile.Read(ref amplitudes);

    /// <summary>Gives the new total.</summary>
    public long Add(long more) => Interlocked.Add(ref amplitudes, more);
}
