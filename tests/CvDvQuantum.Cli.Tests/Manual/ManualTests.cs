using System.CommandLine;
using System.Text.RegularExpressions;

namespace CvDvQuantum.Cli.Tests.Manual;

/// <summary>Runs the manual's snippets. They use relative paths, so these tests own the working directory while they run.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
[Collection(nameof(ManualTests))]
public partial class ManualTests
{
    private static readonly RootCommand Root = CommandLine.Describe(new Terminal(TextWriter.Null, TextWriter.Null));

    public static TheoryData<string> Pages => [.. Snippet.Pages];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EverySnippetRuns(string page)
    {
        using var checkout = new ScratchFolder();
        foreach (var folder in new[] { "examples", "qsharp", "benchmarks/workloads" })
        {
            foreach (var file in Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
            {
                var copy = checkout.PathOf(Path.GetRelativePath(Repository.Root, file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy);
            }
        }
        var before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = checkout.Root;
        try
        {
            Assert.All(Snippet.In(page), Run);
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFile(string page) => Assert.All(
        Link().Matches(File.ReadAllText(Repository.PathOf(page))).Select(link => link.Groups[1].Value),
        target => Assert.True(Path.Exists(Repository.PathOf(Path.GetDirectoryName(page)!, target)), $"{target} is missing"));

    [Fact]
    public void TheCommandLinePageHasExactlyTheRealCommandsAndFlags()
    {
        var page = File.ReadAllText(Repository.PathOf("docs", "command-line.md"));
        var commands = Root.Subcommands.SelectMany(command => command.Subcommands.Prepend(command)).ToList();
        Assert.All(commands, command => Assert.Matches($@"cvdv (\w+ )?{command.Name}\b", page));
        var flags = commands.Prepend(Root).SelectMany(command => command.Options).Select(option => option.Name).ToHashSet();
        var documented = Flag().Matches(page.Replace("dotnet run --project", "")).Select(flag => flag.Value).ToHashSet();
        Assert.Empty(documented.Except(flags));
        Assert.Empty(commands.SelectMany(command => command.Options)
            .Where(option => !documented.Contains(option.Name) && !option.Aliases.Any(alias => page.Contains($"{alias} ")))
            .Select(option => option.Name));
    }

    private static void Run(Snippet snippet)
    {
        switch (snippet.Language)
        {
            case "csharp":
                CSharpProgram.Run(snippet.Text);
                break;
            case "qasm":
                var inputs = Input().Matches(snippet.Text).ToDictionary(input => input.Groups[1].Value, _ => 1.0);
                CircuitFile.Parse(snippet.Text, inputs).Run(new RunOptions { Backend = Backend.Cpu, Shots = 20, Seed = 1 }).Dispose();
                break;
            case "sh":
                Assert.All(snippet.Commands(), RunCommand);
                break;
            default:
                // The Q# tests run the qsharp blocks.
                Assert.Contains(snippet.Language, new[] { "qsharp", "text", "json", "xml" });
                break;
        }
    }

    // A test must never reach the Azure account of whoever runs it, and a benchmark takes too long.
    private static void RunCommand(string[] arguments)
    {
        if (arguments[0] == "bench" || (arguments[0] == "azure" && !arguments.Contains("--dry-run")))
            Assert.Empty(Root.Parse(arguments).Errors);
        else
            Cvdv.Run(arguments).Succeeded();
    }

    [GeneratedRegex(@"\]\((?!\w+:)([^)#\s]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<![\w-])--[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"^input \S+ (\w+);", RegexOptions.Multiline)]
    private static partial Regex Input();
}
