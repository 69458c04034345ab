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

/// <summary>The product of the parts, times the turns of the layer's term at the index.</summary>
internal sealed record TableTerm(int Index, FieldPart[] Parts)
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

/// <summary>The terms of a phase layer that share a table.</summary>
/// <param name="Terms">The terms.</param>
/// <param name="Support">All their slots.</param>
/// <param name="IsScaled">This is the table that holds the layer's scale.</param>
internal sealed record LayerPart(TableTerm[] Terms, ulong Support, bool IsScaled);

/// <summary>Computes exp(2πi Σ terms) for each value of the tile's slots that the terms use.</summary>
internal sealed unsafe class PhaseTable
{
    private const int ChunkBits = 6, ChunkLength = 1 << ChunkBits;

    private readonly LayerPart layer;
    private readonly int[] chunkSlots;
    private readonly int length, lanes, numberBytes;

    // Within a chunk, each part of each term is a constant plus a pattern that is the same in every chunk.
    private readonly double[] patterns;

    /// <param name="layer">The terms.</param>
    /// <param name="indexSlots">The slot of each bit of an entry's number.</param>
    /// <param name="laneBits">A vector has 2^laneBits entries.</param>
    /// <param name="numberBytes">The size of a real number.</param>
    public PhaseTable(LayerPart layer, int[] indexSlots, int laneBits, int numberBytes)
    {
        var lowBits = Math.Min(indexSlots.Length, ChunkBits);
        (this.layer, chunkSlots, lanes, this.numberBytes) = (layer, indexSlots[lowBits..], 1 << laneBits, numberBytes);
        length = Math.Max(1 << lowBits, Vector<double>.Count);
        var parts = 0;
        foreach (var term in layer.Terms)
            parts += term.Parts.Length;
        var next = (patterns = new double[parts * length]).AsSpan();
        foreach (var term in layer.Terms)
        {
            foreach (var part in term.Parts)
            {
                FillPattern(part, indexSlots.AsSpan(0, lowBits), next[..length]);
                next = next[length..];
            }
        }
    }

    /// <summary>The entries that <see cref="Compute"/> may write.</summary>
    public static int EntriesFor(int indexBits) => 1 << Math.Max(indexBits, ChunkBits);

    /// <summary>Writes the real parts of a vector of entries, then their imaginary parts, and so on.</summary>
    /// <param name="table">Where they go.</param>
    /// <param name="diagonal">Gives the terms' coefficients and the scale.</param>
    /// <param name="outer">The slots outside the tile that are 1.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(byte* table, DiagonalOperation diagonal, ulong outer)
    {
        var both = MemoryMarshal.Cast<double, Vector<double>>(stackalloc double[2 * ChunkLength])[..(2 * length / Vector<double>.Count)];
        Span<Vector<double>> turns = both[..(both.Length / 2)], spare = both[(both.Length / 2)..];
        for (var chunk = 0; chunk < 1 << chunkSlots.Length; chunk++)
        {
            SumTerms(diagonal.Terms, outer | BitSet.Scatter(chunk, chunkSlots), turns, spare);
            Store(turns, spare, table + (2 * chunk * ChunkLength * numberBytes), layer.IsScaled ? diagonal.Scale : 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillPattern(FieldPart part, ReadOnlySpan<int> indexSlots, Span<double> pattern)
    {
        for (var bit = 0; bit < indexSlots.Length; bit++)
        {
            var weight = part.Field.Sum(part.Slots & (1UL << indexSlots[bit]));
            for (var i = 0; i < 1 << bit; i++)
                pattern[(1 << bit) + i] = pattern[i] + weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTerms(Monomial[] monomials, ulong setSlots, Span<Vector<double>> turns, Span<Vector<double>> product)
    {
        var patterns = MemoryMarshal.Cast<double, Vector<double>>(this.patterns.AsSpan());
        turns.Clear();
        foreach (var term in layer.Terms)
        {
            // All parts but the last are multiplied first. The product is exact, so their order does not matter.
            var others = term.Parts.Length - 1;
            for (var part = 0; part < others; part++, patterns = patterns[turns.Length..])
            {
                var constant = new Vector<double>(term.Parts[part].At(setSlots));
                for (var i = 0; i < product.Length; i++)
                    product[i] = part == 0 ? patterns[i] + constant : product[i] * (patterns[i] + constant);
            }
            var coefficient = new Vector<double>(monomials[term.Index].Turns);
            var last = new Vector<double>(term.Parts[others].At(setSlots));
            for (var i = 0; i < turns.Length; i++)
            {
                // The fused multiply-add recovers what rounding took from an angle of many turns.
                var factor = others == 0 ? patterns[i] + last : product[i] * (patterns[i] + last);
                var angle = coefficient * factor;
                turns[i] += angle - Vector.Round(angle) + Vector.FusedMultiplyAdd(coefficient, factor, -angle);
            }
            patterns = patterns[turns.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Span<Vector<double>> turns, Span<Vector<double>> spare, byte* entries, double scale)
    {
        for (var i = 0; i < turns.Length; i++)
        {
            var (sin, cos) = Turns.SinCos(turns[i]);
            (turns[i], spare[i]) = (cos * scale, sin * scale);
        }
        if (numberBytes == sizeof(double) && lanes >= Vector<double>.Count)
        {
            for (var i = 0; i < turns.Length; i++)
            {
                var at = (double*)entries + (i * Vector<double>.Count) + ((i * Vector<double>.Count) & -lanes);
                turns[i].Store(at);
                spare[i].Store(at + lanes);
            }
            return;
        }
        Span<double> real = MemoryMarshal.Cast<Vector<double>, double>(turns),
            imaginary = MemoryMarshal.Cast<Vector<double>, double>(spare);
        for (var i = 0; i < real.Length; i++)
        {
            var at = i + (i & -lanes);
            Numbers.Write(entries, at, real[i], numberBytes);
            Numbers.Write(entries, at + lanes, imaginary[i], numberBytes);
        }
    }
}
