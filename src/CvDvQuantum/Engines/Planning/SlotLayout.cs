namespace CvDvQuantum.Engines.Planning;

/// <summary>
/// Decides which address bit holds each slot. A pass may permute its tile for free as it writes it back, so it leaves the
/// slots that the next pass needs at the lowest addresses, and memory is always read in runs, whatever the mode.
/// </summary>
internal sealed class SlotLayout
{
    private readonly PlanLimits limits;
    private readonly List<Pass> passes = [];
    private readonly int tileBits, runBits;
    private int[] addresses;
    private ulong localSlots, runSlots;

    // The last pass, while its spare tile bits and its write-back can still be chosen to suit the next.
    private Pass? open;

    // The local slots as the addresses have them. An exchange changes localSlots at once, and these only when the next pass is known.
    private ulong heldSlots;

    public SlotLayout(int slots, PlanLimits limits)
    {
        this.limits = limits;
        tileBits = Math.Min(limits.TileBits, limits.LocalBits);
        runBits = Math.Min(limits.RunBits, limits.LocalBits);
        addresses = BitSet.Below(slots).Members();
        (localSlots, runSlots) = (SlotsBelow(limits.LocalBits), SlotsBelow(runBits));
        heldSlots = localSlots;
    }

    public int Slots => addresses.Length;

    public bool IsLocal(ulong slots) => (slots & ~localSlots) == 0;

    /// <summary>Whether the next pass can hold these slots and still read runs.</summary>
    public bool Fits(ulong active)
    {
        if (!IsLocal(active))
            return false;
        if (tileBits == limits.LocalBits)
            return true;
        if (open is null)
            return (active | runSlots).Count() <= tileBits;
        var shared = (active & open.Tile).Count() + Math.Min(tileBits - open.Tile.Count(), (active & heldSlots & ~open.Tile).Count());
        return active.Count() + Math.Max(0, runBits - shared) <= tileBits;
    }

    public void Append(PassBuilder builder)
    {
        if (builder.Operations.Count == 0)
            return;
        Close(builder);
        open = new Pass { Before = addresses, Tile = builder.Active | runSlots, Operations = builder.Operations, Scale = builder.Scale };
        passes.Add(open);
    }

    /// <summary>Sends to the other ranks the slots that are needed last, and takes theirs.</summary>
    public void Exchange(long[] nextUses)
    {
        // On a tie a remote slot stays remote, and otherwise a high address leaves, since it is sent in long runs.
        var leaving = Enumerable.Range(0, Slots).OrderByDescending(slot => (nextUses[slot], addresses[slot]))
            .Take(Slots - limits.LocalBits);
        localSlots = BitSet.Below(Slots) & ~BitSet.Of([.. leaving]);
        if (open is null)
            Close(next: null);
    }

    public List<Pass> Finish()
    {
        Close(next: null);
        return passes;
    }

    private void Close(PassBuilder? next)
    {
        if (open is not null)
        {
            Widen(open, (next?.Active ?? 0) & heldSlots);
            Widen(open, heldSlots & localSlots);
            Widen(open, heldSlots);
            if (next is not null && tileBits < limits.LocalBits)
                Arrange(open.Tile, next);
            (open.After, open) = (addresses, null);
        }
        if (heldSlots != localSlots)
            AppendExchange();
    }

    private void AppendExchange()
    {
        var (arriving, departing) = (ByAddress(localSlots & ~heldSlots), ByAddress(heldSlots & ~localSlots));
        var exchanges = new (int, int)[arriving.Length];
        addresses = [.. addresses];
        for (var i = 0; i < exchanges.Length; i++)
        {
            exchanges[i] = (addresses[arriving[i]], addresses[departing[i]]);
            (addresses[departing[i]], addresses[arriving[i]]) = exchanges[i];
        }
        (heldSlots, runSlots) = (localSlots, SlotsBelow(runBits));
        passes.Add(new Pass { Exchanges = exchanges, Before = addresses, After = addresses, Operations = [] });
    }

    private void Widen(Pass pass, ulong candidates)
    {
        foreach (var slot in ByAddress(candidates & ~pass.Tile))
            pass.Tile |= pass.Tile.Count() < tileBits ? 1UL << slot : 0;
    }

    // Lowest come a few slots that the next pass leaves idle, as its lanes; then those that it mixes; then the rest.
    // Those that are about to leave the rank come last, so that they are sent in long runs.
    private void Arrange(ulong tile, PassBuilder next)
    {
        var idle = tile & localSlots & ~next.Active;
        int[] idleSlots = [.. ByAddress(idle & ~next.Selectors), .. ByAddress(idle & next.Selectors)];
        var lanes = Math.Min(idleSlots.Length, Math.Min(limits.LaneBits, tileBits - next.Active.Count()));
        int[] order = [.. idleSlots[..lanes], .. ByAddress(tile & next.Active), .. idleSlots[lanes..], .. ByAddress(tile & ~localSlots)];
        var (present, before) = (ByAddress(tile), addresses);
        addresses = [.. before];
        for (var i = 0; i < order.Length; i++)
            addresses[order[i]] = before[present[i]];
        runSlots = SlotsBelow(runBits);
    }

    private int[] ByAddress(ulong slots)
    {
        var members = (slots & BitSet.Below(Slots)).Members();
        Array.Sort(Array.ConvertAll(members, slot => addresses[slot]), members);
        return members;
    }

    private ulong SlotsBelow(int address)
    {
        ulong slots = 0;
        for (var slot = 0; slot < addresses.Length; slot++)
            slots |= addresses[slot] < address ? 1UL << slot : 0;
        return slots;
    }
}
