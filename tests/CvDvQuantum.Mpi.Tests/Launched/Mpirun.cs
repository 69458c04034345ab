using System.Diagnostics;

namespace CvDvQuantum.Mpi.Tests.Launched;

/// <summary>A real MPI job on this machine alone, over shared memory and the loopback interface.</summary>
internal sealed class Mpirun : IDisposable
{
    public const string OpenMpi = "openmpi", Mpich = "mpich";

    /// <summary>Only a job that hangs takes this long.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    private static readonly Dictionary<string, string> LocalOnly = new()
    {
        [OpenMpi] = "-q --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo",
        [Mpich] = "-launcher fork -hosts 127.0.0.1 -iface lo -genv UCX_TLS self,sm",
    };

    private readonly Process process;
    private readonly Task<string> output, error;

    /// <summary>Starts the job, or skips the test where that MPI is not installed.</summary>
    public Mpirun(string mpi, int ranks, string[] command, params (string Name, string Value)[] environment)
    {
        var launcher = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, $"mpirun.{mpi}")).FirstOrDefault(File.Exists);
        Skip.If(launcher is null, $"mpirun.{mpi} is not installed (Debian's {(mpi == OpenMpi ? "openmpi-bin" : "mpich")}).");
        var start = new ProcessStartInfo(launcher, [.. LocalOnly[mpi].Split(' '), "-n", $"{ranks}", .. command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        process = Process.Start(start)!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public bool HasEnded => process.HasExited;

    public static string[] Cvdv(params string[] arguments) =>
        ["dotnet", Path.Combine(AppContext.BaseDirectory, "cvdv.dll"), .. arguments, "--backend", "mpi"];

    public static string[] Program(params string[] arguments) => ["dotnet", typeof(RankProgram).Assembly.Location, .. arguments];

    public static Ending Run(string mpi, int ranks, string[] command, params (string Name, string Value)[] environment)
    {
        using var job = new Mpirun(mpi, ranks, command, environment);
        return job.Wait();
    }

    public Ending Wait()
    {
        Assert.True(process.WaitForExit(Deadline), "the job hangs");
        return new Ending(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    public sealed record Ending(int ExitCode, string Out, string Error)
    {
        public Ending Succeeded()
        {
            Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
            return this;
        }
    }
}
