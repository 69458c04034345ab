using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;
using CvDvQuantum.Numerics;

namespace CvDvQuantum.Engines.Factors;

/// <summary>A state held as a tensor product, in which wires share an array only once a step has joined them.</summary>
internal sealed partial class FactoredState : EngineState
{
    private readonly StoreEngine engine;
    private readonly Precision precision;
    private readonly CancellationToken cancellation;
    private readonly Register[] registers;
    private readonly List<Factor> factors = [];
    private int totalBits;

    // The state is the product of the factors, times this magnitude and this phase.
    private double magnitude = 1, turns;

    public FactoredState(StoreEngine engine, IReadOnlyList<GridWire> wires, Precision precision, CancellationToken cancellation)
    {
        (this.engine, this.precision, this.cancellation) = (engine, precision, cancellation);
        registers = new Register[wires.Count];
        for (var wire = 0; wire < wires.Count; totalBits += wires[wire++].Qubits)
            registers[wire] = new Register(wires[wire].Qubits);
    }

    private FactoredState(FactoredState original)
    {
        (engine, precision, cancellation, totalBits) = (original.engine, original.precision, original.cancellation, original.totalBits);
        (magnitude, turns, hermite) = (original.magnitude, original.turns, original.hermite);
        functionTables = original.functionTables;
        registers = Array.ConvertAll(original.registers, register => register.Copy());
        foreach (var factor in original.factors)
        {
            factors.Add(factor.Clone());
            foreach (var register in Array.FindAll(registers, register => register.Factor == factor))
                factors[^1].Adopt(register);
        }
    }

    public override long Bytes => factors.Sum(factor => factor.Bytes);

    public override double Prepare(InitialState state, int[] wires)
    {
        foreach (var wire in wires)
            Clear(wire);
        var prepared = Array.ConvertAll(wires, wire => registers[wire]);
        var (factor, weight) = AddFactor(prepared, state.SampleOn(Array.ConvertAll(prepared, register => register.Grid)));
        if (weight > 0)
            factor.Store.Keep(default, 1 / Math.Sqrt(weight));
        else
            factor.ForgetWeight();
        return weight;
    }

    public override void Flush()
    {
        foreach (var factor in factors)
            factor.Flush(Progress);
    }

    public override void JoinAll()
    {
        if (Math.ScaleB(precision == Precision.Full ? 16 : 8, totalBits) > engine.CapacityBytes)
            throw new CircuitException($"the whole grid of {totalBits} qubits does not fit in memory. Use fewer qubits a mode.");
        if (registers.Length > 0)
            Join(BitSet.Below(registers.Length).Members());
    }

    public override void Clear(int wire)
    {
        var register = registers[wire];
        if (register.Factor is not null)
        {
            // A wire that was only looked at or joined since its collapse is back in memory, still with one value.
            var axis = new Axis(wire, register.Levels > 0 ? Basis.Photons : Basis.Position);
            var weights = Weights([axis]);
            var value = Array.IndexOf(weights, weights.Max());
            Collapse(new Outcome(axis, value), weights[value]);
        }
        registers[wire] = new Register(register.Qubits);
    }

    public override EngineState Clone()
    {
        Flush();
        return new FactoredState(this);
    }

    public override void Dispose()
    {
        foreach (var factor in factors)
            factor.Dispose();
    }

    /// <summary>The register's factor, which is made if it has none.</summary>
    private Factor Hold(Register register)
    {
        if (register.Factor is { } factor)
            return factor;
        var value = register.Value;
        return AddFactor([register], (start, amplitudes) =>
        {
            amplitudes.Clear();
            if (value >= start && value - start < amplitudes.Length)
                amplitudes[(int)(value - start)] = Complex.One;
        }).Factor;
    }

    private (Factor Factor, double Weight) AddFactor(Register[] members, Sampler sampler)
    {
        var factor = new Factor(engine.CreateStore(precision, totalBits, cancellation));
        factors.Add(factor);
        var bits = 0;
        for (var i = members.Length - 1; i >= 0; bits += members[i--].Qubits)
        {
            members[i].Slots = (BitSet.Below(members[i].Qubits) << bits).Members();
            factor.Adopt(members[i]);
        }
        return (factor, factor.Store.Grow(bits, sampler));
    }

    /// <summary>Puts the wires in one factor. That renumbers slots, so it comes before any are looked up.</summary>
    private Factor Join(params ReadOnlySpan<int> wires)
    {
        var joined = Hold(registers[wires[0]]);
        foreach (var wire in wires[1..])
        {
            var other = Hold(registers[wire]);
            if (other == joined)
                continue;
            if (other.Store.Bits > joined.Store.Bits)
                (joined, other) = (other, joined);
            joined.Flush(Progress);
            other.Flush(Progress);
            joined.Absorb(other);
            factors.Remove(other);
        }
        return joined;
    }

    private void AddTurns(double added)
    {
        turns += added - Math.Round(added);
        turns -= Math.Round(turns);
    }
}
