namespace CvDvQuantum.Tests.Running;

public sealed class PlainBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new PlainBackend();
}

public sealed class CpuBackendTests : BackendSuite
{
    protected override Backend Backend => Backend.Cpu;
}
