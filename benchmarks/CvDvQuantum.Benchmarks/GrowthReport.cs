namespace CvDvQuantum.Benchmarks;

/// <summary>
/// Times one circuit that entangles all its wires on ever larger grids, and compares each run's moments with the smallest's.
/// </summary>
internal static class GrowthReport
{
    private const int FirstQubits = 20;

    public static void Print(string cvdv, int lastQubits)
    {
        Console.WriteLine(
            "| Qubits | State (MiB) | Peak memory (MiB) | Seconds | ns an amplitude | Means differ by |\n|---|---|---|---|---|---|");
        Measurement? first = null;
        for (var qubits = FirstQubits; qubits <= lastQubits; qubits += 2)
        {
            var run = Workload.Named("entangled", (qubits - 2) / 2).Bench(cvdv, repeats: 1);
            first ??= run;
            Console.WriteLine($"| {qubits} | {16L << (qubits - 20)} | {run.PeakBytes >> 20} | {run.Seconds:G3} "
                + $"| {Math.ScaleB(1e9 * run.Seconds, -qubits):F1} | {run.DistanceFrom(first):0e0} |");
        }
    }
}
