using CvDvQuantum.Engines;
using CvDvQuantum.Grids;
using CvDvQuantum.Running;
using CvDvQuantum.Sizing;
using static System.FormattableString;

namespace CvDvQuantum.Methods.Grids;

/// <summary>Works out what a run would hold, so that it can be refused before any work.</summary>
internal static class MemoryNeed
{
    public static double OfState(Engine engine, GridProgram program, RunSettings options) =>
        (options.Precision == Precision.Full ? 16 : 8) * Amplitudes(engine, program, options);

    public static double Amplitudes(Engine engine, GridProgram program, RunSettings options)
    {
        var whole = Math.Pow(2, program.TotalQubits);
        if (!engine.KeepsWiresApart || options.TimedRepeats > 0 || whole < 1 << 20)
            return whole;

        var groups = WireGroups.Met(program);
        return Enumerable.Range(0, program.Wires.Count).GroupBy(wire => groups[wire])
            .Sum(group => Math.Pow(2, group.Sum(wire => (double)program.Wires[wire].Qubits)));
    }

    public static bool Fits(Engine engine, GridProgram program, RunSettings options) =>
        OfState(engine, program, options) <= engine.CapacityBytes && program.Wires.All(wire => wire.Qubits <= 30);

    public static void Require(Engine engine, GridProgram program, RunSettings options)
    {
        if (Fits(engine, program, options))
            return;
        var modes = program.Wires.Where(wire => wire.IsMode).ToList();
        var sizes = string.Join(", ", modes.Take(6).Select(wire => $"{wire.Name}: {wire.Qubits}")) + (modes.Count > 6 ? ", …" : "");
        var need = OfState(engine, program, options);
        throw new CircuitException(need <= engine.CapacityBytes
            ? $"a simulated mode takes at most 30 qubits, but got {sizes}. Use fewer."
            : $"the state has {program.TotalQubits} qubits{(modes.Count > 0 ? $" ({sizes})" : "")} and needs {Describe(need)} of memory, "
                + $"but the {engine.Name} back end has {Describe(engine.CapacityBytes)}. "
                + "Use fewer qubits a mode, a larger ε, single precision or more MPI ranks, or count its cost with cvdv estimate.");
    }

    public static string Describe(double bytes) => bytes switch
    {
        < 1 << 30 => Invariant($"{bytes / (1 << 20):0.#} MiB"),
        < 1L << 40 => Invariant($"{bytes / (1 << 30):0.#} GiB"),
        < 1L << 60 => Invariant($"{bytes / (1L << 40):0.#} TiB"),
        _ => "over a million TiB",
    };
}
