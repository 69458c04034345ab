using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler;

/// <summary>Collects the steps of one gate.</summary>
internal sealed class LayerBuilder
{
    public List<Step> Steps { get; } = [];
}
