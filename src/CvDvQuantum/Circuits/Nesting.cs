namespace CvDvQuantum.Circuits;

internal static class Nesting
{
    /// <summary>Each item and then those inside it, at a cost for each that does not grow with its depth.</summary>
    public static IEnumerable<T> Walk<T>(IEnumerable<T> items, Func<T, IEnumerable<T>?> inside)
    {
        var open = new Stack<IEnumerator<T>>();
        open.Push(items.GetEnumerator());
        while (open.TryPeek(out var level))
        {
            if (!level.MoveNext())
            {
                open.Pop().Dispose();
                continue;
            }
            yield return level.Current;
            if (inside(level.Current) is { } inner)
                open.Push(inner.GetEnumerator());
        }
    }
}
