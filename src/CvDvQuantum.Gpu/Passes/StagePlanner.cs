using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Gpu.Passes;

/// <summary>
/// Packs the operations of a pass into few stages. A transform becomes digits of up to three bits with a table of twiddles
/// before each, so its last digit, a phase and the first digit of the next transform share one round.
/// </summary>
internal sealed class StagePlanner
{
    private readonly List<Stage> stages = [new Round()];
    private readonly int tableBits, tileBits;

    private StagePlanner(int tableBits, int tileBits) => (this.tableBits, this.tileBits) = (tableBits, tileBits);

    /// <summary>The first and the last stage are rounds whose access to the state is coalesced.</summary>
    public static List<Stage> Plan(Pass pass, TileMap map, int tableBits)
    {
        var planner = new StagePlanner(tableBits, map.Slots.Length);
        foreach (var operation in pass.Operations)
            planner.Add(operation);
        if (pass.Scale != 1)
            planner.RoundFor(0).Add(new TableMove(new PhaseGroup(pass.Scale)));

        var stages = planner.stages;
        if (!map.IsCoalesced(((Round)stages[0]).Held, pass.Before))
            stages.Insert(0, new Round());

        // Slots that move need a barrier between the reading and the writing.
        var isPermuted = !pass.Before.AsSpan().SequenceEqual(pass.After);
        if (stages[^1] is not Round last || !map.IsCoalesced(last.Held, pass.After) || (isPermuted && stages.Count == 1))
            stages.Add(new Round());
        return stages;
    }

    private void Add(PassOperation operation)
    {
        switch (operation)
        {
            case TransformOperation transform:
                AddTransform(transform.Slots, transform.IsInverse);
                break;
            case GateOperation gate:
                RoundFor(gate.Writes).Add(new GateMove(gate));
                break;
            case TallyOperation tally:
                stages.Add(new TallyStage(tally));
                break;
            case DiagonalOperation diagonal:
                var (tables, rest) = PhaseTables.Split(diagonal.Terms, diagonal.Scale, tableBits);
                tables.ForEach(table => RoundFor(0).Add(new TableMove(table)));
                if (rest.Terms.Count > 0)
                    stages.Add(new PhaseStage(rest));
                break;
            default:
                throw new ArgumentException($"A pass cannot hold a {operation.GetType().Name}.", nameof(operation));
        }
    }

    private void AddTransform(int[] slots, bool isInverse)
    {
        for (int end = slots.Length, start; end > 0; end = start)
        {
            var round = RoundFor(1UL << slots[end - 1]);
            start = end - 1;
            while (start > 0 && round.CanHold(BitSet.Of(slots.AsSpan((start - 1)..end))))
                start--;
            var digit = slots[start..end];
            if (end < slots.Length)
            {
                var turns = Math.ScaleB(isInverse ? 1 : -1, start - slots.Length);
                var twiddle = new Monomial(turns, [BitField.Number([.. Enumerable.Reverse(slots[end..])]), BitField.Number(digit)]);
                round.Add(new TableMove(PhaseTables.Split([twiddle], 1, tileBits).Tables.Single()));
            }
            round.Add(new TransformMove(digit, isInverse));
        }
    }

    private Round RoundFor(ulong slots)
    {
        if (stages[^1] is not Round last || !last.CanHold(slots))
            stages.Add(new Round());
        return (Round)stages[^1];
    }
}
