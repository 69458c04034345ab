using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Factors;

/// <summary>Reads amplitudes of a tensor product without ever holding the product.</summary>
/// <param name="scale">A factor of every amplitude.</param>
internal sealed class ProductReader(Complex scale)
{
    private const int MaxPieceBits = 18;

    private readonly List<(AmplitudeStore Store, int[] Positions, int[] Bits, ulong Flips)> parts = [];
    private Complex[] buffer = [];

    /// <summary>Adds a factor whose address bit bits[r] is bit positions[r] of the product's index. The positions rise.</summary>
    public void Add(AmplitudeStore store, int[] positions, int[] bits, ulong flips) => parts.Add((store, positions, bits, flips));

    public void Read(long start, Span<Complex> amplitudes)
    {
        // An aligned piece of the product needs one unbroken range of each factor.
        while (amplitudes.Length > 0)
        {
            var pieceBits =
                Math.Min(Math.Min(MaxPieceBits, BitOperations.TrailingZeroCount(start)), BitOperations.Log2((uint)amplitudes.Length));
            var piece = amplitudes[..(1 << pieceBits)];
            piece.Fill(scale);
            if (buffer.Length < piece.Length)
                buffer = new Complex[piece.Length];
            foreach (var (store, positions, bits, flips) in parts)
            {
                var own = (int)(BitSet.Of(positions) & BitSet.Below(pieceBits));
                var values = buffer.AsSpan(0, 1 << BitOperations.PopCount((uint)own));
                store.Read(bits, flips, BitSet.Gather((ulong)start, positions), values);
                Multiply(piece, values, own);
            }
            start += piece.Length;
            amplitudes = amplitudes[piece.Length..];
        }
    }

    private static void Multiply(Span<Complex> piece, ReadOnlySpan<Complex> values, int own)
    {
        // (x − mask) & mask steps through the subsets of a mask in order.
        var others = (piece.Length - 1) & ~own;
        for (int value = 0, index = 0; value < values.Length; value++, index = (index - own) & own)
        {
            var other = 0;
            do
                piece[index | other] *= values[value];
            while ((other = (other - others) & others) != 0);
        }
    }
}
