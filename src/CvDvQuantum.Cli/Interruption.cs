using System.Runtime.InteropServices;

namespace CvDvQuantum.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation. Work that does not stop soon after is ended.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Cancel(PosixSignalContext context)
    {
        // A second signal keeps its default action, which ends the process at once.
        if (source.IsCancellationRequested)
            return;
        context.Cancel = true;
        source.Cancel();
        Task.Delay(Grace).ContinueWith(_ =>
        {
            Console.Error.WriteLine(CommandLine.Interrupted);
            Environment.Exit(CommandLine.Failure);
        }, TaskScheduler.Default);
    }
}
