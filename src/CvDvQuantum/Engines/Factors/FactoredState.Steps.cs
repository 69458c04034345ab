using CvDvQuantum.Circuits;
using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Engines.Factors;

// Turns the steps of a grid program into operations on slots.
internal sealed partial class FactoredState
{
    public override void Apply(Step step, ReadOnlySpan<double> variables)
    {
        cancellation.ThrowIfCancellationRequested();
        switch (step)
        {
            case FourierStep fourier:
                registers[fourier.Mode].QuarterTurns += fourier.IsInverse ? -1 : 1;
                return;
            case SwapStep swap:
                (registers[swap.First], registers[swap.Second]) = (registers[swap.Second], registers[swap.First]);
                return;
            case ParityStep parity:
                ApplyParity(parity);
                break;
            case PhaseStep phase:
                ApplyTerms(phase.Terms, phase.Controls, Basis.Position, variables);
                break;
            case NumberPhaseStep phase:
                ApplyTerms(phase.Terms, phase.Controls, Basis.Photons, variables);
                break;
            case QubitGateStep gate:
                ApplyGate(QubitMatrix.Of(gate.Kind, gate.Angle.Evaluate(variables)), Join(gate.Controls, gate.Target), gate.Target,
                    Select(gate.Controls));
                break;
            case LevelPhaseStep phase when phase.Level < registers[phase.Mode].Levels:
                var factor = Join(phase.Controls, phase.Mode);
                var level = Select(phase.Controls).And(registers[phase.Mode].Slots, phase.Level);
                AddTerm(factor, phase.Angle.Evaluate(variables) / Math.Tau, Fields(level));
                break;
            case LevelRotationStep rotation when rotation.Level < registers[rotation.Mode].Levels:
                var matrix = QubitMatrix.Rotation(rotation.Theta.Evaluate(variables),
                    Complex.FromPolarCoordinates(1, rotation.Phi.Evaluate(variables)));
                var joined = Join(rotation.Controls, rotation.Qubit, rotation.Mode);
                ApplyGate(matrix, joined, rotation.Qubit, Select(rotation.Controls).And(registers[rotation.Mode].Slots, rotation.Level));
                break;
            case LevelPhaseStep or LevelRotationStep:
                return;
            case FunctionPhaseStep function:
                ApplyFunction(function, function.Term.Coefficient.Evaluate(variables));
                break;
            case SidebandStep sideband:
                ApplySideband(sideband, sideband.Theta.Evaluate(variables), sideband.Phi.Evaluate(variables));
                break;
            default:
                throw new ArgumentException($"An engine cannot apply a {step.GetType().Name}.", nameof(step));
        }
        foreach (var factor in factors)
            factor.KeepUp(Progress);
    }

    private void ApplyTerms(PhaseTerm[] terms, Control[] controls, Basis basis, ReadOnlySpan<double> variables)
    {
        foreach (var term in terms)
        {
            var termTurns = term.Coefficient.Evaluate(variables) / Math.Tau;
            if (termTurns == 0)
                continue;
            if (controls.Length + term.Qubits.Length + term.Modes.Length == 0)
            {
                AddTurns(termTurns);
                continue;
            }

            // A transform is cheaper before the join, and either may renumber the slots.
            foreach (var mode in term.Modes)
            {
                if (Align(new Axis(mode, basis)))
                    termTurns = -termTurns;
            }
            var factor = Join(controls, [.. term.Qubits, .. term.Modes]);
            var fields = Fields(Select(controls));
            foreach (var qubit in term.Qubits)
                fields.Add(BitField.PauliZ(registers[qubit].Slots[0]));
            foreach (var mode in term.Modes)
            {
                fields.Add(basis == Basis.Photons ? BitField.Number(registers[mode].Slots) : registers[mode].Coordinate);
                termTurns *= basis == Basis.Photons ? 1 : registers[mode].PositionScale;
            }
            AddTerm(factor, termTurns, fields);
        }
    }

    private void AddTerm(Factor factor, double termTurns, List<BitField> fields)
    {
        if (fields.Count == 0)
            AddTurns(termTurns);
        else if (termTurns != 0)
            factor.Enqueue(new Monomial(termTurns, [.. fields]));
    }

    private void ApplyGate(QubitMatrix matrix, Factor factor, int target, Selection controls)
    {
        var slot = registers[target].Slots[0];
        if (!matrix.IsDiagonal)
        {
            factor.Enqueue(new GateOperation(slot, matrix, controls));
            return;
        }
        AddTerm(factor, matrix.A.Phase / Math.Tau, Fields(controls.And([slot], 0)));
        AddTerm(factor, matrix.D.Phase / Math.Tau, Fields(controls.And([slot], 1)));
    }

    private void ApplyParity(ParityStep parity)
    {
        var register = registers[parity.Mode];
        if (parity.Controls.Length == 0)
        {
            register.QuarterTurns += 2;
            return;
        }
        var factor = Join(parity.Controls, parity.Mode);
        var controls = Select(parity.Controls);
        if (register.Levels > 0)
        {
            AddTerm(factor, 0.5, Fields(controls.And([register.Slots[0]], 1)));
            return;
        }
        Untwist(register);
        foreach (var slot in register.Slots)
            factor.Enqueue(new GateOperation(slot, QubitMatrix.X, controls));
    }

    // |1, k⟩ and |0, k+1⟩ turn into each other by θ√(k+1).
    private void ApplySideband(SidebandStep step, double theta, double phi)
    {
        var (qubit, mode) = (registers[step.Qubit], registers[step.Mode]);
        var factor = Join(step.Controls, step.Qubit, step.Mode);
        factor.Localize(Progress, qubit, mode);
        var rows = new SparseRow[2 * mode.Levels];
        Array.Fill(rows, new SparseRow(Complex.One, Complex.Zero, 0));

        // F†a†F = i a†.
        var axis = Complex.FromPolarCoordinates(1, phi + (mode.QuarterTurns * Math.PI / 2));
        for (var k = 0; k + 1 < mode.Levels; k++)
        {
            var turn = QubitMatrix.Rotation(2 * theta * Math.Sqrt(k + 1), axis);
            rows[(2 * k) + 1] = new SparseRow(turn.A, turn.B, (2 * k) + 2);
            rows[(2 * k) + 2] = new SparseRow(turn.D, turn.C, (2 * k) + 1);
        }
        factor.Store.Mix([qubit.Slots[0], .. mode.Slots], new SparseBand(0, rows, KeepsOthers: true), Select(step.Controls));
    }

    private Factor Join(Control[] controls, params ReadOnlySpan<int> wires) =>
        controls.Length == 0 ? Join(wires) : Join([.. wires, .. Array.ConvertAll(controls, control => control.Qubit)]);

    private Selection Select(Control[] controls)
    {
        Selection selection = default;
        foreach (var control in controls)
            selection = selection.And(registers[control.Qubit].Slots, control.Value ? 1 : 0);
        return selection;
    }

    private static List<BitField> Fields(Selection selection)
    {
        List<BitField> fields = [];
        foreach (var slot in selection.Mask.Members())
            fields.Add(BitField.Is(slot, selection.Values.Has(slot)));
        return fields;
    }
}
