using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Mpi.Engines;

// Each rank fills in what it holds of a result and leaves the rest at 0, and a sum gives all of them the whole.
internal sealed partial class MpiStore
{
    private const int MaxPieceBits = 16;
    private Complex[] readBuffer = [];

    public override double[] Weights(int[] bits, Selection part)
    {
        if (remoteBits == 0)
            return local.Weights(bits, part);
        var weights = new double[1L << bits.Length];
        if (Within(part) is { } own)
            Place<double>(local.Weights(Array.FindAll(bits, IsLocal), own), bits, (ulong)Part << local.Bits, weights);
        Job.Sum(weights, RankMask);
        return weights;
    }

    public override Complex Overlap(int bit)
    {
        Span<Complex> sum = [local.Overlap(bit)];
        if (remoteBits > 0)
            Job.Sum(MemoryMarshal.Cast<Complex, double>(sum), RankMask);
        return sum[0];
    }

    public override void Read(int[] bits, ulong flips, long start, Span<Complex> amplitudes)
    {
        Job.Note(start);
        if (remoteBits == 0)
        {
            local.Read(bits, flips, start, amplitudes);
            return;
        }
        amplitudes.Clear();
        for (var done = 0; done < amplitudes.Length;)
        {
            var longest = Math.Min(MaxPieceBits, BitOperations.Log2((uint)(amplitudes.Length - done)));
            var pieceBits = Math.Min(longest, BitOperations.TrailingZeroCount(start + done));
            ReadPiece(bits[..pieceBits], BitSet.Scatter(start + done, bits) ^ flips, amplitudes.Slice(done, 1 << pieceBits));
            done += 1 << pieceBits;
        }
        Job.Sum(MemoryMarshal.Cast<Complex, double>(amplitudes), RankMask);
    }

    private bool IsLocal(int bit) => bit < local.Bits;

    /// <summary>Reads what this rank holds of the addresses Scatter(index, bits) XOR origin.</summary>
    private void ReadPiece(int[] bits, ulong origin, Span<Complex> piece)
    {
        var remote = (((ulong)Part << local.Bits) ^ origin) & ~LocalMask;
        if ((remote & ~BitSet.Of(bits)) != 0)
            return;
        var localBits = Array.FindAll(bits, IsLocal);
        if (readBuffer.Length < 1 << localBits.Length)
            readBuffer = new Complex[1 << localBits.Length];
        var values = readBuffer.AsSpan(0, 1 << localBits.Length);
        local.Read(localBits, origin & LocalMask, 0, values);
        Place(values, bits, remote, piece);
    }

    /// <summary>Copies values that are indexed by the local ones of some bits to a table that is indexed by them all.</summary>
    private void Place<T>(ReadOnlySpan<T> values, int[] bits, ulong remote, Span<T> table)
    {
        var (first, varying) = ((int)BitSet.Gather(remote, bits), (int)BitSet.Gather(LocalMask, bits));
        for (int value = 0, index = 0; value < values.Length; value++, index = (index - varying) & varying)
            table[first | index] = values[value];
    }

    // One sum serves all the tallies. With none it is still a vote, so that a failure elsewhere is noticed within a pass.
    private void SumTallies(Pass pass)
    {
        var tallies = pass.Operations.OfType<TallyOperation>().ToList();
        Span<double> bins = tallies.SelectMany(tally => tally.Bins).ToArray();
        Job.Sum(bins, RankMask);
        foreach (var tally in tallies)
        {
            bins[..tally.Bins.Length].CopyTo(tally.Bins);
            bins = bins[tally.Bins.Length..];
        }
    }
}
