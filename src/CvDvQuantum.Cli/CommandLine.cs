using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using CvDvQuantum.Qasm;

namespace CvDvQuantum.Cli;

/// <summary>Parses the arguments, runs the command, and turns every failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Failure = 1;
    public const int BadInput = 2;
    public const string Interrupted = "cvdv: interrupted.";

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            return MpiCommand.IsAskedFor(arguments)
                ? MpiCommand.Run(terminal, () => Invoke(arguments, terminal))
                : Invoke(arguments, terminal);
        }
        catch (Exception problem)
        {
            return Report(problem, terminal);
        }
    }

    public static RootCommand Describe(Terminal terminal)
    {
        var root = new RootCommand("Runs, compiles and costs circuits of oscillators and qubits.");
        var commands = new List<Command>();
        foreach (var type in typeof(ICommand).Assembly.GetTypes())
        {
            if (type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(ICommand)))
                commands.Add(((ICommand)Activator.CreateInstance(type)!).Create(terminal));
        }
        commands.Sort((left, right) => string.CompareOrdinal(left.Name, right.Name));
        commands.ForEach(root.Subcommands.Add);
        return root;
    }

    private static int Invoke(IReadOnlyList<string> arguments, Terminal terminal)
    {
        // Without this, a file whose name starts with @ would be read as a list of arguments.
        var parsed = Describe(terminal).Parse(arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            throw Misuse(parsed);
        var code = parsed.Invoke(new()
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
        terminal.Out.Flush();
        return code;
    }

    private static CircuitException Misuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = command is RootCommand ? "cvdv"
            : parsed.CommandResult.Parent is CommandResult { Command: not RootCommand and var group } ? $"cvdv {group.Name} {command.Name}"
            : $"cvdv {command.Name}";
        var seeHelp = $" See {path} --help.";
        // A misspelt option before the file is taken for the file, so the arguments are searched too.
        var stray = parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', _, ..] });
        if (stray?.Value.Split('=')[0] is { } flag && command.Options.All(option => option.Name != flag))
            return new($"{path} has no option {flag}.{Spelling.Suggest(flag, command.Options.Select(option => option.Name), seeHelp)}");
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
            return new($"{path} has no command {word}.{Spelling.Suggest(word, command.Subcommands.Select(known => known.Name), seeHelp)}");
        return parsed.Errors[0].SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } missing
            ? new($"{path} needs {missing.Argument.Name}.{seeHelp}")
            : new(parsed.Errors[0].Message + seeHelp);
    }

    private static int Report(Exception problem, Terminal terminal)
    {
        while (problem is AggregateException or TargetInvocationException or TypeInitializationException
            && problem.InnerException is { } inner)
            problem = inner;
        terminal.EndProgress();
        terminal.Error.WriteLine(problem switch
        {
            CircuitException { Location: not null } => problem.Message,
            OperationCanceledException => Interrupted,
            OutOfMemoryException => "cvdv: error: out of memory. Use fewer modes, fewer qubits per mode or fewer shots.",
            _ => $"cvdv: error: {problem.Message}",
        });
        if (Environment.GetEnvironmentVariable("CVDV_TRACE") == "1")
            terminal.Error.WriteLine(problem);
        return problem is CircuitException ? BadInput : Failure;
    }
}
