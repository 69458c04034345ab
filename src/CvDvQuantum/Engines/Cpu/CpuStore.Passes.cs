using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

// Prepares passes and runs them.
internal sealed unsafe partial class CpuStore<T>
{
    private const int BatchLength = 8;

    private Pipeline? pipeline;

    /// <summary>
    /// A state of one tile is not shared between cores, since it would cross between their caches at every transform. One core
    /// runs its passes, while the caller follows the circuit and fills their tables.
    /// </summary>
    public override bool TakesWorkEarly => bits <= Limits.TileBits;

    public override void Execute(Pass pass, long rank)
    {
        if (pass.Operations.Count > 0)
            Run(Prepare(pass, rank));
    }

    /// <summary>Compiles several passes at once on all cores, which would otherwise wait for one before each pass.</summary>
    public override void Execute(List<Pass> passes, Action<int> onDone)
    {
        if (passes.Count < 2 || TakesWorkEarly)
        {
            base.Execute(passes, onDone);
            return;
        }
        var done = 0;
        foreach (var batch in passes.Chunk(BatchLength))
        {
            var runners = new PassRunner[batch.Length];
            workers.Run(batch.Length, index => runners[index] = Prepare(batch[index], rank: 0));
            foreach (var runner in runners)
            {
                Run(runner);
                onDone(++done);
            }
        }
    }

    public override void Begin(List<PassOperation> operations)
    {
        if (workers.Threads < 2)
        {
            PrepareAll(fillsTablesNow: false).ForEach(Run);
            return;
        }

        // Whichever core has time to spare prepares them.
        var prepared = (pipeline ??= new()).IsBehind ? PrepareAll(fillsTablesNow: true) : null;
        pipeline.Add(() => (prepared ?? PrepareAll(fillsTablesNow: false)).ForEach(Run));

        List<PassRunner> PrepareAll(bool fillsTablesNow) =>
            Planner.Plan(operations, bits, Limits).ConvertAll(pass => Prepare(pass, rank: 0, fillsTablesNow));
    }

    public override void Finish() => pipeline?.Finish();

    private PassRunner Prepare(Pass pass, long rank, bool fillsTablesNow = false) =>
        new(pass, new VectorKind(LaneBits > 0 ? engine.VectorBits : 0, sizeof(T)), bits, rank, engine.Stages, fillsTablesNow);

    private void Run(PassRunner runner)
    {
        runner.Run(Start, workers);
        GC.KeepAlive(block);
        engine.PassObserver?.Invoke(runner.Pass);
    }
}
