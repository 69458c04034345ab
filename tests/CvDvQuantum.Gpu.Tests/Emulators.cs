using CvDvQuantum.Gpu.Devices;

// The emulator's threads spin at its barriers, so tests that ran side by side would only slow each other.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CvDvQuantum.Gpu.Tests;

/// <summary>Devices on one CPU accelerator, which compiles each kernel once for all the tests.</summary>
internal static class Emulators
{
    public static ILGPU.Runtime.Accelerator Accelerator { get; } = GpuDevice.CreateEmulator(groupSize: 2);

    /// <summary>Gives small states the many tiles, split transforms, split tables and batches of large ones.</summary>
    public static GpuShape Tiny(int tileBits) => GpuShape.Emulated with
    {
        MaxTileBits = tileBits,
        LineBytes = 32,
        TableBits = tileBits,
        StagingBits = 8,
        MatrixEntries = 500,
    };

    public static GpuEngine Engine(GpuShape shape) => new(new GpuDevice(Accelerator, shape));
}
