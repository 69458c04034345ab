using System.Globalization;
using System.Text.RegularExpressions;
using CvDvQuantum.QSharp.Qdk;

namespace CvDvQuantum.QSharp.Estimates;

/// <summary>
/// Writes out each sideband gate as the conditional displacements of its product formula. Their number varies with the
/// angle, so each gate would otherwise be a long shape of its own.
/// </summary>
internal static partial class SidebandStages
{
    public static List<Statement>[] Expand(List<Statement>[] programs, CancellationToken cancellation)
    {
        var calls = programs.SelectMany(program => program).Select(statement => Sideband().Match(statement.Call))
            .Where(call => call.Success);
        var stages = Count([.. calls.Select(Arguments).Distinct()], cancellation);
        return Array.ConvertAll(programs, program => program.SelectMany(statement =>
            Sideband().Match(statement.Call) is { Success: true } call ? Stages(
                statement, call, stages[Arguments(call)]) : [statement]).ToList());
    }

    private static string Arguments(Match call) => call.Result("${theta}, ${photons}, ${tolerance}");

    private static IEnumerable<Statement> Stages(Statement gate, Match call, int count)
    {
        var turn = gate with { Call = call.Result("Rz(${phi}, ${qubit})") };
        Statement[] kicks = [Kick("0.0, 0.3"), Kick("0.3, 0.0")];
        return Enumerable.Range(0, count).Select(stage => kicks[stage % 2]).Prepend(turn).Append(turn);

        Statement Kick(string alpha) =>
            gate with { Call = call.Result($"${{controlled}}ConditionalDisplace(${{controls}}Complex({alpha}), ${{qubit}}, ${{rest}}") };
    }

    /// <summary>Asks the package, which is the one place that chooses the formula.</summary>
    private static Dictionary<string, int> Count(List<string> arguments, CancellationToken cancellation)
    {
        if (arguments.Count == 0)
            return [];
        var source = $$"""
            function Count() : Unit {
                for (theta, photons, tolerance) in [{{string.Join(", ", arguments.Select(list => $"({list})"))}}] {
                    let (order, steps) = Gates.Sideband.SidebandFormula(theta, photons, tolerance);
                    Message($"{steps * (Length(Gates.Formulas.Stages(order, 1, 2)) - 1) + 1}");
                }
            }
            """;
        var program = QdkProgram.FromSources([.. QdkProgram.PackageSources, new("src/Ask.qs", source)], package: []);
        var answers = QdkHost.Run(program, new() { Entry = "Ask.Count()", Cancellation = cancellation }).OfType<QdkMessage>();
        return arguments.Zip(answers).ToDictionary(pair => pair.First, pair => int.Parse(pair.Second.Text, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^(?<controlled>Controlled )?JaynesCummings\((?<controls>\[.*\], \()?(?<theta>[^,]+), (?<phi>[^,]+), (?<photons>\d+), (?<tolerance>[^,]+), (?<qubit>\w+), (?<rest>.*)$")]
    private static partial Regex Sideband();
}
