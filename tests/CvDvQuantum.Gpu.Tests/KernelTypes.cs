using System.Reflection;
using CvDvQuantum.Gpu.Kernels;
using ILGPU;
using ILGPU.Backends.EntryPoints;

namespace CvDvQuantum.Gpu.Tests;

/// <summary>The kernels and their arguments, found by reflection so that none can be left out.</summary>
internal static class KernelTypes
{
    public static IEnumerable<Type> All => In(Precision.Full).Union(In(Precision.Reduced));

    public static IEnumerable<Type> In(Precision precision) => typeof(IKernel).Assembly.GetTypes()
        .Where(type => type.IsValueType && type.IsAssignableTo(typeof(IKernel)))
        .Select(type => type.IsGenericType
            ? type.MakeGenericType(precision == Precision.Full ? typeof(DoubleAmplitude) : typeof(SingleAmplitude))
            : type);

    public static EntryPointDescription EntryOf(Type kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(typeof(Threads).GetMethod(nameof(Threads.Enter)).MakeGenericMethod(kernel));

    /// <summary>The views and numbers in a kernel, in the order of its fields.</summary>
    public static IEnumerable<object> Arguments(object value) => value is IArrayView || value.GetType().IsPrimitive
        ? [value]
        : value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .SelectMany(field => Arguments(field.GetValue(value)));

    /// <summary>Where a view of the emulator's memory starts.</summary>
    public static nint AddressOf(IContiguousArrayView view) => view.Buffer.NativePtr + (nint)view.IndexInBytes;
}
