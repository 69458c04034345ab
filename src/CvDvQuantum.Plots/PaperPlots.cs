using CvDvQuantum.Analysis;
using ScottPlot;

namespace CvDvQuantum.Plots;

/// <summary>The figures of arXiv:2603.09233, drawn from <see cref="PaperData"/>.</summary>
public static class PaperPlots
{
    /// <summary>The figure of a table, or null if the table is not a figure's data.</summary>
    public static Figure? Plot(this PaperTable table) => table.Name switch
    {
        "qft-error" => Errors(table, "QFT error: measured (solid) and the fit (dashed)"),
        "gate-error-displacement" => Errors(table, "Error of the displacement D(2)"),
        "gate-error-rotation" => Errors(table, "Error of the rotation R(π/4)"),
        "gate-error-squeezing" => Errors(table, "Error of the squeezing S(1)"),
        "gate-error-beam-splitter" => Errors(table, "Error of the beam splitter BS(π/2)"),
        "fock-comparison" => Comparison(table),
        "advantage" => Advantage(table),
        _ => null,
    };

    private static Figure Errors(PaperTable table, string title)
    {
        var figure = new Figure(title, "Fock level k", "error ε");
        foreach (var (series, (qubits, part)) in table.SplitBy("qubits").Index())
        {
            figure.Plot.Curve(part.Numbers("level"), Logs(part, "error"), series, $"n = {qubits}");
            if (table.Columns.Contains("error_fit"))
                figure.Plot.Curve(part.Numbers("level"), Logs(part, "error_fit"), series, isDashed: true);
        }

        // The curves fill the plotting area, so the legend goes under it.
        figure.Plot.ShowLegend(Edge.Bottom).Padding = new(0, 0, 4, 4);
        figure.Plot.Legend.Orientation = Orientation.Horizontal;
        return WithErrorAxes(figure, table.Numbers("level").Max());
    }

    private static Figure Comparison(PaperTable table)
    {
        var figure = new Figure("D(2) in the position and Fock encodings", "Fock-level cutoff Γ", "error ε");
        var curves =
            table.SplitBy("encoding").SelectMany(encoding => encoding.Part.SplitBy("qubits").Select(curve => (encoding.Key, curve)));
        foreach (var (series, (encoding, (qubits, part))) in curves.Index())
        {
            var (isFock, cnots) = (encoding is "fock", part.Numbers("cnots")[0]);
            var legend = isFock ? $"Fock, n = {qubits}: {cnots} CNOTs, quoted" : $"position, n = {qubits}: {cnots} CNOTs";
            figure.Plot.Curve(part.Numbers("cutoff"), Logs(part, "error"), series, legend, isFock);
        }
        figure.Plot.ShowLegend(Alignment.LowerRight);
        return WithErrorAxes(figure, 1.2 * table.Numbers("cutoff").Max());
    }

    private static Figure Advantage(PaperTable table)
    {
        var figure = new Figure("Qubit or hybrid advantage at ε = 10⁻⁴", "τ of a CNOT (gate time / T2)", "τ of a conditional displacement");
        var plot = figure.Plot;
        var sizes = table.SplitBy("qubits").ToList();
        void Region(PaperTable boundary, double edge, Color colour, string label, double x, double y)
        {
            var (across, up) = (Logs(boundary, "tau_qubit"), Logs(boundary, "tau_hybrid"));
            var area = plot.Add.Polygon([new(across[0], up[0]), new(across[^1], up[^1]), new(across[^1], edge), new(across[0], edge)]);
            (area.FillColor, area.LineWidth) = (colour.WithAlpha(0.13), 0);
            var text = plot.Add.Text(label, x, y);
            (text.LabelFontName, text.LabelFontSize, text.LabelFontColor, text.LabelAlignment) =
                (figure.Font.Name, 17, colour, Alignment.MiddleCenter);
        }
        Region(sizes[^1].Part, 0, Style.Series[0], "qubit advantage", -4.5, -0.8);
        Region(sizes[0].Part, -4, Style.Series[1], "hybrid advantage", -4.3, -3.4);
        foreach (var (series, (qubits, part)) in sizes.Index())
            plot.Curve(Logs(part, "tau_qubit"), Logs(part, "tau_hybrid"), series, $"n = {qubits}, Γ = {part.Numbers("level_measured")[0]}");
        plot.Axes.Bottom.Decades(-5, -3);
        plot.Axes.Left.Decades(-4, 0);
        plot.ShowLegend(Alignment.LowerRight);
        return figure;
    }

    private static Figure WithErrorAxes(Figure figure, double lastLevel)
    {
        figure.Plot.Axes.SetLimitsX(0, lastLevel);
        figure.Plot.Axes.Left.Decades(-16, 1, step: 2);
        return figure;
    }

    private static double[] Logs(PaperTable table, string column) =>
        Array.ConvertAll(table.Numbers(column), value => Math.Log10(Math.Max(value, 1e-20)));
}
