using CvDvQuantum.Engines;

namespace CvDvQuantum.Running;

/// <summary>Draws the final readings and collects every shot's results.</summary>
internal sealed class ShotTable(RunContext context)
{
    // Readings are drawn a few wires at a time, so that no table of chances is as large as a large state.
    private const int TableBits = 18;
    private const int LowBits = 12;
    private readonly Part[] parts =
        [.. context.Schedule.FinalReads.SelectMany(read => PartsOf(read, context.Program.Wires[read.Axis.Wire].Qubits))];
    private readonly double[] weights = new double[context.Shots];
    private readonly (double[] Values, double[] Imaginary)[] columns = [.. context.Program.Readings.Select(reading =>
        (new double[context.Shots], new double[reading.Kind == ReadingKind.Complex ? context.Shots : 0]))];

    private readonly (Real Value, Real Imaginary)[] formulas =
        [.. context.Program.Readings.Select(reading => (reading.Value, reading.Imaginary))];

    /// <summary>The chance of passing the post-selections.</summary>
    public double Survival => weights.Sum() / weights.Length;

    /// <summary>Gives the shots of a trajectory that has reached the final readings their results.</summary>
    public void Finish(Trajectory trajectory, Span<int> shots)
    {
        foreach (var read in context.Schedule.FinalReads)
            trajectory.Ready(read.Axis, read.Origin);
        Draw(trajectory, shots, []);
    }

    /// <summary>
    /// The shots that are reported, in order. Each was steered through the post-selections that it could pass, so those
    /// with a smaller chance than the best are thinned in proportion.
    /// </summary>
    public int[] Survivors()
    {
        var best = weights.Max();
        return [.. Enumerable.Range(0, weights.Length).Where(shot => ShotRandom.Uniform(context.Seed, shot, -1) * best < weights[shot])];
    }

    public OrderedDictionary<string, ShotValues> Results(int[] survivors)
    {
        double[] Of(double[] column) => column.Length <= survivors.Length ? column : Array.ConvertAll(survivors, shot => column[shot]);
        var results = new OrderedDictionary<string, ShotValues>();
        for (var i = 0; i < columns.Length; i++)
        {
            var reading = context.Program.Readings[i];
            results[reading.Name] = new ShotValues(reading.Kind, Of(columns[i].Values), Of(columns[i].Imaginary));
        }
        return results;
    }

    // A huge mode is read in two parts, the high bits first.
    private static IEnumerable<Part> PartsOf(ReadAxisStep read, int qubits) => qubits <= AxisWeights.WholeBits
        ? [new Part(read, read.Axis, qubits)]
        : [new Part(null, read.Axis with { Bits = LowBits.. }, qubits - LowBits),
            new Part(read, read.Axis with { Bits = ..LowBits }, LowBits, IsLow: true)];

    private void Draw(Trajectory trajectory, Span<int> shots, Outcome[] given)
    {
        if (given.Length == parts.Length)
        {
            Record(trajectory, shots, given);
            return;
        }
        context.Options.CancellationToken.ThrowIfCancellationRequested();
        var (first, end) = (given.Length, given.Length + 1);
        for (var bits = parts[first].Bits; end < parts.Length && (bits += parts[end].Bits) <= TableBits;)
            end++;

        var table = new Distribution(trajectory.State.Weights(Array.ConvertAll(parts[first..end], part => part.Axis), given));
        var picks = new int[shots.Length];
        for (var i = 0; i < picks.Length; i++)
            picks[i] = table.Pick(ShotRandom.Uniform(context.Seed, shots[i], trajectory.Draws + first));
        picks.AsSpan().Sort(shots);

        var known = new Outcome[end];
        given.CopyTo(known, 0);
        for (int start = 0, stop = 0; start < picks.Length; start = stop)
        {
            while (stop < picks.Length && picks[stop] == picks[start])
                stop++;
            for (int i = end - 1, rest = picks[start]; i >= first; rest >>= parts[i--].Bits)
                known[i] = new Outcome(parts[i].Axis, rest & ((1 << parts[i].Bits) - 1));
            Draw(trajectory, shots[start..stop], known);
        }
    }

    private void Record(Trajectory trajectory, Span<int> shots, Outcome[] outcomes)
    {
        double[] variables = [.. trajectory.Variables];
        for (var i = 0; i < parts.Length; i++)
        {
            var index = outcomes[i].Value + (parts[i].IsLow ? outcomes[i - 1].Value << LowBits : 0);
            if (parts[i].Completes is { } read)
                variables[read.Result.Index] = read.ValueOf(index, context.Program.Wires[read.Axis.Wire]);
        }
        foreach (var assignment in context.Schedule.FinalAssignments)
            variables[assignment.Target.Index] = assignment.Value.Evaluate(variables);
        foreach (var shot in shots)
            weights[shot] = trajectory.Weight;
        for (var i = 0; i < columns.Length; i++)
        {
            var (value, imaginary) = (formulas[i].Value.Evaluate(variables), formulas[i].Imaginary.Evaluate(variables));
            foreach (var shot in shots)
            {
                columns[i].Values[shot] = value;
                if (columns[i].Imaginary.Length > 0)
                    columns[i].Imaginary[shot] = imaginary;
            }
        }
    }

    private sealed record Part(ReadAxisStep? Completes, Axis Axis, int Bits, bool IsLow = false);
}
