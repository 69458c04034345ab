using CvDvQuantum.Files;
using CvDvQuantum.QSharp.Qdk;

namespace CvDvQuantum.QSharp.Emitter;

/// <summary>A program in Q#.</summary>
/// <param name="Source">The text of Main.qs.</param>
/// <param name="Layout">For each wire, the qubits that hold it at the end, least significant first.</param>
/// <param name="Qubits">The qubits that it allocates itself. The package may borrow a few more.</param>
internal sealed record EmittedProgram(string Source, IReadOnlyList<int[]> Layout, int Qubits)
{
    // A bit is held as exactly 0.0 or 1.0, so testing it for equality is no slip.
    private string Manifest => $$"""
        {
          "targetProfile": "{{QdkProgram.NameOf(Profile)}}",
          "lints": [{ "lint": "doubleEquality", "level": "allow" }],
          "dependencies": {
            "CvDv": { "path": "CvDv" }
          }
        }

        """;

    public QdkProfile Profile { get; init; } = QdkProfile.Unrestricted;

    /// <summary>What the outputs mean, for the profiles that return raw bits. Null for the others.</summary>
    public RawReadings? Raw { get; init; }

    /// <summary>A bound on the distance that the rotations which were left out add.</summary>
    public double DroppedRotationError { get; init; }

    public QdkProgram ToProgram() => QdkProgram.FromSource(Source) with { Profile = Profile };

    /// <summary>Writes a project with its own copy of our package.</summary>
    public void WriteProject(string folder) => AtomicFile.WriteDirectory(folder, new Dictionary<string, string>(
        Resources.PackageFiles.Select(file => KeyValuePair.Create($"{QdkProgram.PackageName}/{file.Name}", file.Text)))
    {
        ["qsharp.json"] = Manifest,
        [$"src/{QdkProgram.MainFile}"] = Source,
    });
}
