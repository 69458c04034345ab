namespace CvDvQuantum.Engines.Planning;

/// <summary>
/// Offset + Step × the number whose bit r is held by Slots[r]. A coordinate, a photon number, a Z and a control are all
/// of this form. A slot names one qubit of a store, wherever the plan has moved it among the address bits.
/// </summary>
internal sealed class BitField(int[] slots, double offset, double step)
{
    public int[] Slots => slots;

    public double Offset => offset;

    public double Step => step;

    public ulong Mask { get; } = BitSet.Of(slots);

    public static BitField Number(int[] slots) => new(slots, 0, 1);

    public static BitField PauliZ(int slot) => new([slot], 1, -2);

    /// <summary>1 where the slot has the value, and 0 elsewhere.</summary>
    public static BitField Is(int slot, bool value) => value ? new([slot], 0, 1) : new([slot], 1, -1);

    /// <summary>What the slots that are set add to the offset.</summary>
    public double Sum(ulong setSlots)
    {
        if ((setSlots & Mask) == 0)
            return 0;
        long number = 0;
        for (var r = 0; r < slots.Length; r++)
            number |= (long)((setSlots >> slots[r]) & 1) << r;
        return step * number;
    }
}
