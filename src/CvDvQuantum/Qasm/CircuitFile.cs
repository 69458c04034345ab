using CvDvQuantum.Files;

namespace CvDvQuantum;

/// <summary>Reads and writes circuit files: OpenQASM 3 with oscillators.</summary>
public static class CircuitFile
{
    /// <summary>Reads a file.</summary>
    public static HybridCircuit Load(string path, IReadOnlyDictionary<string, double>? inputs = null) => Parse(TextFile.Read(path), inputs, path);

    /// <summary>Reads the text of a file.</summary>
    public static HybridCircuit Parse(string text, IReadOnlyDictionary<string, double>? inputs = null, string fileName = "circuit.qasm") =>
        throw new CircuitException("circuit files cannot be read yet.");
}
