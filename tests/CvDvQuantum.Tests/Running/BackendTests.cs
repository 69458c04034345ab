namespace CvDvQuantum.Tests.Running;

public sealed class PlainBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new PlainBackend();
}

public sealed class CpuBackendTests : BackendSuite
{
    public static TheoryData<string> Cases => ConformanceCase.Names("gates/", "states/", "measure/", "sizing/", "nongaussian/");

    protected override Backend Backend => Backend.Cpu;

    [Theory]
    [MemberData(nameof(Cases))]
    public void Conforms(string name) => new ConformanceCase(name).Check(Backend);
}
