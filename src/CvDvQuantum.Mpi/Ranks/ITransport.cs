namespace CvDvQuantum.Mpi.Ranks;

/// <summary>
/// All that a job needs of its network. Sums and votes are built on it in one fixed order, since MPI's own reductions
/// need not give every rank the same last bit, and ranks that round differently would draw different readings.
/// </summary>
internal unsafe interface ITransport
{
    int Rank { get; }

    int Size { get; }

    /// <summary>Sends bytes to a rank that makes the matching call, and receives as many from it.</summary>
    void Trade(int partner, void* sent, void* received, int bytes);
}
