namespace CvDvQuantum.Plots;

/// <summary>Pictures of readings.</summary>
public static class ShotPlots
{
    private const int MaxWholeBars = 512;

    /// <summary>A histogram of a reading over the shots. A complex reading gives a map of its plane.</summary>
    public static Figure PlotShots(this RunResult result, Reading reading) => result.PlotShots(reading.Name);

    /// <summary>The same for a reading given by name, such as the <c>result</c> of a Q# program.</summary>
    public static Figure PlotShots(this RunResult result, string name)
    {
        if (!result.Shots.TryGetValue(name, out var shots) || shots.Values.Count == 0)
            throw new CircuitException($"this result has no shots of {name}. Its readings are [{string.Join(", ", result.Shots.Keys)}].");
        if (!shots.Values.Concat(shots.Imaginary).All(double.IsFinite))
            throw new CircuitException($"{name} is not finite in every shot, so it has no histogram. Check how it is computed.");
        var count = shots.Values.Count;
        var title = count == 1 ? $"1 shot of {name}" : $"{count} shots of {name}";
        if (shots.Kind == ReadingKind.Complex)
            return StatePlots.Map(Plane(shots), title, "probability density", $"Re {name}", $"Im {name}");

        var isWhole = shots.Kind != ReadingKind.Real;
        var bins = isWhole ? WholeBins(shots.Values) : RealBins(shots.Values, Math.Clamp(Math.Sqrt(count), 10, 120));
        var heights = new double[bins.Count];
        foreach (var value in shots.Values)
            heights[bins.Of(value)] += 1 / (count * (isWhole ? 1 : bins.Step));
        var figure = new Figure(title, name, isWhole ? "fraction of shots" : "probability density");
        figure.Plot.Bars(bins.First, bins.Step, heights, isWhole);
        return figure;
    }

    private static Bins WholeBins(IReadOnlyList<double> values)
    {
        var (least, most) = (values.Min() is > 0 and < 20 ? 0 : values.Min(), values.Max());
        var step = Math.Ceiling((most - least + 1) / MaxWholeBars);
        return new(least + ((step - 1) / 2), step, most);
    }

    // Readings lie on a grid. Bins that held unequal numbers of its points would show fringes that are not there.
    private static Bins RealBins(IReadOnlyList<double> values, double count)
    {
        double[] distinct = [.. values.Distinct().Order()];
        var (least, most) = (distinct[0], distinct[^1]);
        var wanted = (most - least) / count;

        // Values that differ only by rounding are one point.
        var gap = distinct.Zip(distinct.Skip(1), (low, high) => high - low).Where(step => step > 1e-9 * wanted).DefaultIfEmpty(1).Min();
        var points = Math.Max(1, Math.Ceiling(wanted / gap));
        return new(least + ((points - 1) * gap / 2), points * gap, most);
    }

    private static PhaseSpaceMap Plane(ShotValues shots)
    {
        // One set of bins serves both axes, so that the map is square.
        var count = shots.Values.Count;
        var bins = RealBins([.. shots.Values, .. shots.Imaginary], Math.Clamp(2 * Math.Pow(count, 0.3), 12, 100));
        var density = new double[bins.Count, bins.Count];
        foreach (var (x, y) in shots.Values.Zip(shots.Imaginary))
            density[bins.Of(x), bins.Of(y)] += 1 / (count * bins.Step * bins.Step);
        double[] centres = [.. Enumerable.Range(0, bins.Count).Select(bin => bins.First + (bin * bins.Step))];
        return new PhaseSpaceMap(centres, centres, density);
    }

    /// <summary>Equal bins, from the one centred on <paramref name="First"/> to the one that holds <paramref name="Most"/>.</summary>
    private readonly record struct Bins(double First, double Step, double Most)
    {
        public int Count => Math.Max(2, Of(Most) + 1);

        public int Of(double value) => Math.Max(0, (int)Math.Round((value - First) / Step));
    }
}
