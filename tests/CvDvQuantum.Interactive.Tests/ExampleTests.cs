using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CvDvQuantum.Interactive.Tests;

/// <summary>
/// Compiles and runs the single-file programs in this process, since <c>dotnet run</c> would rebuild the projects under test.
/// </summary>
public class ExampleTests
{
    private static readonly Dictionary<string, string> Expected = new()
    {
        ["first-circuit.cs"] = "Fidelity with the even cat: 1.000000",
        ["measurements.cs"] = "cat: 10000 of 10000.*gkp: 0 of 10000",
        ["state-transfer.cs"] = "4 qubits: purity 0.8021.*6 qubits: purity 0.9470",
        ["rabi-estimate.cs"] = "Mean photons: 0.6154.*CNOTs.*az quantum job submit",
    };

    public static TheoryData<string> Programs => [.. Directory.GetFiles(Repository.PathOf("examples"), "*.cs").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Programs))]
    public void AProgramRunsAndPrintsItsResult(string name)
    {
        using var folder = new ScratchFolder();
        using var output = new StringWriter();
        var (program, console) = (Compile(name), Console.Out);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.SetOut(output);
        try
        {
            program.EntryPoint.Invoke(null, [new[] { folder.Root }]);
        }
        finally
        {
            Console.SetOut(console);
        }
        Assert.Matches("(?s)" + Expected[name], output.ToString());
    }

    [Fact]
    public void TheCircuitFilesAgreeWithThePrograms()
    {
        using var rabi = CircuitFile.Load(Repository.PathOf("examples", "rabi.qasm")).Run();
        Assert.Equal(0.6154, rabi.Modes["field"].MeanPhotons, 1e-4);
        var transfer = CircuitFile.Load(Repository.PathOf("examples", "state-transfer.qasm"));
        using var result = transfer.Run();
        Assert.Equal(0.8021, result.State.Purity(transfer.Wires[^1]), 1e-4);
    }

    private static Assembly Compile(string name)
    {
        var lines = File.ReadAllLines(Repository.PathOf("examples", name));
        string[] projects =
            ["CvDvQuantum", .. lines.Where(line => line.StartsWith("#:project", StringComparison.Ordinal)).Select(Path.GetFileName)];
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) is var assembly
                && (!assembly.StartsWith("CvDv", StringComparison.Ordinal) || projects.Contains(assembly)));
        string[] sources =
        [
            "global using System; global using System.IO; global using System.Linq;",
            string.Join('\n', lines.Where(line => !line.StartsWith("#:", StringComparison.Ordinal))),
        ];
        using var image = new MemoryStream();
        var built = CSharpCompilation.Create(
            name, sources.Select(source => CSharpSyntaxTree.ParseText(source)),
                references.Select(path => MetadataReference.CreateFromFile(path))).Emit(image);
        Assert.True(built.Success, string.Join('\n', built.Diagnostics));
        return Assembly.Load(image.ToArray());
    }
}
