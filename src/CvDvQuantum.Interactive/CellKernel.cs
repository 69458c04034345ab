using System.Globalization;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Directives;

namespace CvDvQuantum.Interactive;

/// <summary>A kind of cell that holds a whole program, and takes the options of <c>cvdv run</c> on its first line.</summary>
internal abstract class CellKernel(string name) : Kernel(name), IKernelCommandHandler<SubmitCode>
{
    private static readonly (string Name, string Description)[] Options =
    [
        ("--name", "Gives the program to C# under this name, and its result under the name followed by Result."),
        ("--backend", "auto, cpu, gpu or qdk."),
        ("--shots", "The number of shots."),
        ("--seed", "Reproduces a run."),
        ("--qubits-per-mode", "The qubits that hold each mode."),
        ("--epsilon", "The allowed distance from the true state."),
        ("--set", "The values of inputs, as in \"r=0.5,theta=1\"."),
    ];

    public override KernelSpecifierDirective KernelSpecifierDirective
    {
        get
        {
            var directive = base.KernelSpecifierDirective;
            foreach (var (option, description) in Options)
                directive.Parameters.Add(new(option, description));
            return directive;
        }
    }

    public async Task HandleAsync(SubmitCode command, KernelInvocationContext context)
    {
        try
        {
            var given = command.Parameters.ToDictionary(entry => entry.Key, entry => entry.Value.Trim('"'));
            var (program, result) = Run(command.Code, Inputs(given.GetValueOrDefault("--set")), ReadOptions(given, context), context);
            context.Display(result);
            if (given.TryGetValue("--name", out var variable))
            {
                await RootKernel.SendAsync(new SendValue(variable, program, targetKernelName: "csharp"), context.CancellationToken);
                await RootKernel.SendAsync(
                    new SendValue($"{variable}Result", result, targetKernelName: "csharp"), context.CancellationToken);
            }
            else
            {
                result.Dispose();
            }
        }
        catch (CircuitException problem)
        {
            context.Fail(command, message: problem.Message);
        }
    }

    protected abstract (object Program, RunResult Result) Run(
        string text, Dictionary<string, double> inputs, RunOptions options, KernelInvocationContext context);

    private static RunOptions ReadOptions(Dictionary<string, string> given, KernelInvocationContext context)
    {
        T? Value<T>(string option) where T : struct, INumber<T> => given.TryGetValue(option, out var text) ? Number<T>(option, text) : null;
        return new RunOptions
        {
            Backend = Backend.Named(given.GetValueOrDefault("--backend", "auto")),
            Shots = Value<int>("--shots"),
            Seed = Value<long>("--seed"),
            QubitsPerMode = Value<int>("--qubits-per-mode"),
            Epsilon = Value<double>("--epsilon") ?? new CompileOptions().Epsilon,
            CancellationToken = context.CancellationToken,
        };
    }

    private static Dictionary<string, double> Inputs(string? list)
    {
        var inputs = new Dictionary<string, double>();
        foreach (var assignment in list?.Split(',') ?? [])
        {
            if (assignment.Split('=', StringSplitOptions.TrimEntries) is not [var input, var text]
                || !inputs.TryAdd(input, Number<double>("--set", text)))
                throw new CircuitException($"--set takes each input once, as in \"r=0.5,theta=1\", but got '{list}'.");
        }
        return inputs;
    }

    private static T Number<T>(string option, string text) where T : INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value)
            ? value
            : throw new CircuitException(
                $"{option} takes {(typeof(T) == typeof(double) ? "a number" : "a whole number")}, but got '{text}'.");
}

/// <summary><c>#!cvdv</c>: draws and runs a circuit file.</summary>
internal sealed class CircuitKernel() : CellKernel("cvdv")
{
    protected override (object, RunResult) Run(
        string text, Dictionary<string, double> inputs, RunOptions options, KernelInvocationContext context)
    {
        var circuit = CircuitFile.Parse(text, inputs, "cell", options.CancellationToken);
        context.Display(circuit);
        return (circuit, circuit.Run(options));
    }
}

/// <summary><c>#!qsharp</c>: runs a Q# file that may import our package.</summary>
internal sealed class QSharpKernel() : CellKernel("qsharp")
{
    protected override (object, RunResult) Run(
        string text, Dictionary<string, double> inputs, RunOptions options, KernelInvocationContext context)
    {
        var program = QSharpProgram.Parse(text, inputs);
        return (program, program.Run(options));
    }
}
