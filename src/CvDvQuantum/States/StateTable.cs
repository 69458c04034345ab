namespace CvDvQuantum.States;

/// <summary>A <c>prepare_</c> statement of circuit files.</summary>
/// <param name="Name">Its name in files.</param>
/// <param name="Parameters">The names of its parameters.</param>
/// <param name="Definition">The state.</param>
/// <param name="Create">Makes the state, or throws a <see cref="CircuitException"/> that says what is wrong.</param>
internal sealed record StateDefinition(string Name, string[] Parameters, string Definition, Func<double[], InitialState> Create)
{
    /// <summary>The number of parameters varies: <see cref="Parameters"/> only describes them, and <see cref="Create"/> decides.</summary>
    public bool HasAnyParameters { get; init; }
}

/// <summary>The states that a circuit file can prepare.</summary>
internal static class StateTable
{
    public static IReadOnlyList<StateDefinition> All { get; } =
    [
        new("prepare_coherent", ["r", "φ"], "D(α)|0⟩, α = r e^(iφ)", p => InitialState.Coherent(Complex.FromPolarCoordinates(p[0], p[1]))),
    ];

    public static StateDefinition? Find(string name) => All.FirstOrDefault(state => state.Name == name);
}
