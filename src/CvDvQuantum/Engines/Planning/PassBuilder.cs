namespace CvDvQuantum.Engines.Planning;

/// <summary>
/// Collects the operations of one pass. It holds each phase term back until something mixes one of its slots, so that
/// terms share a layer, and it lets the 1/√N of the transforms ride on those layers.
/// </summary>
/// <param name="waiting">The terms that are held back, which carry over from pass to pass.</param>
internal sealed class PassBuilder(List<Monomial> waiting)
{
    // Squares of amplitudes must stay within the range of single precision.
    private const int MaxUnscaledBits = 48;
    private int unscaledBits;

    public List<PassOperation> Operations { get; } = [];

    /// <summary>The slots that are mixed, which the tile must hold.</summary>
    public ulong Active { get; private set; }

    /// <summary>The slots that phases and gates use as a Z or a control.</summary>
    public ulong Selectors { get; private set; }

    public int Diagonals { get; private set; }

    public bool HasTransform { get; private set; }

    /// <summary>What the amplitudes still have to be multiplied by.</summary>
    public double Scale => Math.ScaleB(unscaledBits % 2 == 0 ? 1 : Math.Sqrt(0.5), -(unscaledBits / 2));

    public void Add(PassOperation operation)
    {
        switch (operation)
        {
            case Monomial term:
                waiting.Add(term);
                return;
            case TallyOperation tally:
                Operations.Add(tally with { Scale = Math.ScaleB(1, -unscaledBits) });
                return;
            case LocalityRequest:
                return;
        }
        Release(operation.Writes);
        Operations.Add(operation);
        Active |= operation.Writes;
        Selectors |= operation.Reads;
        if (operation is TransformOperation transform)
        {
            HasTransform = true;
            unscaledBits += transform.Slots.Length;
            if (unscaledBits > MaxUnscaledBits)
                AddDiagonal([], 0);
        }
    }

    /// <summary>Applies every term that is held back.</summary>
    public void ReleaseAll() => Release(ulong.MaxValue);

    private void Release(ulong slots)
    {
        ulong support = 0;
        foreach (var term in waiting)
            support |= (term.Reads & slots) != 0 ? term.Reads : 0;
        if (support == 0)
            return;
        var released = waiting.FindAll(term => (term.Reads & ~support) == 0);
        waiting.RemoveAll(term => (term.Reads & ~support) == 0);
        foreach (var term in released)
            Selectors |= term.Selectors;
        AddDiagonal([.. released], support);
    }

    private void AddDiagonal(Monomial[] terms, ulong support)
    {
        // An odd bit stays behind, so that the factor is an exact power of two.
        Operations.Add(new DiagonalOperation(terms, support, Math.ScaleB(1, -(unscaledBits / 2))));
        unscaledBits %= 2;
        Diagonals++;
    }
}
