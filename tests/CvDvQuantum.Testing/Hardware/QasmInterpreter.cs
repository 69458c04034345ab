using System.Globalization;
using System.Text.RegularExpressions;

namespace CvDvQuantum.Testing;

/// <summary>Runs the flat OpenQASM that <c>compile --to qasm3</c> writes, and fails on anything that the format does not allow.</summary>
public static partial class QasmInterpreter
{
    /// <summary>Gives the final state, and the bits and variables by name.</summary>
    public static (GateSimulator Machine, Dictionary<string, long> Values) Run(string qasm, Random random)
    {
        Assert.StartsWith("OPENQASM 3.0;\ninclude \"stdgates.inc\";\n", qasm);
        var (machine, values, conditions) =
            (new GateSimulator(0, random), new Dictionary<string, long> { ["true"] = 1, ["false"] = 0 }, new Stack<bool>());
        foreach (var line in qasm.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Skip(2))
        {
            int[] Numbers() => [.. Index().Matches(line).Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];
            var words = line.Split([' ', '(', ')', '['], StringSplitOptions.RemoveEmptyEntries);
            switch (words)
            {
                case ["if", ..]:
                    conditions.Push(Evaluate(line[3..^2], values) != 0);
                    break;
                case ["}", "else", "{"]:
                    conditions.Push(!conditions.Pop());
                    break;
                case ["}"]:
                    conditions.Pop();
                    break;
                case var _ when words[0] == "//" || conditions.Contains(false):
                    break;
                case ["qubit", _, "q;"]:
                    machine = new(Numbers()[0], random);
                    break;
                case ["bit", _, "c;"]:
                    Enumerable.Range(0, Numbers()[0]).ToList().ForEach(bit => values[$"c[{bit}]"] = 0);
                    break;
                case ["c", _, "=", "measure", ..]:
                    values[line.Split(' ')[0]] = machine.Measure(Numbers()[1]);
                    break;
                case ["reset", ..]:
                    machine.Reset(Numbers()[0]);
                    break;
                case var _ when line.Split(" = ") is [var target, var value]:
                    values[target.Split(' ')[^1]] = Evaluate(value[..^1], values);
                    break;
                default:
                    Assert.Equal(words[0] == "cx" ? 2 : 1, Numbers().Length);
                    machine.Apply(words[0], line.Contains('(') ? double.Parse(words[1], CultureInfo.InvariantCulture) : 0, Numbers());
                    break;
            }
        }
        return (machine, values);
    }

    private static long Evaluate(string expression, Dictionary<string, long> values)
    {
        var tokens = new Queue<string>(Token().Matches($"({expression})").Select(match => match.Value));
        return Operand();

        // The writer brackets every operation, so there is no precedence to apply.
        long Operand()
        {
            var token = tokens.Dequeue();
            if (token is "!" or "int[64]")
                return token == "!" ? 1 - Operand() : Operand();
            if (token != "(")
                return values.TryGetValue(token, out var known) ? known : long.Parse(token, CultureInfo.InvariantCulture);
            var value = Operand();
            if (tokens.Peek() != ")")
                value = QirInterpreter.Compute(tokens.Dequeue(), value, Operand());
            Assert.Equal(")", tokens.Dequeue());
            return value;
        }
    }

    [GeneratedRegex(@"\[(\d+)\]")]
    private static partial Regex Index();

    [GeneratedRegex(@"-?[\w\[\]]+|[=!<]=|&&|\|\||\S")]
    private static partial Regex Token();
}
