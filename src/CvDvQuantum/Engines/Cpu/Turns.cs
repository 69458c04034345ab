using System.Runtime.CompilerServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Sines and cosines of angles given in turns, whose reduction is exact and needs no branch.</summary>
internal static class Turns
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) SinCos(Vector<double> turns)
    {
        turns -= Vector.Round(turns);
        var quarters = Vector.Round(turns * 4);
        var x = (turns - (quarters * 0.25)) * Math.Tau;
        var square = x * x;

        // Taylor series, whose first missing terms are under 1e-16 for |x| ≤ π/4.
        var sin = Next(Next(Next(new(-1 / 1307674368000.0), square, 1 / 6227020800.0), square, -1 / 39916800.0), square, 1 / 362880.0);
        sin = x * Next(Next(Next(Next(sin, square, -1 / 5040.0), square, 1 / 120.0), square, -1 / 6.0), square, 1);
        var cos = Next(Next(Next(new(1 / 20922789888000.0), square, -1 / 87178291200.0), square, 1 / 479001600.0), square, -1 / 3628800.0);
        cos = Next(Next(Next(Next(Next(cos, square, 1 / 40320.0), square, -1 / 720.0), square, 1 / 24.0), square, -0.5), square, 1);

        // For q from −2 to 2, a quarter turn q times has the cosine 1 − |q| and the sine q(2 − |q|).
        var turnCos = Vector<double>.One - Vector.Abs(quarters);
        var turnSin = quarters * (Vector<double>.One + turnCos);
        return ((sin * turnCos) + (cos * turnSin), (cos * turnCos) - (sin * turnSin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Next(Vector<double> sum, Vector<double> square, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, square, new Vector<double>(coefficient));
}
