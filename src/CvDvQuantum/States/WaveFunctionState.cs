namespace CvDvQuantum.States;

/// <summary>A user's function of position. Its norm and its extent are measured on grids that grow until they resolve it.</summary>
internal sealed class WaveFunctionState : InitialState
{
    public const int MaxHalfWidth = 500;
    private const int LeastSurveyQubits = 11, MostSurveyQubits = 20;
    private readonly Func<double, Complex> psi;
    private readonly double halfWidth, norm;
    private readonly Lock gate = new();

    public WaveFunctionState(Func<double, Complex> psi, double halfWidth)
    {
        (this.psi, this.halfWidth) = (psi, halfWidth);
        (double Norm, double MeanP) last = default;
        for (var qubits = Math.Clamp(Grid.QubitsToReach(2 * halfWidth), LeastSurveyQubits, MostSurveyQubits - 1); ; qubits++)
        {
            var grid = new Grid(qubits);
            var samples = new Complex[grid.Points];
            Sample(grid, 0, samples, Math.Sqrt(grid.Spacing));
            norm = Math.Sqrt(samples.Weight());
            var isLast = qubits == MostSurveyQubits;
            if (norm is not (> 1e-150 and < 1e150))
            {
                if (isLast)
                    throw Refusal($"the wave function has norm {norm:G3} for |q| ≤ {halfWidth}. Check the half-width and the scale.");
                continue;
            }
            var survey = new ExtentSurvey(grid);
            survey.Add(samples);

            // A momentum past the edge looks like a small one, but a different one on the next grid, whose period is √2 longer.
            var agrees = Math.Abs((last.Norm / norm) - 1) < 1e-9 && Math.Abs(last.MeanP - survey.MeanP) < 1e-6;
            var radius = survey.Radius;
            if (isLast || (agrees && double.Hypot(survey.MeanQ, survey.MeanP) + radius < 0.6 * grid.HalfWidth))
            {
                Envelope = Envelope.Disc(radius) with { Centre = [survey.MeanQ, survey.MeanP] };
                return;
            }
            last = (norm, survey.MeanP);
        }
    }

    internal override Envelope Envelope { get; }

    internal override Sampler SampleOn(IReadOnlyList<Grid> grids) =>
        (start, amplitudes) => Sample(grids[0], start, amplitudes, Math.Sqrt(grids[0].Spacing) / norm);

    private void Sample(Grid grid, long start, Span<Complex> amplitudes, double scale)
    {
        lock (gate)
        {
            for (var i = 0; i < amplitudes.Length; i++)
            {
                var x = grid[start + i];
                var value = Math.Abs(x) <= halfWidth ? psi(x) : Complex.Zero;
                amplitudes[i] = Complex.IsFinite(value)
                    ? value * scale
                    : throw Refusal($"a wave function gives finite values, but this one gave {value.Real} + {value.Imaginary}i at q = {x}.");
            }
        }
    }
}
