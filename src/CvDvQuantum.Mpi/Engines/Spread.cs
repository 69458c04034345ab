using System.Globalization;

namespace CvDvQuantum.Mpi.Engines;

/// <summary>
/// How a state is divided. Its top address bits are the top bits of a rank's number. A state too small for all the ranks
/// is divided among fewer, and the ranks that differ only in their other bits hold copies.
/// </summary>
/// <param name="RankBits">The job has 2^RankBits ranks.</param>
/// <param name="LeastLocalBits">No part is smaller than this, since its messages would cost more than its arithmetic.</param>
internal readonly record struct Spread(int RankBits, int LeastLocalBits = Spread.DefaultLocalBits)
{
    private const int DefaultLocalBits = 12;
    private const string Variable = "CVDV_MPI_LOCAL_QUBITS";

    public static int ReadLeastLocalBits()
    {
        var text = Environment.GetEnvironmentVariable(Variable);
        if (string.IsNullOrEmpty(text))
            return DefaultLocalBits;
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var bits) && bits is >= 2 and <= 20
            ? bits
            : throw new CircuitException($"{Variable} takes a whole number from 2 to 20, but got '{text}'.");
    }

    /// <summary>The address bits of one rank's part of a state.</summary>
    public int LocalBitsOf(int bits) => Math.Max(Math.Min(bits, LeastLocalBits), bits - RankBits);
}
