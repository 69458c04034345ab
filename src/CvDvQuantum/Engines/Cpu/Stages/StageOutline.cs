using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// The part of a pass that one <see cref="Stage"/> does: from within one transform to within the next, since the sweeps part there
/// anyway. Both stages have the transform that they share.
/// </summary>
internal readonly struct StageOutline
{
    // A long run of gates is cut too, so that its stages recur.
    private const int MostOperations = 24;

    // How far past the stage the choice of lanes looks.
    private const int Foresight = 64;

    /// <summary>The first stage of a pass.</summary>
    public StageOutline(Pass pass, VectorKind vectors) : this(pass, ChooseLaneCandidates(pass, vectors), first: 0, earlier: null) { }

    private StageOutline(Pass pass, ulong laneCandidates, int first, Stage? earlier)
    {
        LaneCandidates = laneCandidates;
        (Pass, First, Layout, BitsLeft) = (pass, first, earlier?.LayoutAfter, earlier?.BitsLeft ?? 0);
        End = BitsLeft > 0 ? first + 1 : first;
        while (End < pass.Operations.Count && End - first < MostOperations && !EndsInTransform)
            EndsInTransform = pass.Operations[End++] is TransformOperation;
    }

    public Pass Pass { get; }

    /// <summary>The slots that may be moved into the lanes.</summary>
    public ulong LaneCandidates { get; }

    public int First { get; }

    public int End { get; }

    /// <summary>The tile's layout at the start, or null if the stage loads the tile.</summary>
    public TileLayout? Layout { get; }

    /// <summary>If above 0, the first operation is a transform of which so many bits are still to do.</summary>
    public int BitsLeft { get; }

    /// <summary>The last operation is a transform that the next stage finishes.</summary>
    public bool EndsInTransform { get; }

    /// <summary>It writes the tile back.</summary>
    public bool IsLast => End == Pass.Operations.Count && !EndsInTransform;

    public ReadOnlySpan<PassOperation> Operations => Pass.Span[First..End];

    public StageOutline Next(Stage compiled) => new(Pass, LaneCandidates, EndsInTransform ? End - 1 : End, compiled);

    /// <summary>Writes the candidates that later operations mix, in the order of their first use, and gives their number.</summary>
    public int ListUpcoming(Span<int> slots)
    {
        var (unseen, count) = (LaneCandidates & ~(EndsInTransform ? Operations[^1].Writes : 0), 0);
        foreach (var operation in Pass.Span[End..Math.Min(End + Foresight, Pass.Operations.Count)])
        {
            if (unseen == 0)
                break;
            count += ListMixed(operation, unseen, slots[count..]);
            unseen &= ~operation.Writes;
        }
        return count;
    }

    /// <summary>Writes those of the wanted slots that an operation mixes, in the order that it does, and gives their number.</summary>
    public static int ListMixed(PassOperation operation, ulong wanted, Span<int> slots)
    {
        if ((operation.Writes & wanted) == 0)
            return 0;
        if (operation is GateOperation gate)
        {
            slots[0] = gate.Slot;
            return 1;
        }
        var mixed = ((TransformOperation)operation).Slots;
        var count = 0;
        for (var bit = mixed.Length - 1; bit >= 0; bit--)
        {
            if (wanted.Has(mixed[bit]))
                slots[count++] = mixed[bit];
        }
        return count;
    }

    // A state of one tile keeps its qubits out of the lanes. Its layouts then recur whatever the order of the gates, and so do its stages.
    private static ulong ChooseLaneCandidates(Pass pass, VectorKind vectors)
    {
        if (pass.Tile.Count() < pass.Before.Length)
            return pass.Tile;
        var others = pass.Tile;
        foreach (var operation in pass.Span)
            others &= operation is GateOperation ? ~operation.Writes : ulong.MaxValue;
        return others.Count() >= vectors.LaneBits + Sweep.MostHeld ? others : pass.Tile;
    }
}
