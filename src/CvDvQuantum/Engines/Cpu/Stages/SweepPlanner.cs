using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Gathers moves into rounds that fit the registers, and rounds into groups that fit the first-level cache.</summary>
/// <param name="vectors">The vectors of the kernels.</param>
/// <param name="memory">Where the moves' tables go.</param>
/// <param name="findFused">Gives the kernel of a whole round, or null if its moves are to run one by one. The results are the same.</param>
internal sealed class SweepPlanner(VectorKind vectors, TableMemory memory, Func<KernelShape, Kernel?> findFused)
{
    private const int BlockBytes = 16 << 10;

    // A shorter turn of a loop would be spent on its offsets.
    private const int FewestHeld = 2;

    public List<SweepGroup> Plan(List<Move> moves)
    {
        if (moves.Count == 0)
            return [];
        var (rounds, places) = (GatherRounds(moves), moves[0].Layout.Places.Length);
        var isWholePass = (moves[0].Kind, moves[^1].Kind) is (MoveKind.Load, MoveKind.Store);
        var blockBits = Math.Min(places, BitOperations.Log2((uint)(BlockBytes / (2 * vectors.Bytes))));
        List<SweepGroup> groups = [];
        for (int first = 0, end = 0; first < rounds.Count; first = end)
        {
            // The whole tile must be read before any of it is written back.
            var limit = isWholePass && first == 0 && blockBits < places ? rounds.Count - 1 : rounds.Count;
            ulong block = 0;
            while (end < limit && (block | rounds[end].Mixed).Count() <= blockBits)
                block |= rounds[end++].Mixed;
            groups.Add(Bind(rounds[first..end], block, blockBits));
        }
        return groups;
    }

    private List<Round> GatherRounds(List<Move> moves)
    {
        List<Round> rounds = [];
        foreach (var move in moves)
        {
            if (rounds.Count == 0 || !CanJoin(rounds[^1], move))
                rounds.Add(new Round());
            rounds[^1].Moves.Add(move);
            rounds[^1].Mixed |= BitSet.Of(move.Mixed);
        }
        return rounds;
    }

    private bool CanJoin(Round round, Move move)
    {
        var first = round.Moves[0];
        if (vectors.Bits == 0 || first.Controls.Mask != 0 || move.Controls.Mask != 0
            || (first.Kind, move.Kind) is (MoveKind.Load, MoveKind.Store))
            return false;
        return round.Moves.Count < Sweep.MostMoves && (round.Mixed | BitSet.Of(move.Mixed)).Count() <= Sweep.MostHeld;
    }

    private SweepGroup Bind(List<Round> rounds, ulong block, int blockBits)
    {
        var all = ByAddress(rounds[^1].Moves[^1].Kind == MoveKind.Store ? rounds[^1].Moves[^1] : rounds[0].Moves[0]);
        foreach (var place in all)
            block |= block.Count() < blockBits ? 1UL << place : 0;
        var (inside, outside) = (Select(all, block), Select(all, ~block));
        var (moves, sweeps) = (new List<Move>(), new List<Sweep>());
        foreach (var round in rounds)
        {
            Move[] members = [.. round.Moves];
            var held = Hold(members, inside);
            foreach (var move in members)
                move.Bind(block, held, memory);
            moves.AddRange(members);
            if (members.Length > 1 && findFused(ShapeOf(members, held)) is { } fused)
            {
                sweeps.Add(new Sweep(fused, members, held, Order(members[0].Layout, inside, held), outside));
                continue;
            }
            foreach (var move in members)
            {
                // A tally keeps the round's order of sums, and a table its layout. The other moves need fewer kernels on their own places.
                var own = move.Mixed.Length == 0 ? held : Hold([move], inside);
                var kernel = KernelCache.DemandFor(ShapeOf([move], own)).Kernel;
                sweeps.Add(new Sweep(kernel, [move], own, Order(move.Layout, inside, own), outside));
            }
        }
        return new SweepGroup(moves, [.. sweeps], 1 << outside.Length);
    }

    private KernelShape ShapeOf(Move[] moves, int[] held) => new(vectors, held.Length, Array.ConvertAll(moves, move => move.ShapeOn(held)));

    /// <summary>All the places, in the order of their addresses if the move reaches the state.</summary>
    private static int[] ByAddress(Move move)
    {
        var places = BitSet.Below(move.Layout.Places.Length).Members();
        if (move.Region == Region.State)
            Array.Sort(Array.ConvertAll(places, place => BitOperations.Log2((ulong)move.Stride(place))), places);
        return places;
    }

    /// <summary>
    /// The mixed places in the order of their first use, so that like rounds have one shape, and then others to make up the fewest.
    /// </summary>
    private static int[] Hold(Move[] moves, int[] inside)
    {
        List<int> held = [];
        foreach (var move in moves)
        {
            foreach (var place in move.Mixed)
            {
                if (!held.Contains(place))
                    held.Add(place);
            }
        }
        foreach (var place in inside)
        {
            if (held.Count < FewestHeld && !held.Contains(place) && !moves[0].Controls.Mask.Has(moves[0].Layout.Places[place]))
                held.Add(place);
        }
        return [.. held];
    }

    private static int[] Order(TileLayout layout, int[] inside, int[] held)
    {
        var slowest = layout.Aliases(BitSet.Of(held));
        return [.. Select(inside, ~slowest), .. Select(inside, slowest)];
    }

    private static int[] Select(int[] places, ulong wanted)
    {
        var (selected, count) = (new int[(BitSet.Of(places) & wanted).Count()], 0);
        foreach (var place in places)
        {
            if (wanted.Has(place))
                selected[count++] = place;
        }
        return selected;
    }

    private sealed class Round
    {
        public List<Move> Moves { get; } = [];

        public ulong Mixed { get; set; }
    }
}
