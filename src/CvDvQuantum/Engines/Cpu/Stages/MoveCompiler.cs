using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Turns the operations of a stage into moves on a tile, and takes slots out of the lanes before they are mixed.</summary>
internal sealed class MoveCompiler
{
    // These many of a transform's butterflies share a block with what comes before it.
    private const int OpeningButterflies = 2;

    private readonly int[] finalLanes;
    private readonly int stateBits;
    private readonly ulong laneCandidates;

    // Every slot that the stage mixes, in order, then those that later stages do, and how many of them are done.
    private readonly List<int> mixed = [];
    private int mixedCount;

    public MoveCompiler(in StageOutline outline, VectorKind vectors)
    {
        var pass = outline.Pass;
        (Layout, finalLanes) = (outline.Layout ?? LayoutAsLoaded(pass, vectors), StateMove.LanesAt(pass.After, vectors.LaneBits));
        (stateBits, laneCandidates) = (pass.After.Length, outline.LaneCandidates);
        ListMixed(outline);
        if (outline.Layout is null)
            Moves.Add(new StateMove(Layout, pass.Before, MoveKind.Load));
        for (var index = 0; index < outline.Operations.Length; index++)
            Add(outline.Operations[index], index, index == 0 ? outline.BitsLeft : 0);
        if (!outline.IsLast)
            return;
        MoveIntoLanes(finalLanes, isOrdered: true);
        Moves.Add(new StateMove(Layout, pass.After, MoveKind.Store));
    }

    public List<Move> Moves { get; } = [];

    /// <summary>The layout after the moves so far.</summary>
    public TileLayout Layout { get; private set; }

    /// <summary>The bins of all the tallies, one after another.</summary>
    public int BinCount { get; private set; }

    /// <summary>The bits of the last transform that are left to the next stage.</summary>
    public int BitsLeft { get; private set; }

    private static TileLayout LayoutAsLoaded(Pass pass, VectorKind vectors)
    {
        var lanes = StateMove.LanesAt(pass.Before, vectors.LaneBits);
        var places = (pass.Tile & ~BitSet.Of(lanes)).Members();
        Array.Sort(Array.ConvertAll(places, slot => pass.Before[slot]), places);
        return new TileLayout(lanes, places, vectors.NumberBytes);
    }

    private void ListMixed(in StageOutline outline)
    {
        var slots = new int[outline.Pass.Tile.Count()];
        foreach (var operation in outline.Operations)
            mixed.AddRange(slots.AsSpan(0, StageOutline.ListMixed(operation, outline.Pass.Tile, slots)));
        mixed.AddRange(slots.AsSpan(0, outline.ListUpcoming(slots)));
        mixedCount = outline.BitsLeft > 0 ? outline.Operations[0].Writes.Count() - outline.BitsLeft : 0;
    }

    private void Add(PassOperation operation, int index, int bitsLeft)
    {
        switch (operation)
        {
            case TransformOperation transform when bitsLeft > 0:
                while (bitsLeft > 0)
                    bitsLeft -= AddButterfly(transform, bitsLeft);
                break;
            case TransformOperation transform:
                // The last butterfly shares its registers with what follows it.
                BitsLeft = transform.Slots.Length;
                for (var count = 0; count < OpeningButterflies && BitsLeft > Sweep.MostHeld; count++)
                    BitsLeft -= AddButterfly(transform, BitsLeft);
                break;
            case GateOperation gate:
                FreeFromLanes(gate.Slot);
                Moves.Add(new GateMove(Layout, gate, index));
                mixedCount++;
                break;
            case TallyOperation tally:
                Moves.Add(new TallyMove(Layout, tally.Slots, index, BinCount));
                BinCount += 1 << tally.Slots.Length;
                break;
            case DiagonalOperation diagonal:
                foreach (var table in PhaseSplitter.Split(diagonal, Layout, stateBits))
                    Moves.Add(new PhaseMove(Layout, table, index));
                break;
            default: throw new System.Diagnostics.UnreachableException($"A pass cannot hold a {operation.GetType().Name}.");
        }
    }

    /// <summary>Transforms the highest of the bits that are left, and gives their number.</summary>
    private int AddButterfly(TransformOperation transform, int left)
    {
        var slots = transform.Slots;
        FreeFromLanes(slots[left - 1]);
        var run = 1;
        while (run < left && !Layout.LaneSlots.Has(slots[left - 1 - run]))
            run++;
        var radixBits = run == 4 ? 2 : Math.Min(run, Sweep.MostHeld);
        var (digit, done) = (slots[(left - radixBits)..left], slots[left..]);
        Array.Reverse(done);
        Moves.Add(new ButterflyMove(Layout, Array.ConvertAll(digit, Layout.PlaceOf), done, transform.IsInverse));
        mixedCount += radixBits;
        return radixBits;
    }

    /// <summary>If the slot is in a lane, fills the lanes with the slots that will be mixed last.</summary>
    private void FreeFromLanes(int slot)
    {
        if (!Layout.LaneSlots.Has(slot))
            return;
        var candidates = laneCandidates;
        for (var next = mixedCount; next < mixed.Count && candidates.Count() > finalLanes.Length; next++)
            candidates &= ~(1UL << mixed[next]);
        List<int> chosen = [];
        foreach (var preferred in (ReadOnlySpan<ulong>)[BitSet.Of(finalLanes), Layout.LaneSlots, ulong.MaxValue])
        {
            chosen.AddRange((candidates & preferred).Members());
            candidates &= ~preferred;
        }
        chosen.RemoveRange(finalLanes.Length, chosen.Count - finalLanes.Length);
        var isFinal = BitSet.Of([.. chosen]) == BitSet.Of(finalLanes);
        MoveIntoLanes(isFinal ? finalLanes : [.. chosen], isOrdered: false);
    }

    private void MoveIntoLanes(int[] wanted, bool isOrdered)
    {
        if (!isOrdered)
            wanted = KeepPresentLanes(wanted);
        while (!Layout.Lanes.AsSpan().SequenceEqual(wanted))
        {
            var before = Layout;
            List<int> lanes = [], places = [];
            for (var lane = 0; lane < wanted.Length && lanes.Count < Sweep.MostHeld; lane++)
            {
                if (before.PlaceOf(wanted[lane]) is >= 0 and var place)
                    Trade(lane, place, lanes, places);
            }

            // The wanted slots are all in the lanes, in the wrong order: one goes out to come back in.
            if (lanes.Count == 0)
                Trade(before.Lanes.AsSpan().CommonPrefixLength(wanted), 0, lanes, places);
            Moves.Add(new ExchangeMove(before, [.. lanes], [.. places]));
        }
    }

    private void Trade(int lane, int place, List<int> lanes, List<int> places)
    {
        lanes.Add(lane);
        places.Add(place);
        Layout = Layout.Exchanged(lane, place);
    }

    /// <summary>The same slots, in an order that leaves alone those that are in a lane already.</summary>
    private int[] KeepPresentLanes(int[] wanted)
    {
        var arriving = new Queue<int>(Array.FindAll(wanted, slot => !Layout.LaneSlots.Has(slot)));
        return Array.ConvertAll(Layout.Lanes, slot => Array.IndexOf(wanted, slot) >= 0 ? slot : arriving.Dequeue());
    }
}
