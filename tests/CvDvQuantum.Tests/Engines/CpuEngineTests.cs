using CvDvQuantum.Engines;
using CvDvQuantum.Engines.Cpu;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Tests.Engines;

public class CpuEngineTests
{
    private static readonly int[][] Shapes = [[1, 2], [3, 1, 3], [1, 9], [5, 1, 6, 1], [1, 1, 1, 1, 7], [4, 4, 1, 3], [1, 11], [7, 1, 4]];

    public static TheoryData<int, Precision> WidthsAndPrecisions => new()
    {
        { 0, Precision.Full }, { 128, Precision.Full }, { 256, Precision.Full }, { 512, Precision.Full },
        { 0, Precision.Reduced }, { 128, Precision.Reduced }, { 256, Precision.Reduced }, { 512, Precision.Reduced },
    };

    // Small tiles give small states the many passes, split transforms and moved slots of large ones.
    [Theory, MemberData(nameof(WidthsAndPrecisions))]
    public void EveryVectorWidthAgreesWithThePlainEngine(int vectorBits, Precision precision)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var engine = new CpuEngine
            { VectorBits = vectorBits, TileBytes = 1024 << (2 * (seed % 3)), FusesAfter = seed % 11 == 2 ? 0 : long.MaxValue };
            EngineComparison.Check(engine, Shapes[seed % Shapes.Length], seed + vectorBits, precision, calls: 30, isUnitary: seed % 5 < 3);
        }
    }

    [Theory]
    [InlineData(1, 15)]
    [InlineData(8, 1, 8)]
    [InlineData(1, 11, 4)]
    public void FullSizedTilesAgreeWithThePlainEngine(params int[] sizes) =>
        EngineComparison.Check(new CpuEngine(), sizes, seed: sizes.Length, calls: 24, isUnitary: true);

    // Layers of degree 2 that span these states are tables on thirds of their slots.
    [Theory, MemberData(nameof(WidthsAndPrecisions))]
    public void LayersAsLargeAsTheStateAgreeWithThePlainEngine(int vectorBits, Precision precision)
    {
        var engine = new CpuEngine { VectorBits = vectorBits };
        foreach (var (seed, sizes) in ((int[][])[[1, 12], [6, 1, 6], [4, 4, 1, 5], [1, 7, 1, 6]]).Index())
            EngineComparison.Check(engine, sizes, seed + vectorBits, precision, calls: 30, isUnitary: true);
    }

    [Fact]
    public void WiresShareMemoryOnlyFromWhenTheyMeetUntilOneIsRead()
    {
        using var state = Vacuum(new CpuEngine(), 10, 10, 10, 10, 10, 10, 10);
        Assert.Equal(7 * 16L << 10, state.Bytes);
        state.Apply(new PhaseStep([new PhaseTerm(0.3, [0, 1], [])], []), []);
        Assert.Equal((5 * 16L << 10) + (16L << 20), state.Bytes);
        state.Collapse(new Outcome(new Axis(0), 500), state.Weights([new Axis(0)])[500]);
        Assert.Equal(6 * 16L << 10, state.Bytes);
        Assert.Contains("70 qubits", Assert.Throws<CircuitException>(state.JoinAll).Message);
    }

    [Fact]
    public void TheNumberOfThreadsDoesNotChangeEvenTheRounding()
    {
        double[] Run(int threads)
        {
            using var state = Vacuum(new CpuEngine { Threads = threads }, 9, 8);
            state.Apply(new PhaseStep([new PhaseTerm(0.3, [0, 1], [])], []), []);
            state.Apply(new FourierStep(0, false), []);
            var tally = state.Tally(0);
            return [.. state.Weights([new Axis(1, Basis.Momentum)]), .. Enumerable.Range(0, tally.Count).Select(bin => tally[bin])];
        }
        Assert.Equal(Run(1), Run(7));
    }

    // Which kernels are fused depends on what the process has run before, so it must not change a result.
    [Theory]
    [InlineData(6, 6)]
    [InlineData(9, 8)]
    public void NeitherFusingNorASecondCoreChangesEvenTheRounding(int first, int second)
    {
        double[] Run(CpuEngine engine)
        {
            using var state = engine.Create([new("q", false, 1), new("a", true, first), new("b", true, second)], Precision.Full, default);
            state.Prepare(InitialState.Vacuum, [1]);
            state.Prepare(InitialState.Vacuum, [2]);
            List<Tally> tallies = [];
            for (var layer = 0; layer < (first < 8 ? 120 : 4); layer++)
            {
                state.Apply(new QubitGateStep(layer % 2 == 0 ? QubitGateKind.Rx : QubitGateKind.Ry, 1 + layer, 0, []), []);
                state.Apply(new PhaseStep([new PhaseTerm(0.1 / (1 + layer), [1, 2], [0])], []), []);
                state.Apply(new FourierStep(1 + (layer % 2), IsInverse: false), []);
                tallies.Add(state.Tally(1 + (layer % 2)));
            }
            return [.. state.Weights([new Axis(1), new Axis(2)]),
                .. tallies.SelectMany(tally => Enumerable.Range(0, tally.Count).Select(bin => tally[bin]))];
        }
        Assert.Equal(Run(new CpuEngine { Threads = 1, FusesAfter = long.MaxValue }), Run(new CpuEngine { Threads = 3, FusesAfter = 0 }));
    }

    // Long runs on one tile go through the pipeline, and their layers meet stages and tables that others have left.
    [Theory, MemberData(nameof(WidthsAndPrecisions))]
    public void LayersThatShareAFormKeepTheirOwnNumbers(int vectorBits, Precision precision)
    {
        var (random, engine) = (new Random(vectorBits), new CpuEngine { VectorBits = vectorBits, Threads = 2 });
        foreach (var size in (int[])[4, 7, 7, 6])
        {
            GridWire[] wires = [new("q", false, 1), new("r", false, 1), new("m", true, size)];
            using var fast = engine.Create(wires, precision, default);
            using var plain = new PlainEngine().Create(wires, Precision.Full, default);
            List<Step> steps = [];
            for (var layer = 0; layer < 150; layer++)
            {
                var (qubit, angle) = (random.Next(2), random.Next(2) == 0 ? 0.5 : random.NextDouble());
                steps.Add(new QubitGateStep(layer % 3 == 0 ? QubitGateKind.Rx : QubitGateKind.Ry, angle, qubit, []));
                steps.Add(new PhaseStep([new PhaseTerm(angle / 4, layer % 5 == 0 ? [2, 2] : [2], [qubit])], []));
                steps.Add(new FourierStep(2, IsInverse: layer % 4 == 0));
            }
            Complex[] Evolve(EngineState state)
            {
                state.Prepare(InitialState.Vacuum, [2]);
                steps.ForEach(step => state.Apply(step, []));
                var amplitudes = new Complex[4 << size];
                state.Amplitudes(wires.Length)(0, amplitudes);
                return amplitudes;
            }
            Assert.InRange(FockOracle.Distance(Evolve(plain), Evolve(fast)), 0, precision == Precision.Full ? 1e-11 : 1e-4);
        }
    }

    [Fact]
    public void APipelineKeepsTheOrderAndStopsAtAFailure()
    {
        var (pipeline, done) = (new Pipeline(), new List<int>());
        foreach (var job in Enumerable.Range(0, 5000))
        {
            pipeline.Add(() => done.Add(job));
            if (job % 97 == 0)
                pipeline.Finish();
        }
        pipeline.Finish();
        Assert.Equal(Enumerable.Range(0, 5000), done);

        done.Clear();
        Assert.Throws<DivideByZeroException>(() =>
        {
            foreach (var job in Enumerable.Range(0, 50))
                pipeline.Add(() => done.Add(1 / (job - 20)));
            pipeline.Finish();
        });
        pipeline.Abandon();
        Assert.Equal(20, done.Count);
    }

    [Fact]
    public void WorkersDoEachShareOnceAndPassOnAFailure()
    {
        var workers = new Workers(Threads: 4, default);
        for (var shares = 1; shares < 200; shares++)
        {
            var counts = new int[shares];
            workers.Run(shares, share => workers.Run(3, _ => Interlocked.Increment(ref counts[share])));
            Assert.All(counts, count => Assert.Equal(3, count));
        }
        Assert.Throws<DivideByZeroException>(() => workers.Run(50, share => _ = 1 / (share - 20)));
    }

    // At the edge of this grid the shear's angle is 8e5 radians, where plain evaluation would be off by 1e-10.
    [Fact]
    public void LargeAnglesAreReducedWithoutLoss()
    {
        using var state = Vacuum(new CpuEngine(), 20);
        for (var shear = 0; shear < 3; shear++)
        {
            state.Apply(new PhaseStep([new PhaseTerm(0.5, [0, 0], [])], []), []);
            state.Apply(new FourierStep(0, true), []);
        }

        // Three unit shears between quarter turns give a rotation, which leaves the vacuum as it is.
        Complex[] expected = new Complex[1 << 20], actual = new Complex[1 << 20];
        InitialState.Vacuum.SampleOn([new Grid(20)])(0, expected);
        state.Amplitudes(1)(0, actual);
        var phase = actual[1 << 19] / expected[1 << 19];
        Assert.InRange(Math.Sqrt(expected.Zip(actual, (a, b) => Math.Pow(((a * phase) - b).Magnitude, 2)).Sum()), 0, 1e-14);
    }

    private static EngineState Vacuum(Engine engine, params int[] sizes)
    {
        var state = engine.Create([.. sizes.Select(size => new GridWire("m", true, size))], Precision.Full, default);
        for (var mode = 0; mode < sizes.Length; mode++)
            state.Prepare(InitialState.Vacuum, [mode]);
        return state;
    }
}
