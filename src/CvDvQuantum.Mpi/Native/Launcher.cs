using System.Globalization;

namespace CvDvQuantum.Mpi.Native;

/// <summary>What mpirun or srun has told this process through its environment, which is known before MPI is loaded.</summary>
internal static class Launcher
{
    public static int Rank => Number("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID") ?? 0;

    public static int RankOnMachine => Number("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID") ?? Rank;

    public static int? Size => Number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");

    public static bool IsOpenMpi => Number("OMPI_COMM_WORLD_RANK") is not null;

    /// <summary>The launcher speaks PMI, as MPICH does, and not PMIx, as Open MPI does.</summary>
    public static bool SuitsMpich => !IsOpenMpi && Number("PMI_RANK", "PMI_ID") is not null;

    private static int? Number(params ReadOnlySpan<string> variables)
    {
        foreach (var variable in variables)
        {
            if (int.TryParse(Environment.GetEnvironmentVariable(variable), NumberStyles.None, CultureInfo.InvariantCulture, out var value))
                return value;
        }
        return null;
    }
}
