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
        var (least, most) = (shots.Values.Min(), shots.Values.Max());
        var (first, step) = isWhole ? WholeBins(least, most) : RealBins(shots.Values, least, most);
        var heights = new double[Math.Max(2, (int)Math.Round((most - first) / step) + 1)];
        foreach (var value in shots.Values)
            heights[(int)Math.Round((value - first) / step)] += 1 / (count * (isWhole ? 1 : step));
        var figure = new Figure(title, name, isWhole ? "fraction of shots" : "probability density");
        figure.Plot.Bars(first, step, heights, isWhole);
        return figure;
    }

    private static (double First, double Step) WholeBins(double least, double most)
    {
        least = least is > 0 and < 20 ? 0 : least;
        var step = Math.Ceiling((most - least + 1) / MaxWholeBars);
        return (least + ((step - 1) / 2), step);
    }

    // Homodyne readings lie on a grid. Bins that held unequal numbers of its points would show fringes that are not there.
    private static (double First, double Step) RealBins(IReadOnlyList<double> values, double least, double most)
    {
        if (least == most)
            return (least, 1);
        double[] distinct = [.. values.Distinct().Order()];
        var gap = distinct.Zip(distinct.Skip(1), (low, high) => high - low).Min();
        var wanted = (most - least) / Math.Clamp(Math.Sqrt(values.Count), 10, 120);
        var points = Math.Ceiling(wanted / gap);
        return points > 1e6 ? (least + (wanted / 2), wanted * (1 + 1e-9)) : (least + ((points - 1) * gap / 2), points * gap);
    }

    private static PhaseSpaceMap Plane(ShotValues shots)
    {
        var reach = Math.Ceiling(shots.Values.Concat(shots.Imaginary).Max(Math.Abs) + 0.5);
        var bins = (2 * (int)Math.Clamp(Math.Pow(shots.Values.Count, 0.3), 8, 50)) + 1;
        var (step, density) = (2 * reach / (bins - 1), new double[bins, bins]);
        foreach (var (x, y) in shots.Values.Zip(shots.Imaginary))
            density[(int)Math.Round((x + reach) / step), (int)Math.Round((y + reach) / step)] += 1 / (shots.Values.Count * step * step);
        var (across, up) = PhaseSpaceWindow.Square(reach, bins).Axes();
        return new PhaseSpaceMap(across, up, density);
    }
}
