using SkiaSharp;

namespace CvDvQuantum.Plots;

/// <summary>The font for labels. Skia draws nothing, and says nothing, where a font or a glyph is missing.</summary>
/// <param name="Name">The family.</param>
/// <param name="Warning">What will be missing from the labels, or null.</param>
internal sealed record LabelFont(string Name, string? Warning)
{
    private const string Letters = "Wq019", Symbols = "αετπθΓ⁻⁰⁹−";
    private const string Remedy = "Install one such as DejaVu Sans (fonts-dejavu-core on Debian and Ubuntu).";
    private static readonly string[] Preferred = ["DejaVu Sans", "Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial"];

    public static LabelFont Installed { get; } = Choose([.. SKFontManager.Default.FontFamilies]);

    public static LabelFont Choose(IReadOnlyList<string> families)
    {
        if (Having(Letters + Symbols, families) is { } complete)
            return new(complete, null);
        return Having(Letters, families) is { } plain
            ? new(plain, $"no installed font has Greek letters and superscripts, so some labels are incomplete. {Remedy}")
            : new(Preferred[0], $"no font was found, so the picture has no labels. {Remedy}");
    }

    /// <summary>A family that has every letter of the text, or null.</summary>
    public static string? Having(string text, IReadOnlyList<string> families) => Preferred.Intersect(families).Concat(families)
        .FirstOrDefault(family => Has(family, text));

    public static bool Has(string family, string text) => SKTypeface.FromFamilyName(family)?.ContainsGlyphs(text) == true;
}
