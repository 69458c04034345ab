using System.Globalization;
using System.Text.RegularExpressions;
using CvDvQuantum.QSharp.Emitter;

namespace CvDvQuantum.QSharp.Estimates;

/// <summary>A statement of emitted Q# that applies gates.</summary>
/// <param name="Source">The gate or reading that it comes from, or null for the preparation of a state.</param>
/// <param name="Call">The call, with its registers renamed r0, r1 and so on in order of appearance.</param>
/// <param name="Allocation">A Q# statement that allocates those registers.</param>
/// <param name="Places">The program's qubits that they stand for, one register after another.</param>
internal sealed record Statement(string? Source, string Call, string Allocation, int[] Places);

/// <summary>
/// Splits an emitted program into its calls, and tells which of them have the same gates apart from their angles.
/// A long circuit has only a few dozen such shapes, and only those need compiling.
/// </summary>
internal static partial class StatementShapes
{
    public static IEnumerable<Statement> Read(EmittedProgram program)
    {
        var (registers, allocated, source) = (new Dictionary<string, (int[] Qubits, bool IsArray)>(), 0, "");
        using var lines = new StringReader(program.Source);
        while (lines.ReadLine()?.TrimStart() is { } line)
        {
            if (line.StartsWith("// ", StringComparison.Ordinal))
            {
                source = CommentedOrigin().Match(line) is { Success: true } origin ? origin.Groups[1].Value : source;
            }
            else if (Declaration().Match(line) is { Success: true, Groups: [_, var name, var size] })
            {
                var count = size.Success ? int.Parse(size.Value, CultureInfo.InvariantCulture) : 1;
                registers[name.Value] = ([.. Enumerable.Range(allocated, count)], size.Success);
                allocated += count;
            }
            else if (Relabelling().Match(line) is { Success: true, Groups: [_, var first, var second] })
            {
                (registers[first.Value], registers[second.Value]) = (registers[second.Value], registers[first.Value]);
            }
            else if (CallLine().Match(line) is { Success: true } call
                && !line.Contains(HardwareEmitter.PlaceMark, StringComparison.Ordinal))
            {
                yield return Rename(line.StartsWith("Prepare", StringComparison.Ordinal) ? null : source, call.Groups[1].Value, registers);
            }
        }
    }

    /// <summary>Equal for calls whose gates differ only in angles, none of which is a multiple of π/4.</summary>
    public static string Key(Statement statement) => statement.Allocation + (AnyAngle().IsMatch(statement.Call)
        ? RealLiteral().Replace(
            statement.Call, literal => ClassOf(double.Parse(literal.Value, CultureInfo.InvariantCulture), statement.Call) ?? literal.Value)
        : statement.Call);

    private static string? ClassOf(double value, string call)
    {
        // An angle is the value times powers of 2 and of the spacing √(2π/N). It is special if π cancels and few bits are left.
        for (var power = -2; power <= 4; power++)
        {
            var square = value * value * Math.Pow(Math.PI, power);
            if (square == 0 || (Math.ScaleB(square, 12 - Math.ILogB(square)) is var bits && Math.Abs(bits - Math.Round(bits)) < 1e-9))
                return null;
        }
        // A splitter that passes less than half is a swap and a smaller splitter.
        return call.StartsWith("SplitOffLoss", StringComparison.Ordinal) && value < 0.5 ? "#low" : "#";
    }

    private static Statement Rename(string? source, string call, Dictionary<string, (int[] Qubits, bool IsArray)> registers)
    {
        List<int> places = [];
        var (slots, allocation) = (new Dictionary<string, string>(), "");
        var renamed = RegisterUse().Replace(call, use =>
        {
            var name = use.Groups["name"].Value;
            if (!registers.TryGetValue(name, out var register))
                return use.Value;
            if (slots.TryAdd(name, $"r{slots.Count}"))
            {
                allocation += $"use {slots[name]} = {(register.IsArray ? $"Qubit[{register.Qubits.Length}]" : "Qubit()")}; ";
                places.AddRange(use.Length == name.Length ? register.Qubits : Enumerable.Reverse(register.Qubits));
            }
            return slots[name];
        });
        return new(source, renamed, allocation, [.. places]);
    }

    [GeneratedRegex(@"^// (\S+) (?:at line|\(statement) \d")]
    private static partial Regex CommentedOrigin();

    [GeneratedRegex(@"^use (\w+) = Qubit(?:\[(\d+)\]|\(\));$")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^let \((\w+), (\w+)\) = ")]
    private static partial Regex Relabelling();

    [GeneratedRegex(@"^(?:(?:let )?\w+ = )?(?!ResultArrayAsInt\(\w+\);)([A-Z].*\));$")]
    private static partial Regex CallLine();

    [GeneratedRegex(@"Reversed\((?<name>\w+)\)|(?<![\w.])(?<name>[^\W\d]\w*)")]
    private static partial Regex RegisterUse();

    [GeneratedRegex(@"^(?:Controlled |Adjoint )*(?:\w*Phase|ChirpedFourier|R[xyz1]|LevelRotate|SplitOffLoss|ConditionalDisplace)\(")]
    private static partial Regex AnyAngle();

    [GeneratedRegex(@"-?\d+(?:\.\d+(?:[eE][-+]?\d+)?|[eE][-+]?\d+)")]
    private static partial Regex RealLiteral();
}
