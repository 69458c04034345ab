using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>The arithmetic of one vector width and precision, so that each kernel is written once and compiled for each.</summary>
internal unsafe interface ISimd<TVector> where TVector : unmanaged
{
    static abstract int NumberBytes { get; }

    static abstract TVector Fill(double value);

    static abstract TVector Broadcast(byte* number);

    static abstract TVector Add(TVector x, TVector y);

    static abstract TVector Subtract(TVector x, TVector y);

    static abstract TVector Multiply(TVector x, TVector y);

    /// <summary>sum + x·y.</summary>
    static abstract TVector AddProduct(TVector sum, TVector x, TVector y);

    /// <summary>sum − x·y.</summary>
    static abstract TVector SubtractProduct(TVector sum, TVector x, TVector y);

    /// <summary>
    /// Swaps the odd units of <paramref name="x"/> with the even units of <paramref name="y"/>: a lane bit with a bit outside.
    /// </summary>
    static abstract (TVector X, TVector Y) Exchange(TVector x, TVector y, int unitBytes);
}

/// <summary>The complex product, in the order that lets each fused multiply-add overwrite a register that is no longer needed.</summary>
internal static class Rotation<TS, TV> where TS : ISimd<TV> where TV : unmanaged
{
    [MethodImpl(AggressiveInlining)]
    public static void Apply(ref TV re, ref TV im, TV wr, TV wi)
    {
        TV straight = TS.Multiply(re, wr), crossed = TS.Multiply(re, wi);
        re = TS.SubtractProduct(straight, wi, im);
        im = TS.AddProduct(crossed, im, wr);
    }
}

/// <summary>One lane, for states too small to fill vectors and for processors that have none.</summary>
internal readonly unsafe struct Scalar<T> : ISimd<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int NumberBytes => sizeof(T);

    [MethodImpl(AggressiveInlining)] public static T Fill(double value) => T.CreateTruncating(value);
    [MethodImpl(AggressiveInlining)] public static T Broadcast(byte* number) => *(T*)number;
    [MethodImpl(AggressiveInlining)] public static T Add(T x, T y) => x + y;
    [MethodImpl(AggressiveInlining)] public static T Subtract(T x, T y) => x - y;
    [MethodImpl(AggressiveInlining)] public static T Multiply(T x, T y) => x * y;
    [MethodImpl(AggressiveInlining)] public static T AddProduct(T sum, T x, T y) => sum + (x * y);
    [MethodImpl(AggressiveInlining)] public static T SubtractProduct(T sum, T x, T y) => sum - (x * y);
    [MethodImpl(AggressiveInlining)] public static (T X, T Y) Exchange(T x, T y, int unitBytes) => (x, y);
}

internal readonly unsafe struct Simd128<T> : ISimd<Vector128<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int NumberBytes => sizeof(T);

    [MethodImpl(AggressiveInlining)] public static Vector128<T> Fill(double value) => Vector128.Create(T.CreateTruncating(value));
    [MethodImpl(AggressiveInlining)] public static Vector128<T> Broadcast(byte* number) => Vector128.Create(*(T*)number);
    [MethodImpl(AggressiveInlining)] public static Vector128<T> Add(Vector128<T> x, Vector128<T> y) => x + y;
    [MethodImpl(AggressiveInlining)] public static Vector128<T> Subtract(Vector128<T> x, Vector128<T> y) => x - y;
    [MethodImpl(AggressiveInlining)] public static Vector128<T> Multiply(Vector128<T> x, Vector128<T> y) => x * y;
    [MethodImpl(AggressiveInlining)]
    public static Vector128<T> SubtractProduct(Vector128<T> sum, Vector128<T> x, Vector128<T> y) =>
        AddProduct(sum, -x, y);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<T> AddProduct(Vector128<T> sum, Vector128<T> x, Vector128<T> y) => typeof(T) == typeof(double)
        ? Vector128.MultiplyAddEstimate(x.AsDouble(), y.AsDouble(), sum.AsDouble()).As<double, T>()
        : Vector128.MultiplyAddEstimate(x.AsSingle(), y.AsSingle(), sum.AsSingle()).As<float, T>();

    [MethodImpl(AggressiveInlining)]
    public static (Vector128<T> X, Vector128<T> Y) Exchange(Vector128<T> x, Vector128<T> y, int unitBytes)
    {
        var (a, b, low) = (x.AsUInt64(), y.AsUInt64(), Vector128.Create((ulong)uint.MaxValue));
        return unitBytes == 8
            ? (a.WithElement(1, b[0]).As<ulong, T>(), b.WithElement(0, a[1]).As<ulong, T>())
            : (((a & low) | (b << 32)).As<ulong, T>(), ((a >> 32) | (b & ~low)).As<ulong, T>());
    }
}

internal readonly unsafe struct Simd256<T> : ISimd<Vector256<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int NumberBytes => sizeof(T);

    [MethodImpl(AggressiveInlining)] public static Vector256<T> Fill(double value) => Vector256.Create(T.CreateTruncating(value));
    [MethodImpl(AggressiveInlining)] public static Vector256<T> Broadcast(byte* number) => Vector256.Create(*(T*)number);
    [MethodImpl(AggressiveInlining)] public static Vector256<T> Add(Vector256<T> x, Vector256<T> y) => x + y;
    [MethodImpl(AggressiveInlining)] public static Vector256<T> Subtract(Vector256<T> x, Vector256<T> y) => x - y;
    [MethodImpl(AggressiveInlining)] public static Vector256<T> Multiply(Vector256<T> x, Vector256<T> y) => x * y;

    [MethodImpl(AggressiveInlining)]
    public static Vector256<T> AddProduct(Vector256<T> sum, Vector256<T> x, Vector256<T> y) => typeof(T) == typeof(double)
        ? Vector256.MultiplyAddEstimate(x.AsDouble(), y.AsDouble(), sum.AsDouble()).As<double, T>()
        : Vector256.MultiplyAddEstimate(x.AsSingle(), y.AsSingle(), sum.AsSingle()).As<float, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector256<T> SubtractProduct(Vector256<T> sum, Vector256<T> x, Vector256<T> y) =>
        !Fma.IsSupported ? sum - (x * y)
        : typeof(T) == typeof(double) ? Fma.MultiplyAddNegated(x.AsDouble(), y.AsDouble(), sum.AsDouble()).As<double, T>()
        : Fma.MultiplyAddNegated(x.AsSingle(), y.AsSingle(), sum.AsSingle()).As<float, T>();

    [MethodImpl(AggressiveInlining)]
    public static (Vector256<T> X, Vector256<T> Y) Exchange(Vector256<T> x, Vector256<T> y, int unitBytes)
    {
        if (unitBytes == 16 && Avx.IsSupported)
            return (Avx.Permute2x128(x.AsDouble(), y.AsDouble(), 0x20).As<double, T>(),
                Avx.Permute2x128(x.AsDouble(), y.AsDouble(), 0x31).As<double, T>());
        if (unitBytes == 16)
            return (x.WithUpper(y.GetLower()), y.WithLower(x.GetUpper()));
        if (unitBytes == 8 && Avx.IsSupported)
            return (Avx.UnpackLow(x.AsDouble(), y.AsDouble()).As<double, T>(), Avx.UnpackHigh(x.AsDouble(), y.AsDouble()).As<double, T>());
        if (unitBytes == 4 && Avx.IsSupported)
        {
            return (Avx.Blend(x.AsSingle(), Avx.DuplicateEvenIndexed(y.AsSingle()), 0xAA).As<float, T>(),
                Avx.Blend(Avx.DuplicateOddIndexed(x.AsSingle()), y.AsSingle(), 0xAA).As<float, T>());
        }
        var lower = Simd128<T>.Exchange(x.GetLower(), y.GetLower(), unitBytes);
        var upper = Simd128<T>.Exchange(x.GetUpper(), y.GetUpper(), unitBytes);
        return (Vector256.Create(lower.X, upper.X), Vector256.Create(lower.Y, upper.Y));
    }
}

internal readonly unsafe struct Simd512<T> : ISimd<Vector512<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int NumberBytes => sizeof(T);

    [MethodImpl(AggressiveInlining)] public static Vector512<T> Fill(double value) => Vector512.Create(T.CreateTruncating(value));
    [MethodImpl(AggressiveInlining)] public static Vector512<T> Broadcast(byte* number) => Vector512.Create(*(T*)number);
    [MethodImpl(AggressiveInlining)] public static Vector512<T> Add(Vector512<T> x, Vector512<T> y) => x + y;
    [MethodImpl(AggressiveInlining)] public static Vector512<T> Subtract(Vector512<T> x, Vector512<T> y) => x - y;
    [MethodImpl(AggressiveInlining)] public static Vector512<T> Multiply(Vector512<T> x, Vector512<T> y) => x * y;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> AddProduct(Vector512<T> sum, Vector512<T> x, Vector512<T> y) => typeof(T) == typeof(double)
        ? Vector512.MultiplyAddEstimate(x.AsDouble(), y.AsDouble(), sum.AsDouble()).As<double, T>()
        : Vector512.MultiplyAddEstimate(x.AsSingle(), y.AsSingle(), sum.AsSingle()).As<float, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> SubtractProduct(Vector512<T> sum, Vector512<T> x, Vector512<T> y) =>
        !Avx512F.IsSupported ? sum - (x * y)
        : typeof(T) == typeof(double) ? Avx512F.FusedMultiplyAddNegated(x.AsDouble(), y.AsDouble(), sum.AsDouble()).As<double, T>()
        : Avx512F.FusedMultiplyAddNegated(x.AsSingle(), y.AsSingle(), sum.AsSingle()).As<float, T>();

    // Portable operations only, so that a processor without AVX-512 tests the same code that one with it runs.
    [MethodImpl(AggressiveInlining)]
    public static (Vector512<T> X, Vector512<T> Y) Exchange(Vector512<T> x, Vector512<T> y, int unitBytes)
    {
        var (a, b, low) = (x.AsUInt64(), y.AsUInt64(), Vector512.Create((ulong)uint.MaxValue));
        if (unitBytes == 32)
            return (x.WithUpper(y.GetLower()), y.WithLower(x.GetUpper()));
        if (unitBytes == 4)
            return (((a & low) | (b << 32)).As<ulong, T>(), ((a >> 32) | (b & ~low)).As<ulong, T>());
        var (index, unit) = (Vector512<ulong>.Indices, Vector512.Create((ulong)unitBytes / 8));
        var isOdd = Vector512.Equals(index & unit, unit);
        return (Vector512.ConditionalSelect(isOdd, Vector512.ShuffleNative(b, index ^ unit), a).As<ulong, T>(),
            Vector512.ConditionalSelect(isOdd, b, Vector512.ShuffleNative(a, index ^ unit)).As<ulong, T>());
    }
}
