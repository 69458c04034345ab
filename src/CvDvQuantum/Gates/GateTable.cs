namespace CvDvQuantum.Gates;

/// <summary>Every gate and noise channel.</summary>
internal static class GateTable
{
    public static IReadOnlyList<GateDefinition> All { get; } = [];

    public static GateDefinition? Find(string name) => All.FirstOrDefault(gate => gate.Name == name);
}
