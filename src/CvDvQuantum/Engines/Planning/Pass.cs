using CvDvQuantum.Grids;

namespace CvDvQuantum.Engines.Planning;

/// <summary>What the planner must know of the hardware.</summary>
/// <param name="TileBits">A tile of 2^TileBits amplitudes fits in cache or shared memory. It exceeds <paramref name="RunBits"/>.</param>
/// <param name="RunBits">Every tile holds this many of the lowest address bits, so that memory is read in runs.</param>
/// <param name="LaneBits">The lowest address bits are best left idle, since they are the lanes of a vector.</param>
/// <param name="LocalBits">The address bits from this one up are a rank's number, and no tile can hold them.</param>
/// <param name="MaxDiagonals">Bounds the phase layers of a pass, and so the memory of their tables.</param>
internal readonly record struct PlanLimits(int TileBits, int RunBits, int LaneBits, int LocalBits, int MaxDiagonals = 32);

/// <summary>
/// One trip through memory. For each value of the slots outside the tile: load the tile, apply the operations in order,
/// multiply by <see cref="Scale"/>, and write it back over the same addresses with its slots moved to <see cref="After"/>.
/// </summary>
internal sealed class Pass
{
    /// <summary>Pairs of address bits that change places first, by an exchange between ranks.</summary>
    public (int Remote, int Local)[] Exchanges { get; init; } = [];

    /// <summary>Each slot's address bit after any exchange.</summary>
    public required int[] Before { get; init; }

    /// <summary>Each slot's address bit at the end. Only the tile's slots move.</summary>
    public int[] After { get; set; } = [];

    /// <summary>The slots that a tile spans. They include every slot that an operation writes.</summary>
    public ulong Tile { get; set; }

    /// <summary>Empty only where the pass is just an exchange.</summary>
    public required List<PassOperation> Operations { get; init; }

    public ReadOnlySpan<PassOperation> Span => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(Operations);

    public double Scale { get; init; } = 1;
}

/// <param name="Reads">The slots whose values it depends on but leaves alone.</param>
/// <param name="Writes">The slots whose values it mixes.</param>
internal abstract record PassOperation(ulong Reads, ulong Writes);

/// <summary>
/// The plain discrete Fourier transform, with kernel exp(−2πi jk/N) or its conjugate and with no 1/√N.
/// Slots[r] holds bit r of j before, and bit n−1−r of k after.
/// </summary>
internal sealed record TransformOperation(int[] Slots, bool IsInverse) : PassOperation(0, BitSet.Of(Slots));

internal sealed record GateOperation(int Slot, QubitMatrix Matrix, Selection Controls) : PassOperation(Controls.Mask, 1UL << Slot);

/// <summary>
/// exp(2πi × Turns × the product of the fields). That product is exact in a double for all but huge grids and powers,
/// so that the angle can be reduced to one turn without loss. A pass holds these only inside a <see cref="DiagonalOperation"/>.
/// </summary>
internal sealed record Monomial(double Turns, BitField[] Fields) : PassOperation(Support(Fields), 0)
{
    /// <summary>The slots that it uses as a Z or a control.</summary>
    public ulong Selectors
    {
        get
        {
            ulong selectors = 0;
            foreach (var part in Fields)
                selectors |= part.Slots.Length == 1 ? part.Mask : 0;
            return selectors;
        }
    }

    private static ulong Support(BitField[] fields)
    {
        ulong support = 0;
        foreach (var field in fields)
            support |= field.Mask;
        return support;
    }
}

/// <summary>Multiplies by Scale and by all the terms. Their slots need not be in the tile.</summary>
internal sealed record DiagonalOperation(Monomial[] Terms, ulong Support, double Scale) : PassOperation(Support, 0);

/// <summary>Adds Scale × |amplitude|² to the bin whose bit r is held by Slots[r]. The slots need not be in the tile.</summary>
internal sealed record TallyOperation(int[] Slots, double[] Bins, double Scale = 1) : PassOperation(BitSet.Of(Slots), 0);

/// <summary>Asks that the slots be brought onto this rank. It is never part of a pass, and it waits for all that come before.</summary>
internal sealed record LocalityRequest(ulong Slots) : PassOperation(ulong.MaxValue, Slots);
