using System.CommandLine;

namespace CvDvQuantum.Cli;

/// <summary>
/// A command of <c>cvdv</c>. Every class that implements this is listed. Its action reports bad input by throwing a
/// <see cref="CircuitException"/>, which gives exit code 2; any other exception gives its message and exit code 1.
/// </summary>
internal interface ICommand
{
    /// <summary>Describes the command and sets its action. Only the action may load the QDK, ILGPU or Skia.</summary>
    Command Create(Terminal terminal);
}
