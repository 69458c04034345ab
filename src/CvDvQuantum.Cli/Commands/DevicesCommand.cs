using System.CommandLine;

namespace CvDvQuantum.Cli.Commands;

internal sealed class DevicesCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("devices", "List the CPU and the GPUs, check each GPU, and say how many qubits fit.");
        var json = Options.Json();
        command.Options.Add(json);
        command.SetAction(arguments => DeviceList.Print(terminal, arguments.GetValue(json)));
        return command;
    }
}
