namespace CvDvQuantum.Qasm;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    private const int LongestName = 64;

    /// <summary>Gives " Did you mean x?", or <paramref name="otherwise"/> if no known name is close.</summary>
    public static string Suggest(string name, IEnumerable<string> known, string otherwise = "")
    {
        var (best, leastDistance) = ((string?)null, Math.Min(3, (name.Length + 1) / 3) + 0.75);
        foreach (var candidate in known)
        {
            if (name.Length > LongestName || candidate.Length > LongestName || candidate == name)
                continue;
            var (typed, meant) = (name.ToLowerInvariant(), candidate.ToLowerInvariant());
            double distance = EditDistance(typed, meant);
            // A name spelt out in full, as cv_squeeze for cv_sq, or one that lacks its prefix.
            if (meant.Length > 3 && typed.StartsWith(meant, StringComparison.Ordinal))
                distance = Math.Min(distance, 1 + (1.0 / meant.Length));
            if (meant == $"cv_{typed}" || meant == $"prepare_{typed}")
                distance = 0.5;
            if (distance < leastDistance)
                (best, leastDistance) = (candidate, distance);
        }
        return best is null ? otherwise : $" Did you mean {best}?";
    }

    /// <summary>Counts insertions, deletions, changes and exchanges of neighbours.</summary>
    private static int EditDistance(string left, string right)
    {
        var table = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                table[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(1 + Math.Min(table[i - 1, j], table[i, j - 1]), table[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
            }
        }
        return table[left.Length, right.Length];
    }
}
