using CvDvQuantum.Circuits;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Hamiltonians;

/// <summary>
/// One classical path: q + ip for each mode, and for each qubit a value of Z that is chosen when it is first needed.
/// Half of the points choose whichever value pushes them outwards, and the others choose at random.
/// </summary>
/// <param name="wires">The number of wires.</param>
/// <param name="rim">The distance from the origin that the user's bound on the photons allows.</param>
/// <param name="seed">Its place in the swarm.</param>
internal sealed class SwarmPoint(int wires, double rim, int seed)
{
    private readonly Random random = new(seed);
    private Complex[] places = new Complex[wires];
    private int[] spins = new int[wires];
    private double[] variables = [];

    public SwarmPoint Copy()
    {
        var copy = (SwarmPoint)MemberwiseClone();
        (copy.places, copy.spins) = ([.. places], [.. spins]);
        return copy;
    }

    public Complex Direction() => Complex.FromPolarCoordinates(1, 2 * Math.PI * random.NextDouble());

    public void Place(int mode, Complex place) =>
        places[mode] = rim < double.PositiveInfinity && place.Magnitude > rim ? place * (rim / place.Magnitude) : place;

    public double Product(Factor[] modes)
    {
        var product = 1.0;
        foreach (var (wire, _, q, p) in modes)
            product *= Math.Pow(places[wire].Real, q) * Math.Pow(places[wire].Imaginary, p);
        return product;
    }

    public double Value(Real value, int variableCount)
    {
        Reserve(variableCount);
        return Value(value);
    }

    public void Move(Step step, int variableCount)
    {
        Reserve(variableCount);
        switch (step)
        {
            case FourierStep s: places[s.Mode] *= new Complex(0, s.IsInverse ? 1 : -1); break;
            case PhaseStep s when Holds(s.Controls): Array.ForEach(s.Terms, term => Kick(term, inPhotons: false)); break;
            case NumberPhaseStep s when Holds(s.Controls): Array.ForEach(s.Terms, term => Kick(term, inPhotons: true)); break;
            case ParityStep s when Holds(s.Controls): places[s.Mode] *= -1; break;
            case SwapStep s: (places[s.First], places[s.Second]) = (places[s.Second], places[s.First]); break;
            case QubitGateStep s: spins[s.Target] = 0; break;
            case LevelPhaseStep s: places[s.Mode] *= Direction(); break;
            case LevelRotationStep s: (places[s.Mode], spins[s.Qubit]) = (places[s.Mode] * Direction(), 0); break;
            case SidebandStep s:
                Place(s.Mode, Direction() * double.Hypot(places[s.Mode].Magnitude, Math.Sqrt(2)));
                spins[s.Qubit] = 0;
                break;
            case ReadStep s: Array.ForEach(s.Reads, Read); break;
            case DrawStep s: variables[s.Result.Index] = 3 * Direction().Real; break;
            case AssignStep s: variables[s.Target.Index] = Value(s.Value); break;
            case BranchStep s:
                foreach (var inner in Value(s.Condition) != 0 ? s.Then : s.Else)
                    Move(inner, variableCount);
                break;
        }
    }

    private void Reserve(int variableCount)
    {
        if (variables.Length < variableCount)
            Array.Resize(ref variables, 2 * variableCount);
    }

    /// <summary>A formula may have no value at a reading that never occurs.</summary>
    private double Value(Real value) => value.Evaluate(variables) is var number && double.IsFinite(number) ? number : 0;

    private bool Holds(Control[] controls) => Array.TrueForAll(controls, control => Spin(control.Qubit, 0) < 0 == control.Value);

    private int Spin(int qubit, double gain) =>
        spins[qubit] != 0 ? spins[qubit] : spins[qubit] = (seed % 2 == 0 && gain != 0 ? gain > 0 : random.Next(2) == 0) ? 1 : -1;

    private void Kick(PhaseTerm term, bool inPhotons)
    {
        if (term.Modes.Length == 0)
            return;
        var (scale, gain) = (Value(term.Coefficient), 0.0);
        Span<double> slopes = stackalloc double[term.Modes.Length];
        slopes.Fill(1);
        for (var j = 0; j < slopes.Length; j++)
        {
            var place = places[term.Modes[j]];
            var coordinate = inPhotons ? ((place.Real * place.Real) + (place.Imaginary * place.Imaginary)) / 2 : place.Real;
            for (var k = 0; k < slopes.Length; k++)
                slopes[k] *= k == j ? 1 : coordinate;
        }
        for (var j = 0; !inPhotons && j < slopes.Length; j++)
            gain += slopes[j] * places[term.Modes[j]].Imaginary;
        foreach (var qubit in term.Qubits)
            scale *= Spin(qubit, scale * gain);
        for (var j = 0; j < slopes.Length; j++)
        {
            var (mode, change) = (term.Modes[j], scale * slopes[j]);
            Place(mode, inPhotons ? places[mode] * Complex.FromPolarCoordinates(1, change) : places[mode] + new Complex(0, change));
        }
    }

    private void Read(Read read)
    {
        var place = places[read.Wire];
        var value = read.Kind switch
        {
            ReadKind.Qubit => (1 - Spin(read.Wire, 0)) / 2,
            ReadKind.Position => place.Real,
            ReadKind.Momentum => place.Imaginary,
            ReadKind.Heterodyne => place,
            _ => Math.Floor(random.NextDouble() * place.Magnitude * place.Magnitude / 2),
        };
        for (var i = 0; i < read.Results.Length; i++)
            variables[read.Results[i].Index] = i == 0 ? value.Real : value.Imaginary;
        places[read.Wire] *= Direction();
    }
}
