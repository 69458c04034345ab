namespace CvDvQuantum.Testing;

public static class StateDistance
{
    /// <summary>The Euclidean distance, with the global phase that makes it least.</summary>
    public static double UpToPhase(IReadOnlyList<Complex> one, IReadOnlyList<Complex> other)
    {
        var overlap = one.Zip(other, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        return FockOracle.Distance([.. one.Select(value => value * Complex.FromPolarCoordinates(1, overlap.Phase))], other);
    }
}
