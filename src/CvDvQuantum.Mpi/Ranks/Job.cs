using System.Diagnostics;

namespace CvDvQuantum.Mpi.Ranks;

/// <summary>
/// Keeps ranks in step. Every communication opens with a vote, and a rank that fails or exits casts a vote that says so.
/// Whatever the others were about to do, they hear of it at their next vote and throw, so none waits for ever.
/// </summary>
internal sealed unsafe partial class Job
{
    private const int SummedAtOnce = 1 << 17;

    private readonly ITransport transport;
    private readonly Lock gate = new();
    private readonly double[] received = new double[SummedAtOnce];
    private ulong fingerprint;

    public Job(ITransport transport) => this.transport = BitOperations.IsPow2(transport.Size)
        ? transport
        : throw new CircuitException(
            $"the mpi back end takes a number of ranks that is a power of two, but got {transport.Size}. "
            + $"Start it with -n {1 << BitOperations.Log2((uint)transport.Size)} or -n {2 << BitOperations.Log2((uint)transport.Size)}.");

    public int Rank => transport.Rank;

    public int Size => transport.Size;

    public int RankBits => BitOperations.Log2((uint)Size);

    /// <summary>Adds to what the next vote compares, so that ranks with different circuits get an error and not a wrong state.</summary>
    public void Note(long value) => fingerprint = BitOperations.RotateLeft((fingerprint + (ulong)value + 1) * 0x9E3779B97F4A7C15, 29);

    /// <summary>Notes a number, but for its last digits, in which the maths libraries of two machines may differ.</summary>
    public void Note(double value) => Note(BitConverter.DoubleToInt64Bits(Math.Round(value, 8) + 0.0));

    /// <summary>Waits until every rank is here. Nothing may throw between this and the trades that follow it.</summary>
    public ITransport Meet()
    {
        Debug.Assert(gate.IsHeldByCurrentThread, "Ranks communicate only inside Together.");
        var ballot = Vote(new Ballot(Fingerprint: fingerprint));
        return Objection(ballot, own: null) is { } objection ? throw new StoppedException(objection) : transport;
    }

    /// <summary>Adds up the values of the ranks that differ only in the given bits of their numbers. All get the same bits.</summary>
    public void Sum(Span<double> values, int rankMask)
    {
        Note(values.Length);
        Note(rankMask);
        Meet();
        AddAcross(values, rankMask);
    }

    /// <summary>Every rank's value, by rank.</summary>
    public double[] Collect(double value)
    {
        var values = new double[Size];
        values[Rank] = value;
        Sum(values, Size - 1);
        return values;
    }

    private void AddAcross(Span<double> values, int rankMask)
    {
        for (; values.Length > 0; values = values[Math.Min(values.Length, SummedAtOnce)..])
        {
            var count = Math.Min(values.Length, SummedAtOnce);
            fixed (double* own = values, other = received)
            {
                for (var rest = rankMask; rest != 0; rest &= rest - 1)
                {
                    transport.Trade(Rank ^ (rest & -rest), own, other, count * sizeof(double));
                    for (var i = 0; i < count; i++)
                        own[i] += other[i];
                }
            }
        }
    }

    private Ballot Vote(Ballot ballot)
    {
        for (var bit = 1; bit < Size; bit *= 2)
        {
            Ballot own = ballot, other;
            transport.Trade(Rank ^ bit, &own, &other, sizeof(Ballot));
            ballot = own.And(other);
        }
        return ballot;
    }
}
