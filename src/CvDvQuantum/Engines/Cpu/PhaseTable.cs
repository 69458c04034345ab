using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>What some of a field's slots add, with or without its offset.</summary>
internal readonly record struct FieldPart(BitField Field, ulong Slots, bool HasOffset)
{
    public static FieldPart Whole(BitField field) => new(field, field.Mask, true);

    public double At(ulong setSlots) => (HasOffset ? Field.Offset : 0) + Field.Sum(setSlots & Slots);
}

/// <summary>Turns × the product of the parts.</summary>
internal sealed record TableTerm(double Turns, FieldPart[] Parts)
{
    public ulong Support
    {
        get
        {
            ulong support = 0;
            foreach (var part in Parts)
                support |= part.Slots;
            return support;
        }
    }
}

/// <summary>
/// Scale × exp(2πi Σ terms) for each value of the tile's slots that the terms use. Each thread has its own copy, and
/// computes it again only when a slot outside the tile that it depends on has changed.
/// </summary>
internal sealed unsafe class PhaseTable
{
    private const int ChunkBits = 6, ChunkLength = 1 << ChunkBits;

    // A header holds the outer slots for which the table stands.
    private const int HeaderBytes = TileLayout.CacheLine;

    private readonly TileLayout layout;
    private readonly List<TableTerm> terms;
    private readonly double scale;
    private readonly ulong support;
    private int[] indexSlots = [];
    private int offset;
    private bool isTransient;

    public PhaseTable(TileLayout layout, List<TableTerm> terms, double scale)
    {
        (this.layout, this.terms, this.scale) = (layout, terms, scale);
        foreach (var term in terms)
            support |= term.Support;
    }

    public bool IsPerLane => (support & layout.LaneSlots) != 0;

    private int LaneBits => IsPerLane ? layout.Lanes.Length : 0;

    /// <summary>Lays the table out so that a block reads one run of it, and the leading slots' entries are neighbours.</summary>
    public void Bind(ulong block, TableMemory memory, int[] leadingSlots)
    {
        List<int> order = [.. IsPerLane ? layout.Lanes : [], .. leadingSlots];
        var others = support & ~BitSet.Of(leadingSlots);
        foreach (var isInBlock in (ReadOnlySpan<bool>)[true, false])
        {
            for (var place = 0; place < layout.Places.Length; place++)
            {
                if (block.Has(place) == isInBlock && others.Has(layout.Places[place]))
                    order.Add(layout.Places[place]);
            }
        }
        (indexSlots, isTransient) = ([.. order], memory.IsReused);
        offset = memory.Take(HeaderBytes + ((2 * layout.NumberBytes) << Math.Max(indexSlots.Length, ChunkBits)));
        memory.Headers.Add(offset);
    }

    public bool Uses(ulong slots) => (slots & ~support) == 0;

    public int Stride(int slot) => Array.IndexOf(indexSlots, slot) is >= 0 and var bit ? (2 * layout.NumberBytes) << bit : 0;

    public byte* Start(in TileContext context) => context.Tables + offset + HeaderBytes;

    public void Refresh(in TileContext context)
    {
        var header = (ulong*)(context.Tables + offset);
        var outer = context.OuterSlots & support;
        if (*header != outer || isTransient)
            Compute(Start(context), *header = outer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compute(byte* table, ulong outer)
    {
        var lowBits = Math.Min(indexSlots.Length, ChunkBits);
        var length = Math.Max(1 << lowBits, Vector<double>.Count);
        var parts = 0;
        foreach (var term in terms)
            parts += term.Parts.Length;

        // Within a chunk, each part is a constant plus a pattern that is the same in every chunk.
        var patterns = System.Buffers.ArrayPool<double>.Shared.Rent((parts + 2) * length);
        var next = patterns.AsSpan(2 * length);
        foreach (var term in terms)
        {
            foreach (var part in term.Parts)
            {
                FillPattern(part, lowBits, next[..length]);
                next = next[length..];
            }
        }
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(patterns.AsSpan());
        var count = length / Vector<double>.Count;
        for (var chunk = 0; chunk < 1 << (indexSlots.Length - lowBits); chunk++)
        {
            SumTerms(outer | BitSet.Scatter(chunk, indexSlots.AsSpan(lowBits)), vectors[..count], vectors.Slice(count, count),
                vectors[(2 * count)..]);
            Store(vectors[..count], vectors.Slice(count, count), table + (2 * chunk * ChunkLength * layout.NumberBytes));
        }
        System.Buffers.ArrayPool<double>.Shared.Return(patterns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPattern(FieldPart part, int bits, Span<double> pattern)
    {
        pattern.Clear();
        for (var bit = 0; bit < bits; bit++)
        {
            var weight = part.Field.Sum(part.Slots & (1UL << indexSlots[bit]));
            for (var i = 0; i < 1 << bit; i++)
                pattern[(1 << bit) + i] = pattern[i] + weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTerms(ulong setSlots, Span<Vector<double>> turns, Span<Vector<double>> product, ReadOnlySpan<Vector<double>> patterns)
    {
        turns.Clear();
        foreach (var term in terms)
        {
            product.Fill(Vector<double>.One);
            foreach (var part in term.Parts)
            {
                var constant = new Vector<double>(part.At(setSlots));
                for (var i = 0; i < product.Length; i++)
                    product[i] *= patterns[i] + constant;
                patterns = patterns[product.Length..];
            }
            var coefficient = new Vector<double>(term.Turns);
            for (var i = 0; i < product.Length; i++)
            {
                // The fused multiply-add recovers what rounding took from an angle of many turns.
                var angle = coefficient * product[i];
                turns[i] += angle - Vector.Round(angle) + Vector.FusedMultiplyAdd(coefficient, product[i], -angle);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Span<Vector<double>> turns, Span<Vector<double>> spare, byte* entries)
    {
        for (var i = 0; i < turns.Length; i++)
        {
            var (sin, cos) = Turns.SinCos(turns[i]);
            (turns[i], spare[i]) = (cos * scale, sin * scale);
        }
        Span<double> real = MemoryMarshal.Cast<Vector<double>, double>(turns),
            imaginary = MemoryMarshal.Cast<Vector<double>, double>(spare);
        var (lanes, numberBytes) = (1 << LaneBits, layout.NumberBytes);
        for (var i = 0; i < real.Length; i++)
        {
            var at = i + (i & -lanes);
            Numbers.Write(entries, at, real[i], numberBytes);
            Numbers.Write(entries, at + lanes, imaginary[i], numberBytes);
        }
    }
}
