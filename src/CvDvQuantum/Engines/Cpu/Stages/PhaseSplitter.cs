using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Writes a phase layer as a product of at most three tables. Terms that are linear in the tile's coordinates go into a
/// low and a high table of about the square root of the size, which are cheap enough to compute for every tile. The
/// rest go into one whole table, which for degree 2 is the same for every tile.
/// </summary>
internal sealed class PhaseSplitter
{
    // A field with no more slots in the tile than this, such as a Z, simply indexes both tables.
    private const int NarrowBits = 3;

    // A table this small costs less than the second multiplication that splitting it would add.
    private const int SmallTableBits = 9;

    private readonly TileLayout layout;
    private readonly List<TableTerm> whole = [], linear = [];

    private PhaseSplitter(TileLayout layout) => this.layout = layout;

    /// <summary>At least one table, so that the scale is applied.</summary>
    public static List<LayerPart> Split(DiagonalOperation diagonal, TileLayout layout)
    {
        var splitter = new PhaseSplitter(layout);
        for (var index = 0; index < diagonal.Terms.Length; index++)
            splitter.Classify(new TableTerm(index, Array.ConvertAll(diagonal.Terms[index].Fields, FieldPart.Whole)));
        var groups = splitter.Group().FindAll(group => group.Count > 0);
        List<LayerPart> parts = [];
        foreach (var group in groups.Count > 0 ? groups : [[]])
            parts.Add(new LayerPart([.. group], SupportOf(group), IsScaled: parts.Count == 0));
        return parts;
    }

    private void Classify(TableTerm term)
    {
        var (wide, spilling) = (0, -1);
        for (var i = 0; i < term.Parts.Length; i++)
        {
            if (IsWide(term.Parts[i]))
                (wide, spilling) = (wide + 1, (term.Parts[i].Slots & ~layout.Slots) != 0 ? i : spilling);
        }
        if (wide == 2 && spilling >= 0)
        {
            var (inside, outside) = Divide(term, spilling, layout.Slots);
            Classify(inside);
            Classify(outside);
        }
        else
        {
            (wide >= 2 ? whole : linear).Add(term);
        }
    }

    private List<List<TableTerm>> Group()
    {
        if (whole.Count > 0)
        {
            var support = SupportOf(whole);
            whole.AddRange(linear.FindAll(term => IsSteady(term, support)));
            linear.RemoveAll(term => IsSteady(term, support));
        }
        if ((SupportOf(linear) & layout.Slots).Count() <= SmallTableBits)
            return [whole, linear];

        var lowSlots = ChooseLowSlots();
        List<TableTerm> low = [], high = [];
        foreach (var term in linear)
        {
            if (Array.FindIndex(term.Parts, IsWide) is >= 0 and var wide)
            {
                var (lowTerm, highTerm) = Divide(term, wide, lowSlots);
                low.Add(lowTerm);
                high.Add(highTerm);
            }
            else
            {
                ((term.Support & lowSlots) == 0 ? high : (term.Support & layout.Slots & ~lowSlots) == 0 ? low : whole).Add(term);
            }
        }
        return [low, high, whole];
    }

    // It would not make the whole table be computed more often, nor make it much larger.
    private bool IsSteady(TableTerm term, ulong support) =>
        (term.Support & ~support & ~layout.Slots) == 0 && (term.Support & ~support).Count() <= 1;

    /// <summary>Half the slots of the wide fields, lanes first so that only one table has an entry for each lane.</summary>
    private ulong ChooseLowSlots()
    {
        ulong wide = 0;
        foreach (var term in linear)
        {
            foreach (var part in term.Parts)
                wide |= IsWide(part) ? part.Slots & layout.Slots : 0;
        }
        var low = wide & layout.LaneSlots;
        foreach (var slot in layout.Places)
            low |= 2 * low.Count() < wide.Count() ? wide & (1UL << slot) : 0;
        return low;
    }

    private bool IsWide(FieldPart part) => (part.Slots & layout.Slots).Count() > NarrowBits;

    private static ulong SupportOf(List<TableTerm> terms)
    {
        ulong support = 0;
        foreach (var term in terms)
            support |= term.Support;
        return support;
    }

    /// <summary>Two terms that add up to the one, by dividing the slots of one of its parts.</summary>
    private static (TableTerm Inside, TableTerm Outside) Divide(TableTerm term, int index, ulong slots)
    {
        FieldPart[] inside = [.. term.Parts], outside = [.. term.Parts];
        inside[index] = inside[index] with { Slots = inside[index].Slots & slots, HasOffset = false };
        outside[index] = outside[index] with { Slots = outside[index].Slots & ~slots };
        return (term with { Parts = inside }, term with { Parts = outside });
    }
}
