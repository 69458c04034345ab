namespace CvDvQuantum.Engines.Planning;

/// <summary>
/// Packs operations into few passes over memory, for the CPU, the GPU and MPI alike. Each pass takes every operation that
/// fits its tile and does not wait on one that was left. A transform that is longer than a tile is split.
/// </summary>
internal sealed class Planner
{
    // Bounds the search for operations that can move ahead, which keeps planning linear.
    private const int MaxSkipped = 256;
    private const int MinSplitBits = 3;

    private readonly PlanLimits limits;
    private readonly SlotLayout layout;
    private readonly PassOperation?[] queue;
    private readonly List<Monomial> waiting = [];
    private int head;

    private Planner(IEnumerable<PassOperation> operations, int slots, PlanLimits limits) =>
        (this.limits, layout, queue) = (limits, new SlotLayout(slots, limits), [.. operations]);

    /// <summary>Plans for a store in which slot s starts at address bit s. Every term must depend on at least one slot.</summary>
    public static List<Pass> Plan(IEnumerable<PassOperation> operations, int slots, PlanLimits limits) =>
        new Planner(operations, slots, limits).PlanAll();

    private List<Pass> PlanAll()
    {
        while (head < queue.Length)
        {
            var builder = Fill();
            if (builder.Operations.Count == 0 && head < queue.Length)
                layout.Exchange(FindNextUses());
            else
                layout.Append(builder);
        }
        return layout.Finish();
    }

    private PassBuilder Fill()
    {
        var builder = new PassBuilder(waiting);
        ulong leftReads = 0, leftWrites = 0;
        for (int index = head, skipped = 0; index < queue.Length && skipped < MaxSkipped && builder.Diagonals < limits.MaxDiagonals;
            index++)
        {
            if (queue[index] is not { } operation)
                continue;
            if ((operation.Reads & leftWrites) == 0 && (operation.Writes & (leftReads | leftWrites)) == 0)
                queue[index] = Take(operation, builder);
            if (queue[index] is { } left)
                (leftReads, leftWrites, skipped) = (leftReads | left.Reads, leftWrites | left.Writes, skipped + 1);
        }
        while (head < queue.Length && queue[head] is null)
            head++;
        if (head == queue.Length)
            builder.ReleaseAll();
        return builder;
    }

    /// <summary>Adds as much of the operation as fits, and gives what is left of it.</summary>
    private PassOperation? Take(PassOperation operation, PassBuilder builder)
    {
        var transform = operation as TransformOperation ?? (operation as Remainder)?.Transform;
        if (transform is null)
        {
            if (operation is LocalityRequest ? !layout.IsLocal(operation.Writes) : !layout.Fits(builder.Active | operation.Writes))
                return operation;
            builder.Add(operation);
            return null;
        }

        var slots = transform.Slots;
        var rest = slots.Length;
        for (var active = builder.Active; rest > 0 && layout.Fits(active | (1UL << slots[rest - 1]));)
            active |= 1UL << slots[--rest];
        if (rest == slots.Length || (rest > 0 && !IsWorthSplitting(transform, slots.Length - rest, builder)))
            return operation;
        if (operation is Remainder remainder)
            builder.Add(remainder.Twiddle);
        builder.Add(rest == 0 ? transform : new TransformOperation(slots[rest..], transform.IsInverse));
        if (rest == 0)
            return null;
        var done = slots[rest..];
        Array.Reverse(done);
        var twiddle = new Monomial(Math.ScaleB(transform.IsInverse ? 1 : -1, -slots.Length),
            [BitField.Number(done), BitField.Number(slots[..rest])]);
        return new Remainder(twiddle, new TransformOperation(slots[..rest], transform.IsInverse));
    }

    // A split costs a phase layer, so it is kept for transforms that a pass or an exchange of their own would not save.
    private bool IsWorthSplitting(TransformOperation transform, int fitting, PassBuilder builder)
    {
        if (!layout.IsLocal(transform.Writes) && transform.Slots.Length <= limits.LocalBits)
            return false;
        var isLong = transform.Slots.Length + ((limits.RunBits + 1) / 2) > limits.TileBits;
        return builder.Active == 0 || (isLong && fitting >= MinSplitBits);
    }

    /// <summary>For each slot, a number that orders its next mixing among those of the others.</summary>
    private long[] FindNextUses()
    {
        var uses = new long[layout.Slots];
        Array.Fill(uses, long.MaxValue);
        var unseen = BitSet.Below(layout.Slots);
        for (var index = head; index < queue.Length && unseen != 0; index++)
        {
            if (queue[index] is not { } operation)
                continue;
            var order = (operation as TransformOperation ?? (operation as Remainder)?.Transform)?.Slots ?? [];
            foreach (var slot in (operation.Writes & unseen).Members())
                uses[slot] = (64L * index) + (order.Length > limits.LocalBits ? order.Length - 1 - Array.IndexOf(order, slot) : 0);
            unseen &= ~operation.Writes;
        }
        return uses;
    }

    /// <summary>What is left of a split transform: the phase that joins its two parts, then the second part.</summary>
    private sealed record Remainder(Monomial Twiddle, TransformOperation Transform) : PassOperation(Twiddle.Reads, Transform.Writes);
}
