using System.Diagnostics;
using System.Runtime.Intrinsics;

namespace CvDvQuantum.Benchmarks;

/// <summary>The most arithmetic that the cores do: fused multiply-adds in registers, in enough chains to hide their latency.</summary>
internal static class Peak
{
    private const int Chains = 12, Turns = 1 << 22;

    // The host of a virtual machine may put two of its cores on one real core for seconds at a time.
    private const int Attempts = 1000;

    /// <summary>In double precision, on all the threads at once, in the best of several attempts.</summary>
    public static double FlopsPerSecond(int threads)
    {
        var lanes = Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count;
        var least = Enumerable.Range(0, Attempts).Min(_ =>
        {
            var watch = Stopwatch.StartNew();
            Parallel.For(0, threads, thread => GC.KeepAlive(Vector512.IsHardwareAccelerated ? RunWidest(thread + 0.5) : Run(thread + 0.5)));
            return watch.Elapsed.TotalSeconds;
        });
        return 2.0 * lanes * Chains * Turns * threads / least;
    }

    private static double RunWidest(double seed)
    {
        var x = Vector512.Create(1 / seed);
        var (a, b, c, d, e, f, g, h, i, j, k, l) = (x, x * 2, x * 3, x * 4, x * 5, x * 6, x * 7, x * 8, x * 9, x * 10, x * 11, x * 12);
        for (var turn = 0; turn < Turns; turn++)
        {
            (a, b, c, d, e, f) = (Step(a, x), Step(b, x), Step(c, x), Step(d, x), Step(e, x), Step(f, x));
            (g, h, i, j, k, l) = (Step(g, x), Step(h, x), Step(i, x), Step(j, x), Step(k, x), Step(l, x));
        }
        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }

    private static double Run(double seed)
    {
        var x = new Vector<double>(1 / seed);
        var (a, b, c, d, e, f, g, h, i, j, k, l) = (x, x * 2, x * 3, x * 4, x * 5, x * 6, x * 7, x * 8, x * 9, x * 10, x * 11, x * 12);
        for (var turn = 0; turn < Turns; turn++)
        {
            (a, b, c, d, e, f) = (Step(a, x), Step(b, x), Step(c, x), Step(d, x), Step(e, x), Step(f, x));
            (g, h, i, j, k, l) = (Step(g, x), Step(h, x), Step(i, x), Step(j, x), Step(k, x), Step(l, x));
        }
        return Vector.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }

    private static Vector512<double> Step(Vector512<double> sum, Vector512<double> x) => Vector512.MultiplyAddEstimate(x, x, sum);

    private static Vector<double> Step(Vector<double> sum, Vector<double> x) => Vector.MultiplyAddEstimate(x, x, sum);
}
