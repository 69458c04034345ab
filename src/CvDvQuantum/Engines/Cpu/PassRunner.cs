using System.Runtime.CompilerServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Runs one pass on all cores: each tile is loaded into the second-level cache, swept block by block, and written back.</summary>
internal sealed unsafe class PassRunner<TS, TV> where TS : ISimd<TV> where TV : unmanaged
{
    private const int BlockBytes = 16 << 10;

    private readonly Pass pass;
    private readonly TileMover<TS, TV> loader, storer;
    private readonly List<(Sweep[] Sweeps, int Blocks)> groups = [];
    private readonly TableMemory memory;
    private readonly int[] outerSlots, outerAddresses;
    private readonly int tileBytes, binCount;
    private readonly ulong rankSlots;

    /// <param name="pass">The pass.</param>
    /// <param name="localBits">The address bits of the memory that it runs on.</param>
    /// <param name="rank">The value of the address bits above those.</param>
    public PassRunner(Pass pass, int localBits, long rank)
    {
        this.pass = pass;
        var lanes = TileMover<TS, TV>.LanesAt(pass.Before);
        var places = (pass.Tile & ~BitSet.Of(lanes)).Members();
        Array.Sort(Array.ConvertAll(places, slot => pass.Before[slot]), places);
        var start = new TileLayout(lanes, places, TS.NumberBytes);
        var compiler = new SweepCompiler<TS, TV>(pass.Operations, start, TileMover<TS, TV>.LanesAt(pass.After));
        (loader, storer) = (new(start, pass.Before), new(compiler.Layout, pass.After));
        (tileBytes, binCount) = ((start.Bytes + TileLayout.CacheLine - 1) & -TileLayout.CacheLine, compiler.BinCount);

        outerSlots = OrderOuterSlots(localBits);
        outerAddresses = Array.ConvertAll(outerSlots, slot => pass.Before[slot]);
        for (var slot = 0; slot < pass.Before.Length; slot++)
            rankSlots |= pass.Before[slot] >= localBits ? (ulong)((rank >> (pass.Before[slot] - localBits)) & 1) << slot : 0;
        memory = new TableMemory(isReused: outerSlots.Length == 0);
        Group(compiler.Sweeps, places.Length);
    }

    public void Run(byte* state, Workers workers)
    {
        // Each share has its own bins, which are added in order, so that the sums do not depend on the threads.
        var shareBits = Math.Min(outerSlots.Length, Workers.MaxShareBits);
        var bins = new double[1 << shareBits][];
        var tilesInShare = 1L << (outerSlots.Length - shareBits);
        workers.Run(bins.Length, share =>
        {
            var buffer = ThreadBuffer.For(this, tileBytes + memory.Bytes, out var isFresh);
            for (var i = 0; isFresh && i < memory.Headers.Count; i++)
                *(ulong*)(buffer + tileBytes + memory.Headers[i]) = ulong.MaxValue;
            bins[share] = new double[binCount];
            for (var tile = share * tilesInShare; tile < (share + 1) * tilesInShare; tile++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                var context = new TileContext(buffer, buffer + tileBytes, rankSlots | BitSet.Scatter(tile, outerSlots), bins[share]);
                RunTile(state + (BitSet.Scatter(tile, outerAddresses) * 2 * (ulong)TS.NumberBytes), context);
            }
        });
        foreach (var shareBins in bins)
            Collect(shareBins);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTile(byte* start, in TileContext context)
    {
        loader.Load(start, context.Tile);
        foreach (var (sweeps, blocks) in groups)
        {
            foreach (var sweep in sweeps)
                sweep.BeginTile(context);
            for (var block = 0; block < blocks; block++)
            {
                foreach (var sweep in sweeps)
                    sweep.Run(context, block);
            }
            foreach (var sweep in sweeps)
                sweep.EndTile(context);
        }
        storer.Store(context.Tile, start, pass.Scale);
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

    /// <summary>Gathers neighbouring sweeps while the places that they mix fit in one block.</summary>
    private void Group(List<Sweep> sweeps, int places)
    {
        var blockBits = Math.Min(places, BitOperations.Log2((uint)(BlockBytes / (2 * sizeof(TV)))));
        for (int first = 0, end = 0; first < sweeps.Count; first = end)
        {
            ulong block = 0;
            while (end < sweeps.Count && (block | sweeps[end].MixedPlaces).Count() <= blockBits)
                block |= sweeps[end++].MixedPlaces;
            while (block.Count() < blockBits)
                block |= block + 1;
            for (var i = first; i < end; i++)
                sweeps[i].Bind(block, memory);
            memory.EndGroup();
            groups.Add(([.. sweeps[first..end]], 1 << (places - blockBits)));
        }
    }

    /// <summary>By address, but with the phases' qubits last: a table is computed again each time that one of them changes.</summary>
    private int[] OrderOuterSlots(int localBits)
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
}
