namespace CvDvQuantum.Mpi.Tests.Launched;

/// <summary>What each rank does when a test starts this assembly under mpirun. It uses only the public interface.</summary>
internal static class RankProgram
{
    public static void Main(string[] arguments)
    {
        if (arguments is ["conformance", .. var prefixes])
            CheckCases(prefixes);
        else if (MpiJob.Rank == 0)
            CircuitFile.Parse(MpiBackendTests.Feedback).Run(new RunOptions { Backend = MpiJob.Backend }).Dispose();
    }

    private static void CheckCases(string[] prefixes)
    {
        var rank = MpiJob.Rank;
        var names = ConformanceCase.Names(prefixes).Cast<object[]>().Select(row => (string)row[0]).ToList();
        names.ForEach(name => new ConformanceCase(name).Check(MpiJob.Backend, shots: 400));
        if (rank == 0)
            Console.WriteLine($"{names.Count} passed on {MpiJob.Size} ranks");
    }
}
