using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Runs a pass once, on all cores. Each tile is loaded into the second-level cache, swept in blocks and written back.</summary>
internal sealed unsafe class PassRunner
{
    // A smaller state is in the last cache already.
    private const int FewestPrefetchedBits = 20;

    private readonly Pass pass;
    private readonly List<PlacedStage> stages = [];
    private readonly int[] outerSlots = [], outerAddresses = [];
    private readonly int tileBytes, tableBytes, sumBytes, binCount, amplitudeBytes, calls;
    private readonly ulong rankSlots;
    private readonly long[] prefetched = [];
    private readonly AlignedBytes? borrowed;

    /// <param name="pass">The pass.</param>
    /// <param name="vectors">What its kernels work on.</param>
    /// <param name="localBits">The address bits of the memory that it runs on.</param>
    /// <param name="rank">The value of the address bits above those.</param>
    /// <param name="cache">Where its stages come from.</param>
    /// <param name="fillsTablesNow">Only for a state of one tile. Otherwise each thread fills its own as it needs them.</param>
    public PassRunner(Pass pass, VectorKind vectors, int localBits, long rank, StageCache cache, bool fillsTablesNow = false)
    {
        (this.pass, amplitudeBytes) = (pass, 2 * vectors.NumberBytes);
        if (pass.Tile.Count() < localBits)
            outerAddresses = Array.ConvertAll(outerSlots = OrderOuterSlots(pass, localBits), slot => pass.Before[slot]);
        for (var slot = 0; slot < pass.Before.Length; slot++)
            rankSlots |= pass.Before[slot] >= localBits ? (ulong)((rank >> (pass.Before[slot] - localBits)) & 1) << slot : 0;
        if (localBits >= FewestPrefetchedBits)
            prefetched = Prefetcher.PiecesOf(BitSet.Scatter((long)pass.Tile, pass.Before) * (ulong)amplitudeBytes);

        // With one tile, a stage's tables are dead once it has run, and the next stage's take their place.
        var sharesTables = IsOneTile && !fillsTablesNow;
        var keepsTables = localBits <= TableCache.MostBits && pass.Tile.Count() == pass.Before.Length;
        var key = StageKey.OfThread;
        for (var outline = new StageOutline(pass, vectors); ; outline = outline.Next(stages[^1].Stage))
        {
            var stage = cache.Find(outline, vectors, 1L << localBits, key);
            var kept = keepsTables && stage.TableBytes > 0 ? cache.Tables.Find(stage, key, outline.Operations) : null;
            stages.Add(new PlacedStage(stage, outline.First, binCount, sharesTables ? 0 : tableBytes, kept));
            tableBytes = Math.Max(tableBytes, kept is null ? stages[^1].TableOffset + stage.TableBytes : 0);
            (sumBytes, binCount, calls) = (Math.Max(sumBytes, stage.SumBytes), binCount + stage.BinCount, calls + stage.Calls);
            if (outline.IsLast)
                break;
        }
        tileBytes = TableMemory.InLines(stages[0].Stage.LayoutAfter.Bytes);
        if (fillsTablesNow)
            FillTables((borrowed = AlignedBytes.Borrow(tableBytes)).Start);
    }

    public Pass Pass => pass;

    private bool IsOneTile => outerSlots.Length == 0;

    public void Run(byte* state, Workers workers)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        if (IsOneTile)
            RunOneTile(state);
        else
            RunTiles(state, workers);
    }

    private void RunOneTile(byte* state)
    {
        var context = ContextOfThread(out var tables);
        context.State = state;
        context.OuterSlots = rankSlots;
        var nothing = new Prefetcher(null, [], calls);
        foreach (ref readonly var placed in CollectionsMarshal.AsSpan(stages))
        {
            var filled = placed.Kept is { } kept ? kept.Start : borrowed is null ? null : borrowed.Start + placed.TableOffset;
            context.Operations = pass.Span[placed.FirstOperation..];
            context.Tables = filled is null ? tables : filled;
            if (filled is null)
                placed.Stage.MarkStale(tables);
            else if (placed.Kept is null)
                Prefetcher.FetchRun(filled, placed.Stage.TableBytes);
            placed.Stage.Run(context, areTablesFilled: filled is not null, ref nothing);
        }
        borrowed?.GiveBack();
        GC.KeepAlive(stages);
    }

    private void RunTiles(byte* state, Workers workers)
    {
        // Each share has its own bins, which are added in order, so that the sums do not depend on the threads.
        var bins = new double[1 << Math.Min(outerSlots.Length, Workers.MaxShareBits)][];
        var (tilesInShare, claimed) = ((1L << outerSlots.Length) / bins.Length, -1);
        workers.Run(Math.Min(bins.Length, Math.Max(1, workers.Threads)), _ =>
        {
            var context = ContextOfThread(out var tables);
            foreach (var placed in stages)
                placed.Stage.MarkStale(tables + placed.TableOffset);
            for (int share = Claim(), next; share < bins.Length; share = prefetched.Length == 0 ? Claim() : next)
            {
                // A thread that prefetches must know its next share early.
                next = prefetched.Length == 0 ? bins.Length : Claim();
                bins[share] = new double[binCount];
                for (long tile = share * tilesInShare, end = tile + tilesInShare; tile < end; tile++)
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    context.State = StartOf(tile);
                    context.OuterSlots = rankSlots | BitSet.Scatter(tile, outerSlots);
                    var upcoming = tile + 1 < end ? StartOf(tile + 1) : next < bins.Length ? StartOf(next * tilesInShare) : null;
                    RunTile(context, tables, bins[share], upcoming);
                }
            }
        });
        foreach (var shareBins in bins)
            Collect(shareBins);

        int Claim() => Interlocked.Increment(ref claimed);

        byte* StartOf(long tile) => state + (BitSet.Scatter(tile, outerAddresses) * (ulong)amplitudeBytes);
    }

    private TileContext ContextOfThread(out byte* tables)
    {
        var buffer = ThreadBuffer.For(tileBytes + sumBytes + (borrowed is null ? tableBytes : 0));
        tables = buffer + tileBytes + sumBytes;
        return new TileContext { Tile = buffer, Sums = buffer + tileBytes, Scale = pass.Scale };
    }

    private void FillTables(byte* tables)
    {
        foreach (var placed in stages.Where(placed => placed.Kept is null))
        {
            placed.Stage.FillTables(new TileContext
            { Tables = tables + placed.TableOffset, OuterSlots = rankSlots, Operations = pass.Span[placed.FirstOperation..] });
        }
    }

    private void RunTile(TileContext context, byte* tables, double[] bins, byte* nextTile)
    {
        var upcoming = new Prefetcher(nextTile, nextTile is null ? [] : prefetched, calls);
        foreach (var placed in stages)
        {
            context.Operations = pass.Span[placed.FirstOperation..];
            context.Tables = tables + placed.TableOffset;
            context.Bins = bins.AsSpan(placed.FirstBin);
            placed.Stage.Run(context, areTablesFilled: false, ref upcoming);
        }
    }

    private void Collect(ReadOnlySpan<double> bins)
    {
        foreach (var operation in pass.Operations)
        {
            if (operation is not TallyOperation tally)
                continue;
            for (var bin = 0; bin < tally.Bins.Length; bin++)
                tally.Bins[bin] += bins[bin];
            bins = bins[tally.Bins.Length..];
        }
    }

    /// <summary>By address, but with the phases' qubits last: a table is computed again each time that one of them changes.</summary>
    private static int[] OrderOuterSlots(Pass pass, int localBits)
    {
        ulong qubits = 0;
        foreach (var operation in pass.Operations)
        {
            foreach (var term in (operation as DiagonalOperation)?.Terms ?? [])
                qubits |= term.Selectors;
        }
        var slots = Array.FindAll((BitSet.Below(pass.Before.Length) & ~pass.Tile).Members(), slot => pass.Before[slot] < localBits);
        Array.Sort(Array.ConvertAll(slots, slot => pass.Before[slot] + (qubits.Has(slot) ? 64 : 0)), slots);
        return slots;
    }

    /// <summary>A stage, and where its operations, bins and tables start among those of the pass, unless its tables are kept.</summary>
    private readonly record struct PlacedStage(Stage Stage, int FirstOperation, int FirstBin, int TableOffset, AlignedBytes? Kept);
}
