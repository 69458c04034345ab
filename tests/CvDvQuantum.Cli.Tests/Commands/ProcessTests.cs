using System.Diagnostics;
using System.Globalization;
using System.Runtime.Loader;

namespace CvDvQuantum.Cli.Tests.Commands;

/// <summary>What cannot be seen by calling the command line inside the tests' own process.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Tool = typeof(CommandLine).Assembly.Location;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASmallRunLoadsNoHeavyLibrary()
    {
        var context = new FreshContext();
        string[] arguments = ["run", Repository.PathOf("examples", "cat.qasm"), "--backend", "cpu", "--state", folder.PathOf("cat.npy")];
        Assert.Equal(0, context.LoadFromAssemblyPath(Tool).EntryPoint!.Invoke(null, [arguments]));
        Assert.Contains("CvDvQuantum", context.Requested);
        Assert.All(context.Requested, name => Assert.DoesNotMatch("ClearScript|ILGPU|Skia|ScottPlot|MathNet", name));
    }

    [SkippableFact]
    public void ASignalStopsALongRunWithOneLineAndNoFile()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no kill command.");
        string[] arguments = [Tool, "run", "/dev/stdin", "--qubits-per-mode", "11", "--state", folder.PathOf("state.npy")];
        using var process =
            Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true, RedirectStandardError = true })!;
        // More than a pipe holds, so the write returns only once the tool is reading and has set its handlers.
        process.StandardInput.Write("qumode[2] m; for i in [1:9999] { cv_bs(1, 0) m[0], m[1]; cv_c(1e-9) m; }" + new string(' ', 1 << 21));
        process.StandardInput.Close();
        Process.Start("sh", ["-c", "kill -TERM $0", process.Id.ToString(CultureInfo.InvariantCulture)]).WaitForExit();
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.Equal((CommandLine.Failure, CommandLine.Interrupted), (process.ExitCode, error.Trim()));
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    /// <summary>Loads the tool's assemblies anew, and notes which ones it asks for.</summary>
    private sealed class FreshContext : AssemblyLoadContext
    {
        public System.Collections.Concurrent.ConcurrentBag<string> Requested { get; } = [];

        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName assemblyName)
        {
            Requested.Add(assemblyName.Name!);
            var path = Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
