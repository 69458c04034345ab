using System.Runtime.CompilerServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Sweeps that run together block by block, so that a block stays in the first-level cache.</summary>
internal sealed unsafe class SweepGroup(List<Move> moves, Sweep[] sweeps, int blocks)
{
    private readonly Move[] tabled = [.. moves.FindAll(move => move is PhaseMove or GateMove)];
    private readonly Move[] tallies = [.. moves.FindAll(move => move is TallyMove)];

    /// <summary>The kernel calls for one tile.</summary>
    public int Calls => blocks * sweeps.Length;

    /// <summary>Makes the phase tables and the gates' matrices right for a tile.</summary>
    public void FillTables(in TileContext context)
    {
        foreach (var move in tabled)
            move.BeginTile(context);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in TileContext context, ref Prefetcher upcoming)
    {
        var regionStarts = stackalloc long[] { (long)context.Tile, (long)context.Tables, (long)context.Sums, (long)context.State, 0 };
        var starts = stackalloc long[Sweep.MostMoves + 1];
        foreach (var tally in tallies)
            tally.BeginTile(context);
        for (var block = 0; block < blocks; block++)
        {
            foreach (var sweep in sweeps)
            {
                sweep.Run(context, block, regionStarts, starts);
                upcoming.FetchMore();
            }
        }
        foreach (var tally in tallies)
            tally.EndTile(context);
    }
}
