using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CvDvQuantum.Benchmarks;

switch (args)
{
    case ["tasks", var cvdv, var python, .. var names]:
        TaskReport.PrintBesideQutip(cvdv, python, names);
        return 0;
    case ["choices", var cvdv]:
        TaskReport.PrintChoices(cvdv);
        return 0;
    case ["baseline", var cvdv, var baseline, .. var circuits] when circuits.Length % 2 == 0:
        WorkloadReport.PrintBesideBaseline(cvdv, baseline,
            [.. circuits.Chunk(2).Select(pair => new Workload(pair[0], int.Parse(pair[1], CultureInfo.InvariantCulture)))]);
        return 0;
    case ["workloads", var cvdv]:
        WorkloadReport.PrintDetails(cvdv);
        return 0;
    case ["qdk", var cvdv]:
        WorkloadReport.PrintBesideQdk(cvdv);
        return 0;
    case ["growth", var cvdv, .. var largest] when largest.Length <= 1:
        GrowthReport.Print(cvdv, largest is [var last] ? int.Parse(last, CultureInfo.InvariantCulture) : 30);
        return 0;
    case ["shots", var cvdv]:
        ShotsReport.Print(cvdv);
        return 0;
    case ["passes", { } file, { } qubits]:
        Profile.Of(new Workload(file, int.Parse(qubits, CultureInfo.InvariantCulture))).PrintPasses();
        return 0;
    case ["ranks", var cvdv]:
        ClusterReport.PrintRanksBesideThreads(cvdv);
        return 0;
    case ["traffic", { } file]:
        ClusterReport.PrintProjection(file);
        return 0;
    case ["traffic", { } file, { } qubits, .. var ranks]:
        ClusterReport.PrintTraffic(file,
            [.. ranks.Select(count => (int.Parse(qubits, CultureInfo.InvariantCulture), int.Parse(count, CultureInfo.InvariantCulture)))]);
        return 0;
    case ["layers", .. var sizes]:
        LayerCostReport.Print(
            sizes.Length > 0 ? [.. sizes.Select(n => int.Parse(n, CultureInfo.InvariantCulture))] : [6, 8, 10, 12, 14, 16, 20, 24]);
        return 0;
    case ["modes", .. var modes] when modes.Length <= 1:
        GaussianReport.PrintManyModes(modes is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1000, gates: 100_000);
        return 0;
    case ["patterns", .. var most] when most.Length <= 1:
        GaussianReport.PrintPatterns(most is [var photons] ? int.Parse(photons, CultureInfo.InvariantCulture) : 36);
        return 0;
    case ["gradients"]:
        GradientReport.Print();
        return 0;
    case ["kernels", .. var options]:
        var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithArtifactsPath("artifacts/benchmarks");
        BenchmarkRunner.Run<KernelBenchmarks>(config, options);
        return 0;
    default:
        Console.Error.WriteLine("""
            Run from the repository's root. CVDV is the path of a built cvdv program.
              tasks CVDV PYTHON [NAME...] each task beside QuTiP 5, which that Python must have
              choices CVDV                each example and task under auto, beside the quickest method
              baseline CVDV PROGRAM       each workload on the CPU engine, beside the built FFTW baseline
                [FILE N]...               or these circuits, each with N qubits a mode
              workloads CVDV              each workload's transforms, passes, memory and use of the cores
              qdk CVDV                    each workload on a small grid, beside the QDK
              growth CVDV [QUBITS]        time and memory from 20 qubits up
              shots CVDV                  1,000 shots of lossy GKP rounds on the grid, on one core and on all
              passes FILE N               the passes over memory of one circuit, and their times
              ranks CVDV                  two Open MPI ranks of one thread, beside one process of two
              traffic FILE [QUBITS R...]  what each of R ranks would send; by default for 33 to 40 qubits
              layers [N...]               T states, spare and physical qubits of each layer, by the QDK
              modes [M]                   the Gaussian method on 1,000 modes and 100,000 gates with loss
              patterns [PHOTONS]          the Gaussian method's chance of a pattern of 10 to 36 photons
              gradients                   a gradient by 400 inputs, beside a run
              kernels [OPTIONS]           the kernels, under BenchmarkDotNet
            """);
        return 2;
}
