namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// The sweeps of a <see cref="StageOutline"/>. They hold no angle and no matrix, so one stage serves every layer of a circuit that has
/// the same form, on any number of threads.
/// </summary>
internal sealed unsafe class Stage
{
    private readonly SweepGroup[] groups;
    private readonly TableMemory memory = new();

    // The kernels that would do several of its moves at once, and have not yet been worth compiling.
    private readonly List<KernelDemand> awaited = [];

    /// <param name="outline">What it does.</param>
    /// <param name="vectors">What its kernels work on.</param>
    /// <param name="fusesAfter">See <see cref="CpuEngine.FusesAfter"/>.</param>
    public Stage(in StageOutline outline, VectorKind vectors, long fusesAfter)
    {
        var compiler = new MoveCompiler(outline, vectors);
        (LayoutAfter, BitsLeft, BinCount) = (compiler.Layout, compiler.BitsLeft, compiler.BinCount);
        groups = [.. new SweepPlanner(vectors, memory, FindFused).Plan(compiler.Moves)];
        foreach (var group in groups)
            Calls += group.Calls;

        Kernel? FindFused(KernelShape shape)
        {
            var demand = KernelCache.DemandFor(shape);
            if (demand.Amplitudes >= fusesAfter)
                return demand.Kernel;
            awaited.Add(demand);
            return null;
        }
    }

    public TileLayout LayoutAfter { get; }

    /// <summary>The bits of its last transform that it leaves to the next stage.</summary>
    public int BitsLeft { get; }

    /// <summary>The bins of all its tallies.</summary>
    public int BinCount { get; }

    /// <summary>The kernel calls for one tile.</summary>
    public int Calls { get; }

    public int TableBytes => memory.TableBytes;

    public int SumBytes => memory.SumBytes;

    /// <summary>Counts a run on so many amplitudes, and says whether the stage would now be compiled with fewer sweeps.</summary>
    public bool IsOutgrownAfter(long amplitudes, long fusesAfter)
    {
        var isOutgrown = false;
        foreach (var demand in awaited)
            isOutgrown |= demand.Add(amplitudes) >= fusesAfter;
        return isOutgrown;
    }

    public void MarkStale(byte* tables)
    {
        foreach (var header in memory.Headers)
            *(ulong*)(tables + header) = ulong.MaxValue;
    }

    /// <summary>Fills all the tables of a state of one tile.</summary>
    public void FillTables(in TileContext context)
    {
        MarkStale(context.Tables);
        foreach (var group in groups)
            group.FillTables(context);
    }

    /// <summary>Runs it on a tile. Tables that are not yet filled are made right for the tile, each just before its use.</summary>
    public void Run(in TileContext context, bool areTablesFilled, ref Prefetcher upcoming)
    {
        foreach (var group in groups)
        {
            if (!areTablesFilled)
                group.FillTables(context);
            group.Run(context, ref upcoming);
        }
    }
}
