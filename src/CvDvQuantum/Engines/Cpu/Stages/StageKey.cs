using System.Runtime.InteropServices;
using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>Spells out all that a stage's sweeps depend on, and apart from that the numbers that only its tables depend on.</summary>
internal sealed class StageKey
{
    private const int MostSlots = 64;

    [ThreadStatic]
    private static StageKey? own;

    private readonly List<double> numbers = [];
    private char[] shape = new char[256];
    private int length;

    private enum Mark { Load, Layout, Store, Forward, Inverse, Tally, Gate, Diagonal }

    /// <summary>The calling thread's, which holds the last stage that it described.</summary>
    public static StageKey OfThread => own ??= new();

    public ReadOnlySpan<char> Shape => shape.AsSpan(0, length);

    public ReadOnlySpan<double> Numbers => CollectionsMarshal.AsSpan(numbers);

    public void Describe(in StageOutline outline, VectorKind vectors)
    {
        length = 0;
        numbers.Clear();
        Add(vectors.Bits + vectors.NumberBytes);
        if (outline.Layout is { } layout)
        {
            Add(Mark.Layout, layout.Lanes);
            Add(Mark.Layout, layout.Places);
            Add(outline.BitsLeft);
        }
        else
        {
            Add(Mark.Load, outline.Pass.Before);
            AddWord(outline.Pass.Tile);
        }
        AddWord(outline.LaneCandidates);
        Span<int> upcoming = stackalloc int[MostSlots];
        Add(Mark.Layout, upcoming[..outline.ListUpcoming(upcoming)]);
        Add(Mark.Store, outline.Pass.After);
        Add(outline.IsLast ? 1 : 0);
        foreach (var operation in outline.Operations)
            Add(operation);
    }

    private void Add(PassOperation operation)
    {
        switch (operation)
        {
            case TransformOperation transform:
                Add(transform.IsInverse ? Mark.Inverse : Mark.Forward, transform.Slots);
                break;
            case TallyOperation tally:
                Add(Mark.Tally, tally.Slots);
                break;
            case GateOperation gate:
                Add(Mark.Gate, [gate.Slot, (int)GateMove.KindOf(gate.Matrix)]);
                AddWord(gate.Controls.Mask);
                AddWord(gate.Controls.Values);
                var (a, b, c, d) = gate.Matrix;
                numbers.AddRange([a.Real, a.Imaginary, b.Real, b.Imaginary, c.Real, c.Imaginary, d.Real, d.Imaginary]);
                break;
            case DiagonalOperation diagonal:
                Add(Mark.Diagonal, []);
                AddWord((ulong)diagonal.Terms.Length);
                numbers.Add(diagonal.Scale);
                foreach (var term in diagonal.Terms)
                    Add(term);
                break;
            default: throw new System.Diagnostics.UnreachableException($"A pass cannot hold a {operation.GetType().Name}.");
        }
    }

    private void Add(Monomial term)
    {
        numbers.Add(term.Turns);
        AddWord((ulong)term.Fields.Length);
        foreach (var field in term.Fields)
        {
            Add(Mark.Diagonal, field.Slots);
            AddWord(BitConverter.DoubleToUInt64Bits(field.Offset));
            AddWord(BitConverter.DoubleToUInt64Bits(field.Step));
        }
    }

    private void Add(Mark mark, ReadOnlySpan<int> slots)
    {
        var room = Take(slots.Length + 1);
        room[0] = (char)((slots.Length << 8) | (int)mark);
        for (var i = 0; i < slots.Length; i++)
            room[i + 1] = (char)slots[i];
    }

    private void Add(int small) => Take(1)[0] = (char)small;

    private void AddWord(ulong word) => MemoryMarshal.Write(MemoryMarshal.AsBytes(Take(sizeof(ulong) / sizeof(char))), word);

    private Span<char> Take(int count)
    {
        if (length + count > shape.Length)
            Array.Resize(ref shape, 2 * (length + count));
        length += count;
        return shape.AsSpan(length - count, count);
    }
}
