using System.Runtime.InteropServices;

namespace CvDvQuantum.Mpi.Native;

/// <summary>
/// The system's MPI library. Open MPI's handles are the addresses of exported symbols, and those of MPICH and its
/// descendants are fixed integers. Either kind travels in a register as an <see cref="nint"/>.
/// </summary>
internal sealed partial class MpiLibrary
{
    public const string PathVariable = "CVDV_MPI_LIBRARY";

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib", "/opt/homebrew/lib/libmpi.40.dylib"];
    private static readonly string[] MpichNames =
        ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "/opt/homebrew/lib/libmpi.12.dylib"];

    private readonly nint handle;

    private MpiLibrary(string name, nint handle)
    {
        (Name, this.handle) = (name, handle);
        if (NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out var world))
            (World, Byte) = (world, Export("ompi_mpi_byte"));
        else if (NativeLibrary.TryGetExport(handle, "MPIR_Dup_fn", out _))
            (World, Byte) = (0x44000000, 0x4C00010D);
        else
            throw new CircuitException(
                $"{name} is neither Open MPI nor of the MPICH family. Set {PathVariable} to the library of one of those.");
    }

    public string Name { get; }

    /// <summary>MPI_COMM_WORLD.</summary>
    public nint World { get; }

    /// <summary>MPI_BYTE.</summary>
    public nint Byte { get; }

    /// <summary>Loads the library that the user names, or else the one that suits the launcher.</summary>
    public static MpiLibrary Load()
    {
        if (OperatingSystem.IsWindows())
            throw new CircuitException(
                "the mpi back end needs Open MPI or MPICH, which Windows does not have. Run it under WSL, or use --backend cpu.");

        // UCX would take over the signals that .NET uses for null references and division by zero.
        SetDefault("UCX_ERROR_SIGNALS", "");

        // Without a launcher, Open MPI would start a daemon that one rank has no use for.
        if (Launcher.Size is null)
            SetDefault("OMPI_MCA_ess_singleton_isolated", "1");

        // Open MPI gives a rank a pseudo-terminal, to which .NET would send a keypad code ahead of the first output.
        if (Launcher.IsOpenMpi)
            Environment.SetEnvironmentVariable("TERM", "dumb");

        var given = Environment.GetEnvironmentVariable(PathVariable);
        string[] names = !string.IsNullOrEmpty(given) ? [given] : Launcher.SuitsMpich
            ? [.. MpichNames, .. OpenMpiNames] : [.. OpenMpiNames, .. MpichNames];
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var handle))
                return new MpiLibrary(name, handle);
        }
        throw new CircuitException(string.IsNullOrEmpty(given)
            ? $"the mpi back end needs Open MPI (libmpi.so.40) or MPICH (libmpich.so.12), and neither is on the library path of {Environment.MachineName}. "
                + $"Install one, load its module, or set {PathVariable} to its library."
            : $"{PathVariable} names the MPI library {given}, which cannot be loaded. Correct it, or unset it to use the system's Open MPI or MPICH.");
    }

    public nint Export(string symbol) => NativeLibrary.GetExport(handle, symbol);

    // Native code does not see what Environment.SetEnvironmentVariable sets.
    private static void SetDefault(string variable, string value) => _ = SetEnvironment(variable, value, overwrite: 0);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string variable, string value, int overwrite);
}
