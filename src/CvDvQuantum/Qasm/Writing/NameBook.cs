using System.Globalization;
using CvDvQuantum.Qasm.Syntax;

namespace CvDvQuantum.Qasm.Writing;

/// <summary>Spells a circuit's names as distinct names of a file.</summary>
internal sealed class NameBook
{
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> suffixes = [];

    /// <summary>
    /// Splits items into runs: those that are alike and named r[0], r[1], … are the register r, and any other stands alone.
    /// </summary>
    public static IEnumerable<(string Name, int First, int? Size)> Registers<T>(
        IReadOnlyList<T> items, Func<T, string> nameOf, Func<T, T, bool> alike)
    {
        var names = items.Select(nameOf).ToHashSet();
        for (var first = 0; first < items.Count;)
        {
            var name = nameOf(items[first]);
            if (name is not [_, .., '[', '0', ']'] || names.Contains(name[..^3]))
            {
                yield return (name, first++, null);
                continue;
            }
            var size = 1;
            while (first + size < items.Count && alike(items[first], items[first + size])
                && nameOf(items[first + size]) == Element(name[..^3], size))
                size++;
            yield return (name[..^3], first, size);
            first += size;
        }
    }

    public static string Element(string register, int index) => string.Create(CultureInfo.InvariantCulture, $"{register}[{index}]");

    /// <summary>The name, in backticks if it is not a plain word, and with a number after it if it is taken.</summary>
    public string Claim(string name)
    {
        var free = name;
        while (!taken.Add(free))
            free = $"{name}_{suffixes[name] = suffixes.GetValueOrDefault(name, 1) + 1}";
        var isWord = free.Length is > 0 and <= 100 && Lexer.StartsName(free[0]) && free.All(Lexer.ContinuesName)
            && !Keywords.All.Contains(free);
        // At the start of a statement, pow would be read as the modifier.
        return isWord && free != "pow" ? free : $"`{string.Concat(free.Select(Escape))}`";
    }

    private static string Escape(char c) => c switch { '`' or '\\' => $"\\{c}", '\n' => "\\n", '\r' => "\\r", _ => c.ToString() };
}
