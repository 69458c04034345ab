using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CvDvQuantum.Interactive.Tests;

public sealed partial class NotebookTests : IDisposable
{
    private const string Setup = NotebookHost.Reference + "\nCvDvQuantum.Interactive.Notebook.Enable();";
    private readonly NotebookHost host = new();

    public static TheoryData<string> Notebooks =>
        [.. Directory.GetFiles(Repository.PathOf("notebooks"), "*.ipynb").Select(Path.GetFileName)];

    [GeneratedRegex("<img |<table>|Warning:")]
    private static partial Regex Parts { get; }

    public void Dispose() => host.Dispose();

    [Theory]
    [MemberData(nameof(Notebooks))]
    public async Task ANotebookRunsAndShowsWhatWasSavedWithIt(string name)
    {
        var cells = JsonNode.Parse(await File.ReadAllTextAsync(Repository.PathOf("notebooks", name)))["cells"].AsArray();
        foreach (var cell in cells.Where(cell => (string)cell["cell_type"] == "code"))
        {
            var output = await host.Run(Text(cell["source"]));
            var saved = string.Concat(
                cell["outputs"].AsArray().Select(item => Text(item["text"] ?? item["data"]["text/html"] ?? item["data"]["text/plain"])));
            Assert.NotNull(cell["execution_count"]);
            Assert.DoesNotContain("Warning:", output);
            Assert.Equal(Parts.Matches(saved).Select(part => part.Value), Parts.Matches(output).Select(part => part.Value));
        }
    }

    [Fact]
    public async Task ACircuitCellTakesOptionsAndHandsItsResultToCSharp()
    {
        await host.Run(Setup);
        await host.Run(Setup);
        var output = await host.Run("#!cvdv --name bright --set \"r=3\" --qubits-per-mode 8 --shots 7\ninput float r; qumode m; cv_d(r, 0) m; uint n = measure_n m;");
        Assert.Contains("<td>m</td><td>8</td><td>4.242641</td>", output);
        Assert.Contains("1 7", await host.Run("Console.Write($\"{bright.Wires.Count} {brightResult.Shots[\"n\"].Values.Count}\");"));
        Assert.Contains("Warning:", await host.Run("#!cvdv --qubits-per-mode 4\nqumode m; cv_d(3, 0) m;"));
    }

    [Fact]
    public async Task AFaultInACellIsAPlainMessage()
    {
        await host.Run(Setup);
        Assert.StartsWith("cell:2:1: error:", (await host.Try("#!cvdv\nqumode m;\ncv_dd(1, 0) m;")).Failure);
        Assert.Contains("--shots takes a whole number", (await host.Try("#!cvdv --shots many\nqumode m;")).Failure);
        Assert.Contains("`Missing` not found", (await host.Try("#!qsharp\noperation Main() : Unit { Missing(); }")).Failure);
    }

    [Fact]
    public void NamesStayTextInAResult()
    {
        var circuit = new HybridCircuit();
        circuit.MeasurePosition(circuit.AddMode("<script>\""), "<i>");
        using var result = circuit.Run();
        var html = ResultView.Of(result);
        Assert.Contains("&lt;script&gt;&quot;", html);
        Assert.DoesNotMatch("<script|<i>", html);
    }

    private static string Text(JsonNode lines) =>
        lines is JsonArray array ? string.Concat(array.Select(line => (string)line)) : (string)lines;
}
