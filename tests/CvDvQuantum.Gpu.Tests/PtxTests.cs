using CvDvQuantum.Gpu.Devices;
using CvDvQuantum.Gpu.Kernels;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.CPU;

namespace CvDvQuantum.Gpu.Tests;

public class PtxTests
{
    [Fact]
    public void Dump()
    {
        using var context = GpuDevice.CreateContext(b => b.DefaultCPU());
        using var backend = new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_78, null);
        using var cl = new CLBackend(context, new CLCapabilityContext(false, true, true, false, false), CLDeviceVendor.Other, CLCVersion.CL20);
        foreach (var t in typeof(IKernel).Assembly.GetTypes().Where(t => t.IsValueType && t.IsAssignableTo(typeof(IKernel))))
        {
            var k = t.IsGenericType ? t.MakeGenericType(typeof(DoubleAmplitude)) : t;
            var e = EntryPointDescription.FromExplicitlyGroupedKernel(typeof(Threads).GetMethod("Enter").MakeGenericMethod(k));
            File.WriteAllText($"/tmp/gpu/{t.Name.Split('`')[0]}.ptx", ((PTXCompiledKernel)backend.Compile(e, KernelSpecialization.Empty)).PTXAssembly);
            File.WriteAllText($"/tmp/gpu/{t.Name.Split('`')[0]}.cl", ((CLCompiledKernel)cl.Compile(e, KernelSpecialization.Empty)).Source);
        }
    }
}
