using System.Collections.Concurrent;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>An engine's compiled stages. On a small state, compiling one takes longer than running it.</summary>
/// <param name="fusesAfter">See <see cref="CpuEngine.FusesAfter"/>.</param>
internal sealed class StageCache(long fusesAfter)
{
    // About 40 MB. A circuit with more forms than this seldom repeats one.
    private const int MostStages = 4096;

    private readonly ConcurrentDictionary<string, Stage> stages = new();
    private int added;

    /// <summary>The tables of those stages that recur with the same numbers.</summary>
    public TableCache Tables { get; } = new();

    /// <summary>The stage for one run on so many amplitudes. The key is left describing it.</summary>
    public Stage Find(in StageOutline outline, VectorKind vectors, long amplitudes, StageKey key)
    {
        key.Describe(outline, vectors);
        var byShape = stages.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!byShape.TryGetValue(key.Shape, out var stage))
        {
            if (Interlocked.Increment(ref added) % MostStages == 0)
                stages.Clear();
            byShape[key.Shape] = stage = new Stage(outline, vectors, fusesAfter);
        }
        if (stage.IsOutgrownAfter(amplitudes, fusesAfter))
            byShape[key.Shape] = stage = new Stage(outline, vectors, fusesAfter);
        return stage;
    }
}
