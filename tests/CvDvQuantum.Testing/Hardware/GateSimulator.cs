namespace CvDvQuantum.Testing;

/// <summary>A plain statevector of qubits that shares no code with the product. Qubit k is bit k of an index.</summary>
public sealed class GateSimulator
{
    private readonly Random random;

    public GateSimulator(int qubits, Random random)
    {
        (State, this.random) = (new Complex[1 << qubits], random);
        State[0] = 1;
    }

    public Complex[] State { get; }

    /// <summary>Applies a gate by its OpenQASM name.</summary>
    public void Apply(string name, double angle, int[] qubits)
    {
        if (name == "swap")
        {
            foreach (var pair in new[] { qubits, [qubits[1], qubits[0]], qubits })
                Apply("cx", 0, pair);
            return;
        }
        var (i, (sin, cos), half) = (Complex.ImaginaryOne, Math.SinCos(angle / 2), Math.Sqrt(0.5));
        Complex[] m = name[(qubits.Length - 1)..] switch
        {
            "x" => [0, 1, 1, 0],
            "y" => [0, -i, i, 0],
            "z" => [1, 0, 0, -1],
            "h" => [half, half, half, -half],
            "s" => [1, 0, 0, i],
            "sdg" => [1, 0, 0, -i],
            "t" => [1, 0, 0, half * (1 + i)],
            "tdg" => [1, 0, 0, half * (1 - i)],
            "sx" => [(1 + i) / 2, (1 - i) / 2, (1 - i) / 2, (1 + i) / 2],
            "rx" => [cos, -i * sin, -i * sin, cos],
            "ry" => [cos, -sin, sin, cos],
            "rz" => [cos - (i * sin), 0, 0, cos + (i * sin)],
            _ => throw new FormatException($"Unknown gate {name}."),
        };
        Assert.All(name[..(qubits.Length - 1)], letter => Assert.Equal('c', letter));
        var (controls, target) = (qubits[..^1].Sum(qubit => 1 << qubit), 1 << qubits[^1]);
        for (var index = 0; index < State.Length; index++)
        {
            if ((index & (controls | target)) != controls)
                continue;
            var (zero, one) = (State[index], State[index | target]);
            (State[index], State[index | target]) = ((m[0] * zero) + (m[1] * one), (m[2] * zero) + (m[3] * one));
        }
    }

    public int Measure(int qubit)
    {
        double Weight(int value) =>
            State.Where((_, index) => (index >> qubit & 1) == value).Sum(a => (a.Real * a.Real) + (a.Imaginary * a.Imaginary));
        var outcome = random.NextDouble() < Weight(1) ? 1 : 0;
        var scale = 1 / Math.Sqrt(Weight(outcome));
        for (var index = 0; index < State.Length; index++)
            State[index] *= (index >> qubit & 1) == outcome ? scale : 0;
        return outcome;
    }

    public void Reset(int qubit)
    {
        if (Measure(qubit) == 1)
            Apply("x", 0, [qubit]);
    }

    /// <summary>The amplitudes in C order, one axis for each list of qubits, with every other qubit in 0.</summary>
    public Complex[] Gather(IEnumerable<IReadOnlyList<int>> layout)
    {
        int[] places = [.. layout.Reverse().SelectMany(qubits => qubits)];
        return [.. Enumerable.Range(0, 1 << places.Length)
            .Select(index => State[places.Select((qubit, bit) => (index >> bit & 1) << qubit).Sum()])];
    }
}
