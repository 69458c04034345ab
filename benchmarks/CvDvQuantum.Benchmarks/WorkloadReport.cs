namespace CvDvQuantum.Benchmarks;

/// <summary>Prints the tables of docs/performance.md that are about the four workloads.</summary>
internal static class WorkloadReport
{
    private const int Turns = 5;

    private static readonly (string Name, int Qubits, int QdkQubits)[] Workloads =
        [("two-modes", 11, 7), ("three-modes", 8, 5), ("transfer", 14, 10), ("control", 12, 10)];

    /// <summary>Times the given circuits, or the four workloads if there are none.</summary>
    public static void PrintBesideBaseline(string cvdv, string baseline, Workload[] given)
    {
        var engine = new Engines.CpuEngine();
        var peak = Peak.FlopsPerSecond(engine.Threads);
        Console.WriteLine($"{engine.Threads} threads and {engine.VectorBits}-bit vectors, whose peak is {peak / 1e9:F0} GFLOP/s.\n");
        Console.WriteLine("| Workload | n | Baseline (s) | Ours (s) | Ratio | Least and most | GFLOP/s | Of the peak | Means differ by |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var workload in given.Length > 0 ? given : [.. Workloads.Select(known => Workload.Named(known.Name, known.Qubits))])
        {
            // The two take turns, because a shared machine drifts. The row is the turn with the median ratio.
            var profile = Profile.Of(workload);
            var (theirRepeats, ourRepeats) = profile.Bits < 20 ? (21, 21) : (1, 3);
            var turns = Enumerable.Range(0, Turns)
                .Select(_ => (Theirs: workload.Baseline(baseline, theirRepeats), Ours: workload.Bench(cvdv, repeats: ourRepeats)))
                .Select(turn => (turn.Theirs, turn.Ours, Ratio: turn.Theirs.Seconds / turn.Ours.Seconds))
                .OrderBy(turn => turn.Ratio).ToArray();
            var (theirs, ours, ratio) = turns[Turns / 2];
            var speed = profile.Flops / ours.Seconds;
            Console.WriteLine($"| `{workload.Name}` | {workload.QubitsPerMode} | {theirs.Seconds:G3} | {ours.Seconds:G3} | {ratio:F1} "
                + $"| {turns[0].Ratio:F1}, {turns[^1].Ratio:F1} | {speed / 1e9:F0} | {100 * speed / peak:F0}% "
                + $"| {theirs.DistanceFrom(ours):0e0} |");
        }
    }

    public static void PrintDetails(string cvdv)
    {
        Console.WriteLine("| Workload | Two cores (s) | One core (s) | Single precision (s) | Transforms | Passes | State (MiB) "
            + "| Peak memory (MiB) | Error tracking |\n|---|---|---|---|---|---|---|---|---|");
        foreach (var (name, qubits, _) in Workloads)
            Console.WriteLine(Details(Workload.Named(name, qubits), cvdv));
    }

    public static void PrintBesideQdk(string cvdv)
    {
        Console.WriteLine("| Workload | n | QDK (s) | Ours (s) | Ratio | Means differ by |\n|---|---|---|---|---|---|");
        foreach (var (name, _, qubits) in Workloads)
        {
            var workload = Workload.Named(name, qubits);
            var (theirs, ours) = (workload.Bench(cvdv, "qdk", repeats: 1), workload.Bench(cvdv));
            Console.WriteLine($"| `{name}` | {qubits} | {theirs.Seconds:G3} | {ours.Seconds:G3} | {theirs.Seconds / ours.Seconds:F0} "
                + $"| {theirs.DistanceFrom(ours):0e0} |");
        }
    }

    private static string Details(Workload workload, string cvdv)
    {
        var (ours, alone) = (workload.Bench(cvdv, threads: 2), workload.Bench(cvdv, threads: 1, repeats: 3));
        var single = workload.Bench(cvdv, precision: "single", repeats: 3);

        var profile = Profile.Of(workload);
        return $"| `{workload.Name}` | {ours.Seconds:G3} | {alone.Seconds:G3} | {single.Seconds:G3} | {profile.Transforms} "
            + $"| {profile.Passes.Count} "
            + $"| {Math.ScaleB(16, profile.Bits - 20):G3} | {ours.PeakBytes >> 20} | {100 * Profile.TrackingShare(workload):F0}% |";
    }
}
