namespace CvDvQuantum.QSharp.Emitter;

/// <summary>What a program for hardware returns, and how that becomes the circuit's readings.</summary>
/// <param name="Bits">The size of each register that is measured, in order.</param>
/// <param name="AreIntegers">
/// The entry point returns an <c>Int[]</c> with a number for each register. Otherwise it returns a <c>Result[]</c> with
/// all their bits, each register's least significant first, or <c>Unit</c> if there are none.
/// </param>
/// <param name="Variables">Each variable of the grid program at the end, as a formula whose variable i is the number in register i.</param>
/// <param name="Conditions">The post-selections, as such formulas.</param>
internal sealed record RawReadings(IReadOnlyList<int> Bits, bool AreIntegers, IReadOnlyList<Real> Variables, IReadOnlyList<Real> Conditions)
{
    /// <summary>The length of the array that the entry point returns.</summary>
    public int OutputCount => AreIntegers ? Bits.Count : Bits.Sum();

    /// <summary>The values on which each <see cref="Reading.Value"/> is evaluated, or null if the shot fails a post-selection.</summary>
    public double[]? Decode(IReadOnlyList<double> outputs)
    {
        double[] numbers = AreIntegers ? [.. outputs] : new double[Bits.Count];
        for (int register = 0, next = 0; !AreIntegers && register < numbers.Length; register++)
        {
            for (var bit = 0; bit < Bits[register]; bit++)
                numbers[register] += Math.ScaleB(outputs[next++], bit);
        }
        return Conditions.Any(condition => condition.Evaluate(numbers) == 0) ? null : [.. Variables.Select(value => value.Evaluate(numbers))];
    }
}
