namespace CvDvQuantum.Gpu.Devices;

/// <summary>A device that was found. It is opened when it is first needed, and is checked once in each precision.</summary>
/// <param name="id">What CVDV_GPU_DEVICE calls it.</param>
/// <param name="name">The maker's name for it, with its architecture.</param>
/// <param name="memoryBytes">All its memory, free or not.</param>
/// <param name="open">Opens it.</param>
internal sealed class DeviceEntry(string id, string name, long memoryBytes, Func<GpuDevice> open)
{
    private readonly Lazy<GpuDevice> device = new(open);
    private readonly Dictionary<Precision, string?> faults = [];

    public string Id => id;

    public string Name => name;

    public long MemoryBytes => memoryBytes;

    /// <summary>Why the device cannot be trusted in this precision, or null if it agrees with the CPU engine.</summary>
    public string? FindFault(Precision precision)
    {
        lock (faults)
        {
            if (!faults.TryGetValue(precision, out var fault))
                faults[precision] = fault = Check(precision);
            return fault;
        }
    }

    public GpuEngine CreateEngine(Precision precision) => FindFault(precision) is { } fault
        ? throw new CircuitException($"GPU {id} ({name}) is not used, since {fault}. Update its driver, or use --backend cpu.")
        : new GpuEngine(device.Value);

    // A driver or ILGPU's compiler may throw anything, and auto must still be able to fall back.
    private string? Check(Precision precision)
    {
        try
        {
            return DeviceCheck.FindFault(new GpuEngine(device.Value), precision);
        }
        catch (Exception problem)
        {
            return $"it failed on a test circuit: {problem.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.', ' ')}";
        }
    }
}
