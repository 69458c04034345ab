namespace CvDvQuantum.QSharp.Estimates;

/// <summary>
/// Finds the rotation depth as the QDK's estimator defines it: each gate that is not a Clifford gate goes into the
/// earliest layer that its qubits allow, and the depth is the number of layers that hold a rotation.
/// </summary>
internal sealed class RotationSchedule(int qubits)
{
    private readonly long[] levels = new long[qubits];
    private ulong[] hasRotation = new ulong[16];

    public long Depth => hasRotation.Sum(word => (long)BitOperations.PopCount(word));

    /// <summary>Adds the gates, with their qubit k on <paramref name="places"/>[k].</summary>
    public void Add(GateSequence sequence, ReadOnlySpan<int> places)
    {
        foreach (var gate in sequence.Gates)
        {
            ref var first = ref levels[places[gate.First]];
            switch (gate.Class)
            {
                case GateClass.Cnot:
                    ref var second = ref levels[places[gate.Second]];
                    first = second = Math.Max(first, second);
                    break;
                case GateClass.Toffoli:
                    var (b, c) = (places[gate.Second], places[gate.Third]);
                    first = levels[b] = levels[c] = Math.Max(first, Math.Max(levels[b], levels[c])) + 1;
                    break;
                case GateClass.Rotation:
                    if (first >> 6 >= hasRotation.Length)
                        Array.Resize(ref hasRotation, (int)(first >> 5));
                    hasRotation[first >> 6] |= 1UL << (int)(first & 63);
                    first++;
                    break;
                default:
                    first++;
                    break;
            }
        }
    }
}
