using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Writes a phase layer as a product of at most three tables. Terms that are linear in the tile's coordinates go into a
/// low and a high table of about the square root of the size, which are cheap enough to compute for every tile. The
/// rest go into one whole table, which for degree 2 is the same for every tile. Where that table would be nearly as large
/// as the state, the slots are cut in thirds, and a layer of degree 2 is a table for each two of the thirds.
/// </summary>
internal sealed class PhaseSplitter
{
    // A field with no more slots in the tile than this, such as a Z, simply indexes both tables.
    private const int NarrowBits = 3;

    // A table this small costs less than the second multiplication that splitting it would add.
    private const int SmallTableBits = 9;

    // A sine and a cosine cost as much as fifteen multiplications, and thirds add two for each amplitude.
    private const int FewestBitsForThirds = 11, MostRepeatBits = 3;

    private readonly TileLayout layout;
    private readonly List<TableTerm> whole = [], linear = [];

    private PhaseSplitter(TileLayout layout) => this.layout = layout;

    /// <summary>At least one table, so that the scale is applied.</summary>
    public static List<LayerPart> Split(DiagonalOperation diagonal, TileLayout layout, int stateBits)
    {
        var splitter = new PhaseSplitter(layout);
        for (var index = 0; index < diagonal.Terms.Length; index++)
            splitter.Classify(new TableTerm(index, Array.ConvertAll(diagonal.Terms[index].Fields, FieldPart.Whole)));
        var groups = (splitter.GroupInThirds(stateBits) ?? splitter.Group()).FindAll(group => group.Count > 0);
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

        var wideSlots = WideSlotsOf(linear);
        var lowSlots = FirstOf(wideSlots, (wideSlots.Count() + 1) / 2);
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

    private List<List<TableTerm>>? GroupInThirds(int stateBits)
    {
        var wholeBits = (SupportOf(whole) & layout.Slots).Count();
        if (wholeBits < FewestBitsForThirds || stateBits - wholeBits > MostRepeatBits)
            return null;
        List<TableTerm> terms = [.. whole, .. linear];
        var wide = WideSlotsOf(terms);
        if (!terms.TrueForAll(term => term.Parts.Count(IsWide) <= 2 && term.Parts.All(part => IsWide(part) || (part.Slots & wide) == 0)))
            return null;
        var first = FirstOf(wide, (wide.Count() + 2) / 3);
        var second = FirstOf(wide & ~first, (wide.Count() + 1) / 3);
        var third = wide & ~first & ~second;
        List<List<TableTerm>> groups = [[], [], []];
        foreach (var term in terms)
            Place(term);
        return groups;

        // A term that reaches into all three thirds is divided until its pieces do not.
        void Place(TableTerm term)
        {
            var group = (term.Support & third) == 0 ? 0 : (term.Support & first) == 0 ? 1 : (term.Support & second) == 0 ? 2 : -1;
            if (group >= 0)
            {
                groups[group].Add(term);
                return;
            }
            var index = Array.FindIndex(term.Parts, part => (part.Slots & third) != 0 && (part.Slots & (first | second)) != 0);
            var (inside, outside) = index >= 0
                ? Divide(term, index, third)
                : Divide(term, Array.FindIndex(term.Parts, part => (part.Slots & first) != 0 && (part.Slots & second) != 0), first);
            Place(inside);
            Place(outside);
        }
    }

    // It would not make the whole table be computed more often, nor make it much larger.
    private bool IsSteady(TableTerm term, ulong support) =>
        (term.Support & ~support & ~layout.Slots) == 0 && (term.Support & ~support).Count() <= 1;

    private ulong WideSlotsOf(List<TableTerm> terms)
    {
        ulong wide = 0;
        foreach (var term in terms)
        {
            foreach (var part in term.Parts)
                wide |= IsWide(part) ? part.Slots & layout.Slots : 0;
        }
        return wide;
    }

    /// <summary>At least so many of the slots, with all that are in the lanes, so that few tables have an entry for each lane.</summary>
    private ulong FirstOf(ulong slots, int count)
    {
        var first = slots & layout.LaneSlots;
        foreach (var slot in layout.Places)
            first |= first.Count() < count ? slots & (1UL << slot) : 0;
        return first;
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
