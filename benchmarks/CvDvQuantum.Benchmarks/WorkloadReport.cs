namespace CvDvQuantum.Benchmarks;

/// <summary>Prints the tables of docs/performance.md that are about the four workloads.</summary>
internal static class WorkloadReport
{
    private static readonly (string Name, int Qubits, int QdkQubits)[] Workloads =
        [("two-modes", 11, 7), ("three-modes", 8, 5), ("transfer", 14, 10), ("control", 12, 10)];

    public static void Print(string cvdv, string? baseline)
    {
        Console.WriteLine("| Workload | n | Baseline (s) | Ours (s) | Ratio | Means differ by | One core (s) | Single precision (s) |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        List<string> details = [];
        foreach (var (name, qubits, _) in Workloads)
        {
            var workload = Workload.Named(name, qubits);
            var (theirs, ours) = (baseline is null ? null : workload.Baseline(baseline), workload.Bench(cvdv));
            var (alone, single) = (workload.Bench(cvdv, threads: 1, repeats: 3), workload.Bench(cvdv, precision: "single", repeats: 3));
            Console.WriteLine($"| `{name}` | {qubits} | {theirs?.Seconds:G3} | {ours.Seconds:G3} | {theirs?.Seconds / ours.Seconds:F1} "
                + $"| {theirs?.DistanceFrom(ours):0e0} | {alone.Seconds:G3} | {single.Seconds:G3} |");
            details.Add(Details(workload, ours));
        }
        Console.WriteLine(
            "\n| Workload | Passes | GFLOP/s | State (MiB) | Peak memory (MiB) | Error tracking |\n|---|---|---|---|---|---|");
        details.ForEach(Console.WriteLine);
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

    private static string Details(Workload workload, Measurement ours)
    {
        // The two kinds of run take turns, and the median share is reported, because the machine drifts by more than tracking costs.
        var repeats = ours.Seconds < 0.1 ? 21 : 1;
        var pairs = Enumerable.Range(0, 5).Select(_ => (On: Profile.Of(workload, true, repeats), Off: Profile.Of(workload, false, repeats)))
            .ToArray();
        var (profile, tracking) = (pairs[0].On, pairs.Select(pair => 1 - (pair.Off.Seconds / pair.On.Seconds)).Order().ElementAt(2));
        return $"| `{workload.Name}` | {profile.Passes.Count} | {profile.Flops / ours.Seconds / 1e9:F0} | {Math.ScaleB(16, profile.Bits - 20):G3} "
            + $"| {ours.PeakBytes >> 20} | {100 * tracking:F0}% |";
    }
}
