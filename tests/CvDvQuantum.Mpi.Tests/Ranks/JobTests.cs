namespace CvDvQuantum.Mpi.Tests.Ranks;

public class JobTests
{
    [Fact]
    public void ASumOfManyMessagesHasTheSameBitsOnEveryRank()
    {
        var sums = ThreadJob.Run(8, job =>
        {
            double[] values = [.. Enumerable.Range(1, 150_000).Select(i => 1.0 / (i + job.Rank))];
            job.Together(() => job.Sum(values, rankMask: 7));
            return values;
        });
        Assert.All(sums, sum => Assert.True(sum.AsSpan().SequenceEqual(sums[0])));
        Assert.Equal(761.0 / 280, sums[0][0], 1e-15);
        Assert.Equal(Enumerable.Range(150_000, 8).Sum(i => 1.0 / i), sums[0][^1], 1e-15);
    }

    [Theory]
    [InlineData(3, "-n 2 or -n 4")]
    [InlineData(12, "-n 8 or -n 16")]
    public void ARankCountThatIsNoPowerOfTwoIsRefused(int ranks, string advice) =>
        Assert.Contains(advice, Assert.Throws<CircuitException>(() => ThreadJob.Run(ranks, _ => { })).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void AFailureAtAnyPointReachesEveryRank(int sumsBefore) => ThreadJob.Run(4, job =>
    {
        var problem = Assert.Throws<CircuitException>(() => job.Together(() =>
        {
            for (var sum = 0; sum < (job.Rank == 3 ? sumsBefore : 2); sum++)
                job.Together(() => job.Collect(1));
            if (job.Rank == 3)
                throw new CircuitException("ε is too small.");
        }));
        Assert.Equal(job.Rank == 3 ? "ε is too small." : "on rank 3: ε is too small.", problem.Message);
        job.Together(() => Assert.Equal([0, 1, 2, 3], job.Collect(job.Rank)));
    });

    [Fact]
    public void ARankThatEndsEarlyFailsThoseThatWaitForIt() => ThreadJob.Run(4, job =>
    {
        if (job.Rank != 1)
            Assert.StartsWith("rank 1 has ended", Assert.Throws<CircuitException>(() => job.Together(() => job.Collect(1))).Message);
    });
}
