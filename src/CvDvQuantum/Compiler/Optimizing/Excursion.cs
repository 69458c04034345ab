using System.Runtime.CompilerServices;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>
/// How far out a run of layers carries a state on its way, for a state that is round at the start and for one that is round at
/// the end. For each mode it holds the furthest extent, and the most of the other mode that is mixed in.
/// </summary>
[InlineArray(8)]
internal struct Excursion
{
    /// <summary>The radius that holds the vacuum to about 1e-8, against which a displacement is weighed.</summary>
    private const double Radius = 6;

    private double first;

    public void Include(ReadOnlySpan<Shear> shears)
    {
        AffineMap forward = AffineMap.Of([]), backward = forward;
        Include(forward, 0);
        Include(backward, 4);
        for (var i = 0; i < shears.Length; i++)
        {
            forward.Apply(shears[i]);
            backward.Apply(shears[^(i + 1)].Inverse);
            Include(forward, 0);
            Include(backward, 4);
        }
    }

    /// <summary>The largest ratio of a figure to the same one of the limit.</summary>
    public readonly double Over(in Excursion limit)
    {
        var worst = 0.0;
        for (var i = 0; i < 8; i++)
            worst = Math.Max(worst, this[i] / limit[i]);
        return worst;
    }

    private void Include(in AffineMap map, int start)
    {
        for (var row = 0; row < 4; row++)
        {
            var mode = row & 1;
            var (own, other) = (Weight(map, row, mode), Weight(map, row, 1 - mode));
            this[start + mode] = Math.Max(this[start + mode], Math.Sqrt(own + other) + (Math.Abs(map.Offset(row)) / Radius));
            this[start + 2 + mode] = Math.Max(this[start + 2 + mode], 1 + Math.Sqrt(other));
        }
    }

    private static double Weight(in AffineMap map, int row, int mode) =>
        (map.At(row, mode) * map.At(row, mode)) + (map.At(row, mode + 2) * map.At(row, mode + 2));
}
