namespace CvDvQuantum.Benchmarks;

/// <summary>Prints the tables of docs/performance.md that are about the four workloads.</summary>
internal static class WorkloadReport
{
    private static readonly (string Name, int Qubits, int QdkQubits)[] Workloads =
        [("two-modes", 11, 7), ("three-modes", 8, 5), ("transfer", 14, 10), ("control", 12, 10)];

    public static void PrintBesideBaseline(string cvdv, string baseline)
    {
        Console.WriteLine("| Workload | n | Baseline (s) | Ours (s) | Ratio | Least and most | Means differ by |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var (name, qubits, _) in Workloads)
        {
            // The two take turns, because a shared machine drifts. The row is the turn with the median ratio.
            var workload = Workload.Named(name, qubits);
            var turns = Enumerable.Range(0, 3).Select(_ => (Theirs: workload.Baseline(baseline), Ours: workload.Bench(cvdv, repeats: 3)))
                .Select(turn => (turn.Theirs, turn.Ours, Ratio: turn.Theirs.Seconds / turn.Ours.Seconds))
                .OrderBy(turn => turn.Ratio).ToArray();
            var (theirs, ours, ratio) = turns[1];
            Console.WriteLine($"| `{name}` | {qubits} | {theirs.Seconds:G3} | {ours.Seconds:G3} | {ratio:F1} "
                + $"| {turns[0].Ratio:F1}, {turns[2].Ratio:F1} | {theirs.DistanceFrom(ours):0e0} |");
        }
    }

    public static void PrintDetails(string cvdv)
    {
        Console.WriteLine("| Workload | Two cores (s) | One core (s) | Single precision (s) | Passes | GFLOP/s | State (MiB) "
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
            Console.WriteLine($"| `{name}` | {qubits} | {theirs.Seconds:G3} | {ours.Seconds:G3} | {theirs.Seconds / ours.Seconds:F0} | {theirs.DistanceFrom(ours):0e0} |");
        }
    }

    private static string Details(Workload workload, string cvdv)
    {
        var (ours, alone) = (workload.Bench(cvdv, threads: 2), workload.Bench(cvdv, threads: 1, repeats: 3));
        var single = workload.Bench(cvdv, precision: "single", repeats: 3);

        // The two kinds of run take turns, and the median share is reported, because the machine drifts by more than tracking costs.
        var repeats = ours.Seconds < 0.1 ? 21 : 1;
        var pairs = Enumerable.Range(0, 5).Select(_ => (On: Profile.Of(workload, true, repeats), Off: Profile.Of(workload, false, repeats)))
            .ToArray();
        var (profile, tracking) = (pairs[0].On, pairs.Select(pair => 1 - (pair.Off.Seconds / pair.On.Seconds)).Order().ElementAt(2));
        return $"| `{workload.Name}` | {ours.Seconds:G3} | {alone.Seconds:G3} | {single.Seconds:G3} | {profile.Passes.Count} "
            + $"| {profile.Flops / ours.Seconds / 1e9:F0} | {Math.ScaleB(16, profile.Bits - 20):G3} | {ours.PeakBytes >> 20} "
            + $"| {100 * tracking:F0}% |";
    }
}
