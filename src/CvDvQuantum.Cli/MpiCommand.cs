using CvDvQuantum.Mpi;
using CvDvQuantum.Mpi.Native;

namespace CvDvQuantum.Cli;

/// <summary>Runs a whole command as one job, so that it prints once, and a failure on any rank is reported by rank 0.</summary>
internal static class MpiCommand
{
    // The launcher ends the job as soon as a rank fails, and rank 0 must have had its say by then.
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(3);

    /// <summary>Looks at the arguments before they are parsed, since a mistake in them must be reported once too.</summary>
    public static bool IsAskedFor(IReadOnlyList<string> arguments)
    {
        for (var i = 0; i < arguments.Count; i++)
        {
            var option = arguments[i] == "--backend" && i + 1 < arguments.Count ? $"--backend={arguments[i + 1]}" : arguments[i];
            if (option.ToUpperInvariant() is "--BACKEND=MPI" or "--BACKEND:MPI")
                return true;
        }
        return false;
    }

    public static int Run(Terminal terminal, Func<int> command)
    {
        try
        {
            terminal.IsSilent = MpiJob.Rank != 0;
        }
        catch (CircuitException)
        {
            // Without MPI the ranks cannot confer. One speaks for each machine, in case only that one lacks it.
            terminal.IsSilent = (MpiJob.StartedRank ?? Launcher.RankOnMachine) != 0;
            if (MpiJob.StartedRank is null && Launcher.Rank != 0)
                Thread.Sleep(HeadStart);
            throw;
        }
        var code = 0;
        MpiJob.Current.Together(() => code = command());
        return code;
    }
}
