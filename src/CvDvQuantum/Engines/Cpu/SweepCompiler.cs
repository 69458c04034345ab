using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Turns the operations of a pass into sweeps over a tile, and moves slots out of the lanes before they are mixed.</summary>
internal sealed class SweepCompiler<TS, TV> where TS : ISimd<TV> where TV : unmanaged
{
    private readonly int[] finalLanes;

    // Every slot that the pass mixes, in order, and how many of those are done.
    private readonly List<int> mixed = [];
    private int mixedCount;

    public SweepCompiler(List<PassOperation> operations, TileLayout start, int[] finalLanes)
    {
        (Layout, this.finalLanes) = (start, finalLanes);
        foreach (var operation in operations)
        {
            if (operation is GateOperation gate)
                mixed.Add(gate.Slot);
            for (var bit = (operation as TransformOperation)?.Slots.Length ?? 0; bit > 0;)
                mixed.Add(((TransformOperation)operation).Slots[--bit]);
        }
        foreach (var operation in operations)
            Add(operation);
        MoveIntoLanes(finalLanes, isOrdered: true);
    }

    public List<Sweep> Sweeps { get; } = [];

    /// <summary>The layout after the sweeps so far.</summary>
    public TileLayout Layout { get; private set; }

    /// <summary>The bins of all the tallies, one after another.</summary>
    public int BinCount { get; private set; }

    private void Add(PassOperation operation)
    {
        switch (operation)
        {
            case TransformOperation transform:
                AddTransform(transform);
                break;
            case GateOperation gate:
                FreeFromLanes(gate.Slot);
                Sweeps.Add(new GateSweep<TS, TV>(Layout, gate));
                mixedCount++;
                break;
            case TallyOperation tally:
                Sweeps.Add(new TallySweep<TS, TV>(Layout, tally, BinCount));
                BinCount += tally.Bins.Length;
                break;
            case DiagonalOperation diagonal:
                var tables = PhaseSplitter.Split(diagonal, Layout);
                for (var i = 0; i < tables.Count; i += 2)
                    Sweeps.Add(Multiply(tables[i], i + 1 < tables.Count ? tables[i + 1] : null));
                break;
        }
    }

    private Sweep Multiply(PhaseTable first, PhaseTable? second) => (first.IsPerLane, second?.IsPerLane) switch
    {
        (false, null) => new PhaseSweep<TS, TV, SharedTable, NoTable>(Layout, first, null),
        (true, null) => new PhaseSweep<TS, TV, LaneTable, NoTable>(Layout, first, null),
        (false, false) => new PhaseSweep<TS, TV, SharedTable, SharedTable>(Layout, first, second),
        (true, false) => new PhaseSweep<TS, TV, LaneTable, SharedTable>(Layout, first, second),
        (false, true) => new PhaseSweep<TS, TV, LaneTable, SharedTable>(Layout, second!, first),
        (true, true) => new PhaseSweep<TS, TV, LaneTable, LaneTable>(Layout, first, second),
    };

    private void AddTransform(TransformOperation transform)
    {
        var slots = transform.Slots;
        for (var left = slots.Length; left > 0;)
        {
            FreeFromLanes(slots[left - 1]);
            var run = 1;
            while (run < left && !Layout.LaneSlots.Has(slots[left - 1 - run]))
                run++;
            var radixBits = run == 4 ? 2 : Math.Min(run, 3);
            var done = slots[left..];
            Array.Reverse(done);
            Sweeps.Add(Butterfly(Array.ConvertAll(slots[(left - radixBits)..left], Layout.PlaceOf), done, transform.IsInverse));
            (left, mixedCount) = (left - radixBits, mixedCount + radixBits);
        }
    }

    private Sweep Butterfly(int[] places, int[] done, bool isInverse)
    {
        if (done.Length == 0)
            return new ButterflySweep<TS, TV, NoTable>(Layout, places, done, null, isInverse);
        var twiddles = Twiddles.For(places.Length, done.Length, Array.ConvertAll(Layout.Lanes, slot => Array.IndexOf(done, slot)), TS.NumberBytes);
        return twiddles.IsPerLane
            ? new ButterflySweep<TS, TV, LaneTable>(Layout, places, done, twiddles, isInverse)
            : new ButterflySweep<TS, TV, SharedTable>(Layout, places, done, twiddles, isInverse);
    }

    /// <summary>If the slot is in a lane, fills the lanes with the slots that will be mixed last.</summary>
    private void FreeFromLanes(int slot)
    {
        if (!Layout.LaneSlots.Has(slot))
            return;
        var candidates = Layout.Slots;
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
            for (var lane = 0; lane < wanted.Length && lanes.Count < 2; lane++)
            {
                if (before.PlaceOf(wanted[lane]) is >= 0 and var place)
                    Trade(lane, place, lanes, places);
            }

            // The wanted slots are all in the lanes, in the wrong order: one goes out to come back in.
            if (lanes.Count == 0)
                Trade(before.Lanes.AsSpan().CommonPrefixLength(wanted), 0, lanes, places);
            Sweeps.Add(new ExchangeSweep<TS, TV>(before, [.. lanes], [.. places]));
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
