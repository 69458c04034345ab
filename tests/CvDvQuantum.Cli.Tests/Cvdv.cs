using System.Text.Json;

namespace CvDvQuantum.Cli.Tests;

/// <summary>What one command printed, run in this process.</summary>
internal sealed record Cvdv(int ExitCode, string Out, string Error)
{
    /// <summary>The object that a successful command printed.</summary>
    public JsonElement Json => JsonDocument.Parse(Succeeded().Out).RootElement;

    public static Cvdv Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    public static Cvdv Run(string[] arguments, CancellationToken cancellationToken)
    {
        using StringWriter output = new(), error = new();
        var code = CommandLine.Run(arguments, new Terminal(output, error) { CancellationToken = cancellationToken });
        return new(code, output.ToString(), error.ToString());
    }

    public Cvdv Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts that the input was refused with a message that holds every one of <paramref name="mentions"/>.</summary>
    public void Refused(params string[] mentions)
    {
        Assert.True(ExitCode == CommandLine.BadInput, $"exit code {ExitCode}: {Error}");
        Assert.Empty(Out);
        Assert.All(mentions, mention => Assert.Contains(mention, Error));
    }
}
