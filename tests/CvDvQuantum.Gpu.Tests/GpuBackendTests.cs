using CvDvQuantum.Gpu.Devices;

namespace CvDvQuantum.Gpu.Tests;

public class GpuBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new GpuBackend(DeviceCatalog.OfThisMachine, DeviceCatalog.EmulatorId);

    protected override int Shots => 300;
}
