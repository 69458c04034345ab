using CvDvQuantum.Grids;
using CvDvQuantum.States;

namespace CvDvQuantum;

/// <summary>A pure state of a circuit's wires on their grids.</summary>
public sealed partial class QuantumState : IDisposable
{
    private readonly IDisposable? owner;

    /// <param name="wires">The user's wires with their sizes, without ancillas.</param>
    /// <param name="read">Reads any range of amplitudes, in C order and the position basis. One thread calls it at a time.</param>
    /// <param name="owner">What holds the amplitudes.</param>
    internal QuantumState(IReadOnlyList<GridWire> wires, Sampler read, IDisposable? owner = null) => (Wires, Read, this.owner) = (wires, read, owner);

    internal IReadOnlyList<GridWire> Wires { get; }

    internal Sampler Read { get; }

    /// <summary>Frees the amplitudes.</summary>
    public void Dispose() => owner?.Dispose();
}
