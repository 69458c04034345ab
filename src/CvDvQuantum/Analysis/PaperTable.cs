using System.Globalization;

namespace CvDvQuantum.Analysis;

/// <summary>The data of one table or figure.</summary>
/// <param name="Name">The name of its file, without the extension.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">Each cell is a string, a number, or null where there is no value.</param>
public sealed record PaperTable(string Name, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<object?>> Rows)
{
    /// <summary>Comma-separated text with a row of headings, and seven significant digits for numbers that are not whole.</summary>
    public string ToCsv() => string.Concat(Rows.Prepend(Columns).Select(row => string.Join(',', row.Select(Cell)) + "\n"));

    /// <summary>A column's numbers, with NaN for an empty cell.</summary>
    internal double[] Numbers(string column) =>
        [.. Rows.Select(row => Convert.ToDouble(row[Place(column)] ?? double.NaN, CultureInfo.InvariantCulture))];

    /// <summary>The rows with each value of a column, in order of first appearance.</summary>
    internal IEnumerable<(object? Key, PaperTable Part)> SplitBy(string column) =>
        Rows.GroupBy(row => row[Place(column)]).Select(group => (group.Key, this with { Rows = [.. group] }));

    private int Place(string column) => Columns.ToList().IndexOf(column);

    private static string? Cell(object? value) => value switch
    {
        string text when text.AsSpan().ContainsAny(",\"\n") => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        double number => number.ToString("G7", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
