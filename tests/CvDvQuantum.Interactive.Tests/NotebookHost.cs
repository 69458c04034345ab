using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;

// Kernels and examples both take over the console.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CvDvQuantum.Interactive.Tests;

/// <summary>The kernel that Jupyter would start, in this process.</summary>
internal sealed class NotebookHost : IDisposable
{
    public const string Reference = "#r \"../artifacts/bin/CvDvQuantum.Interactive/debug/CvDvQuantum.Interactive.dll\"";

    private readonly CompositeKernel kernel = new() { new CSharpKernel().UseKernelHelpers().UseValueSharing() };

    public NotebookHost() => kernel.DefaultKernelName = "csharp";

    /// <summary>Runs a cell that must succeed, and gives all that it shows.</summary>
    public async Task<string> Run(string cell)
    {
        var (output, failure) = await Try(cell);
        Assert.True(failure is null, $"{failure}\nin the cell\n{cell}");
        return output;
    }

    public async Task<(string Output, string? Failure)> Try(string cell)
    {
        var result = await kernel.SendAsync(new SubmitCode(cell.Replace(Reference, $"#r \"{typeof(Notebook).Assembly.Location}\"")));
        var shown = result.Events.OfType<DisplayEvent>().SelectMany(display => display.FormattedValues).Select(value => value.Value);
        return (string.Concat(shown), result.Events.OfType<CommandFailed>().FirstOrDefault()?.Message);
    }

    public void Dispose() => kernel.Dispose();
}
