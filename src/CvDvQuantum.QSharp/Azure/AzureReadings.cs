using CvDvQuantum.QSharp.Emitter;

namespace CvDvQuantum.QSharp.Azure;

/// <summary>Turns the bits that a job returned into positions, photon counts and bits by name.</summary>
internal static class AzureReadings
{
    /// <exception cref="FormatException">No shot is left, or one does not fit the circuit. The message ends a sentence about the output.</exception>
    public static AzureResult Decode(List<(double[]? Values, int Count)> outcomes, QubitCircuit circuit)
    {
        var (total, lost) =
            (outcomes.Sum(outcome => outcome.Count), outcomes.Where(outcome => outcome.Values is null).Sum(outcome => outcome.Count));
        if (total == lost)
            throw new FormatException(total == 0 ? "is empty" : "has a lost qubit in every shot");
        var kept = outcomes.Where(outcome => outcome.Values is not null)
            .Select(outcome => (Variables: circuit.Raw.Decode(Checked(outcome.Values!, circuit.Raw)), outcome.Count))
            .Where(shot => shot.Variables is not null).ToList();
        double[] Column(Real value) => [.. kept.SelectMany(shot => Enumerable.Repeat(value.Evaluate(shot.Variables), shot.Count))];

        var shots = circuit.Readings.Select(reading => KeyValuePair.Create(
            reading.Name, new ShotValues(
                reading.Kind, Column(reading.Value), reading.Kind == ReadingKind.Complex ? Column(reading.Imaginary) : [])));
        List<string> warnings = [];
        if (lost > 0)
            warnings.Add($"{lost} of the {total} shots lost a qubit, and are left out.");
        if (kept.Count == 0)
            warnings.Add($"none of the {total - lost} shots passes the post-selection.");
        var passed = circuit.Raw.Conditions.Count > 0 ? (double?)kept.Sum(shot => shot.Count) / (total - lost) : null;
        return new(new OrderedDictionary<string, ShotValues>(shots), passed, warnings);
    }

    private static double[] Checked(double[] values, RawReadings raw)
    {
        if (values.Length != raw.OutputCount)
            throw new FormatException(
                $"has {values.Length} numbers in a shot, but this circuit returns {raw.OutputCount}. Give the file and the options of the job");
        for (var index = 0; index < values.Length; index++)
        {
            var limit = 1L << raw.OutputBits[index];
            if (!double.IsInteger(values[index]) || values[index] < 0 || values[index] >= limit)
                throw new FormatException(
                    FormattableString.Invariant($"has {values[index]} where this circuit returns a whole number from 0 to {limit - 1}"));
        }
        return values;
    }
}
