using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Gpu.Kernels;

namespace CvDvQuantum.Gpu.Passes;

/// <summary>What a group does to its tile between two barriers.</summary>
internal abstract record Stage;

/// <summary>Each thread holds three slots in registers, and does every move in a row that mixes no others.</summary>
internal sealed record Round : Stage
{
    public List<Move> Moves { get; } = [];

    /// <summary>The slots that are mixed.</summary>
    public ulong Held { get; private set; }

    public bool CanHold(ulong slots) => (Held | slots).Count() <= PassLimits.HeldBits;

    public void Add(Move move)
    {
        Moves.Add(move);
        Held |= BitSet.Of(move.Slots);
    }
}

internal sealed record TallyStage(TallyOperation Tally) : Stage;

/// <summary>A phase that is computed for each amplitude.</summary>
internal sealed record PhaseStage(PhaseGroup Phase) : Stage;

/// <param name="Slots">The slots that it mixes, which must be the lowest that the thread holds, in this order.</param>
internal abstract record Move(int[] Slots);

internal sealed record TableMove(PhaseGroup Table) : Move([]);

internal sealed record TransformMove(int[] Slots, bool IsInverse) : Move(Slots);

internal sealed record GateMove(GateOperation Gate) : Move([Gate.Slot]);
