using CvDvQuantum.Engines;
using CvDvQuantum.Mpi.Ranks;

namespace CvDvQuantum.Mpi.Engines;

/// <summary>One rank's share of the engine. All its calls are made by every rank, inside <see cref="Job.Together"/>.</summary>
internal sealed class MpiEngine(Job job, RankResources resources, int leastLocalBits) : StoreEngine
{
    // Work on copies needs no messages, but a failure elsewhere should still be noticed.
    private const int PassesBetweenVotes = 1024;
    private long passesAlone;

    public override string Name => "mpi";

    public override long CapacityBytes => resources.Bytes * job.Size;

    public Job Job => job;

    public Spread Spread { get; } = new(job.RankBits, leastLocalBits);

    public Traffic Traffic { get; } = new();

    public AllToAll AllToAll { get; } = new(job, resources.Cpu.Threads);

    public override long AgreeOn(long proposal) => (long)job.Collect(proposal)[0];

    public override AmplitudeStore CreateStore(Precision precision, int maxBits, CancellationToken cancellation) =>
        new MpiStore(this, resources.Cpu.CreateStore(precision, Spread.LocalBitsOf(maxBits), cancellation), remoteBits: 0);

    /// <summary>Counts a pass over a state that every rank holds whole.</summary>
    public void CountPassAlone()
    {
        if (++passesAlone % PassesBetweenVotes == 0)
            job.Meet();
    }
}
