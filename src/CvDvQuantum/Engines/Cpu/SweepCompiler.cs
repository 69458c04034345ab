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
        for (var i = 0; i < operations.Count; i++)
        {
            if (operations[i] is DiagonalOperation diagonal && i + 1 < operations.Count && operations[i + 1] is TransformOperation)
                AddTransform((TransformOperation)operations[++i], diagonal);
            else
                Add(operations[i]);
        }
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
                AddTransform(transform, before: null);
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
                AddPhases(diagonal, nextMixed: 0);
                break;
        }
    }

    /// <summary>Gives back, unapplied, a table that spans the slots that are mixed next, if there is one.</summary>
    private PhaseTable? AddPhases(DiagonalOperation diagonal, ulong nextMixed)
    {
        var tables = PhaseSplitter.Split(diagonal, Layout, nextMixed);
        var held = nextMixed == 0 ? null : tables.Find(table => table.Uses(nextMixed));
        foreach (var table in tables)
        {
            if (table != held)
                Sweeps.Add(table.IsPerLane
                    ? new PhaseSweep<TS, TV, LanePhases>(Layout, table) : new PhaseSweep<TS, TV, SharedPhases>(Layout, table));
        }
        return held;
    }

    private void AddTransform(TransformOperation transform, DiagonalOperation? before)
    {
        var slots = transform.Slots;
        for (var left = slots.Length; left > 0; before = null)
        {
            FreeFromLanes(slots[left - 1]);
            var run = 1;
            while (run < left && !Layout.LaneSlots.Has(slots[left - 1 - run]))
                run++;
            var radixBits = run == 4 ? 2 : Math.Min(run, 3);
            var (digit, done) = (slots[(left - radixBits)..left], slots[left..]);
            Array.Reverse(done);
            var phases = before is null ? null : AddPhases(before, BitSet.Of(digit));
            var places = Array.ConvertAll(digit, Layout.PlaceOf);
            Sweeps.Add(transform.IsInverse ? Butterfly<Backward>(places, done, phases) : Butterfly<Forward>(places, done, phases));
            (left, mixedCount) = (left - radixBits, mixedCount + radixBits);
        }
    }

    private Sweep Butterfly<TDirection>(int[] places, int[] done, PhaseTable? phases) where TDirection : IDirection
    {
        var twiddles = done.Length == 0
            ? null
            : Twiddles.For(places.Length, done.Length, Array.ConvertAll(Layout.Lanes, slot => Array.IndexOf(done, slot)), TS.NumberBytes);
        return (twiddles?.IsPerLane, phases?.IsPerLane) switch
        {
            (true, _) => new ButterflySweep<TS, TV, LaneTwiddles, TDirection>(Layout, places, done, twiddles, null),
            (false, _) => new ButterflySweep<TS, TV, SharedTwiddles, TDirection>(Layout, places, done, twiddles, null),
            (_, true) => new ButterflySweep<TS, TV, LanePhases, TDirection>(Layout, places, done, null, phases),
            (_, false) => new ButterflySweep<TS, TV, SharedPhases, TDirection>(Layout, places, done, null, phases),
            _ => new ButterflySweep<TS, TV, NoTable, TDirection>(Layout, places, done, null, null),
        };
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
