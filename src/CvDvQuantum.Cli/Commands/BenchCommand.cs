using System.CommandLine;

namespace CvDvQuantum.Cli.Commands;

internal sealed class BenchCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("bench", "Time the evolution of a circuit on the whole grid.");
        var run = new RunArguments(command);
        var repeats = Options.Count("--repeats", "R", "The timed runs after the warm-up, whose median is given. Default: 5.", 1, 1000);
        command.Options.Add(repeats);
        command.SetAction(arguments =>
        {
            using var result = run.Run(arguments, terminal, timedRepeats: arguments.GetValue(repeats) ?? 5);
            RunReport.Print(result, terminal, run.Circuit.WantsJson(arguments));
        });
        return command;
    }
}
