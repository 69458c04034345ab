using System.Globalization;
using System.Text.RegularExpressions;
using static System.BitConverter;

namespace CvDvQuantum.Gpu.Tests.Ptx;

internal enum PtxKind { Compute, Load, Store, Branch, Barrier, Return }

/// <param name="Kind">What it does.</param>
/// <param name="Parts">The opcode, cut at its dots.</param>
/// <param name="Operands">Registers. A load or a store has the address, its offset and then the values.</param>
/// <param name="Guard">The register that must hold <paramref name="GuardValue"/> for it to run.</param>
/// <param name="GuardValue">0 or 1.</param>
internal sealed record PtxInstruction(PtxKind Kind, string[] Parts, int[] Operands, int Guard, ulong GuardValue)
{
    public Func<ulong, ulong, ulong, ulong> Compute { get; } = Kind == PtxKind.Compute ? PtxArithmetic.Of(Parts) : null;

    public int Bytes { get; } = Parts[^1].EndsWith("64", StringComparison.Ordinal) ? 8 : 4;

    public bool IsShared { get; } = Parts.Contains("shared");

    public bool IsParameter { get; } = Parts.Contains("param");
}

/// <summary>A kernel's PTX, parsed. Constants, labels and the addresses of variables are registers that start with their value.</summary>
internal sealed partial class PtxProgram
{
    private readonly Dictionary<string, int> registers = [];

    public PtxProgram(string text)
    {
        foreach (Match shared in SharedVariable().Matches(text))
        {
            var alignment = int.Parse(shared.Groups[1].Value, CultureInfo.InvariantCulture);
            SharedBytes = (SharedBytes + alignment - 1) / alignment * alignment;
            Define(shared.Groups[2].Value, (ulong)SharedBytes);
            SharedBytes += int.Parse(shared.Groups[3].Value, CultureInfo.InvariantCulture);
        }
        ParameterBytes = int.Parse(Parameter().Match(text).Groups[1].Value, CultureInfo.InvariantCulture);
        foreach (var line in text[text.IndexOf('{')..].Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.EndsWith(':'))
                Define(line[..^1], (ulong)Instructions.Count);
            else if (line.EndsWith(';') && line[0] != '.')
                Instructions.Add(Parse(line));
        }
    }

    public List<PtxInstruction> Instructions { get; } = [];

    public List<ulong> InitialValues { get; } = [];

    public int SharedBytes { get; }

    public int ParameterBytes { get; }

    public int Register(string name)
    {
        if (registers.TryAdd(name, InitialValues.Count))
        {
            InitialValues.Add(name switch
            {
                ['0', 'd' or 'f', ..] => ulong.Parse(name[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture),
                ['-' or (>= '0' and <= '9'), ..] => (ulong)Int128.Parse(name, CultureInfo.InvariantCulture),
                ['%', ..] => DoubleToUInt64Bits(double.NaN),
                _ => 0,
            });
        }
        return registers[name];
    }

    private void Define(string name, ulong value) => InitialValues[Register(name)] = value;

    private PtxInstruction Parse(string line)
    {
        var address = Address().Match(line);
        var words = Address().Replace(line, "").Split([' ', '\t', ',', ';', '{', '}'], StringSplitOptions.RemoveEmptyEntries);
        var guard = words[0][0] == '@' ? words[0] : null;
        words = guard is null ? words : words[1..];
        var parts = words[0].Split('.');
        var kind = parts[0] switch
        {
            "ld" => PtxKind.Load,
            "st" => PtxKind.Store,
            "bra" => PtxKind.Branch,
            "bar" => PtxKind.Barrier,
            "ret" => PtxKind.Return,
            _ => PtxKind.Compute,
        };
        string[] operands = address.Success
            ? [address.Groups[1].Value, address.Groups[2].Success ? address.Groups[2].Value : "0", .. words[1..]]
            : [.. words[1..], "0", "0"];
        return new PtxInstruction(
            kind, parts, Array.ConvertAll(operands, Register), Register(guard?.TrimStart('@', '!') ?? "1"), guard?[1] == '!' ? 0UL : 1UL);
    }

    [GeneratedRegex(@"\.shared \.align (\d+) \.b8 (\w+)\[(\d+)\]")]
    private static partial Regex SharedVariable();

    [GeneratedRegex(@"\.param \.align \d+ \.b8 \w+\[(\d+)\]")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"\[([%\w]+)(?:\+(\d+))?\]")]
    private static partial Regex Address();
}
