using System.Text;
using CvDvQuantum.Gates;

namespace CvDvQuantum.Tests.Gates;

/// <summary>Keeps the tables of docs/gates.md equal to the gate table. With CVDV_UPDATE_DOCS=1 it rewrites them.</summary>
public class GateReferenceTests
{
    private const string Start =
        "<!-- Generated from the gate table: CVDV_UPDATE_DOCS=1 dotnet test tests/CvDvQuantum.Tests --filter GateReference -->\n";
    private const string End = "<!-- End of the generated part. -->\n";

    [Fact]
    public void TheReferenceListsEveryGate()
    {
        var path = Repository.PathOf("docs", "gates.md");
        var page = File.ReadAllText(path).ReplaceLineEndings("\n");
        var expected = page[..(page.IndexOf(Start, StringComparison.Ordinal) + Start.Length)] + Tables() + page[page.IndexOf(
            End, StringComparison.Ordinal)..];
        if (Environment.GetEnvironmentVariable("CVDV_UPDATE_DOCS") == "1")
            File.WriteAllText(path, page = expected);
        Assert.Equal(expected, page);
    }

    private static string Tables()
    {
        var text = new StringBuilder();
        foreach (var (title, gates) in GateTable.Families)
        {
            text.Append("\n## ").Append(title).Append("\n\n| In a file | Definition | In C# |\n|---|---|---|\n");
            foreach (var gate in gates)
            {
                var definition = gate.Definition.Replace("|", "\\|", StringComparison.Ordinal)
                    .Replace("*", "\\*", StringComparison.Ordinal);
                text.AppendJoin(" | ", $"| `{gate.Signature}`", definition, gate.Method is null ? "|\n" : $"`{gate.Method}` |\n");
            }
        }
        return text.Append('\n').ToString();
    }
}
