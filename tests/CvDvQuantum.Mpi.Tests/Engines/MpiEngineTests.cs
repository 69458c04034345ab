using CvDvQuantum.Engines;
using CvDvQuantum.Mpi.Engines;
using CvDvQuantum.Mpi.Ranks;

namespace CvDvQuantum.Mpi.Tests.Engines;

public class MpiEngineTests
{
    private static readonly int[][] Shapes = [[1, 2], [3, 1, 3], [1, 9], [4, 1, 6, 1], [1, 1, 1, 1, 7], [4, 4, 1, 3], [1, 6], [6, 1, 4]];

    // Small tiles and parts give small states the moved slots, split transforms and partial spreads of large ones.
    [Theory]
    [InlineData(1, 4)]
    [InlineData(2, 32)]
    [InlineData(4, 24)]
    [InlineData(8, 16)]
    public void EveryRankAgreesWithThePlainEngine(int ranks, int seeds)
    {
        var exchanges = ThreadJob.Run(ranks, job => Enumerable.Range(0, seeds).Sum(seed =>
        {
            var cpu = new CpuEngine { Threads = 1, TileBytes = 1024 << (2 * (seed % 3)) };
            var engine = new MpiEngine(job, new RankResources(cpu, 1 << 30), leastLocalBits: 2 + (seed * 3 % 7));
            var precision = seed % 7 == 3 ? Precision.Reduced : Precision.Full;
            job.Together(() => EngineComparison.Check(engine, Shapes[seed % Shapes.Length], seed + (100 * ranks), precision, calls: 30,
                isUnitary: seed % 5 < 2));
            return engine.Traffic.Exchanges;
        }));
        Assert.Equal(ranks > 1, exchanges[0] > seeds);
    }

    [Theory]
    [InlineData(new[] { 0 }, new[] { 0 })]
    [InlineData(new[] { 2 }, new[] { 9 })]
    [InlineData(new[] { 0, 2 }, new[] { 7, 3 })]
    [InlineData(new[] { 1, 0, 2 }, new[] { 1, 9, 5 })]
    public void AnExchangeOfManyMessagesSwapsAddressBits(int[] rankBits, int[] addressBits) => ThreadJob.Run(8, job =>
    {
        const int LocalBits = 10;
        using var part = new CpuEngine().CreateStore(Precision.Full, LocalBits, default);
        part.Grow(LocalBits, (start, amplitudes) =>
        {
            for (var i = 0; i < amplitudes.Length; i++)
                amplitudes[i] = (job.Rank << LocalBits) + start + i;
        });

        job.Together(() => new AllToAll(job, threads: 2, sliceBits: 8).Swap(part, rankBits, addressBits));

        var found = new Complex[1 << LocalBits];
        part.Read([.. Enumerable.Range(0, LocalBits)], 0, 0, found);
        Assert.Equal(Enumerable.Range(job.Rank << LocalBits, found.Length).Select(address => (Complex)Swapped(address)), found);

        int Swapped(int address) => rankBits.Zip(addressBits, (remote, local) => (1 << (LocalBits + remote)) | (1 << local))
            .Aggregate(address, (sum, pair) => BitOperations.PopCount((uint)(sum & pair)) == 1 ? sum ^ pair : sum);
    });
}
