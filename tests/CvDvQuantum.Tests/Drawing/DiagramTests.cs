using System.Xml.Linq;

namespace CvDvQuantum.Tests.Drawing;

public class DiagramTests
{
    [Fact]
    public void ControlsCrossingsAndConditionsAreDrawnInOrderOfTime()
    {
        var circuit = new HybridCircuit();
        var (q, a, b) = (circuit.AddQubit("q"), circuit.AddMode("a"), circuit.AddMode("b"));
        circuit.H(q).ConditionalDisplace(q, b, 2).BeamSplitter(b, a, Math.PI / 2);
        var bit = circuit.Measure(q, "r");
        circuit.If(bit, () => circuit.Parity(a));

        Assert.Equal(
            """
            q ─[h]───────●────────[measure → r]──────────────
                         │
            a ═══════════╪═════════════[#2]══════[cv_parity]═
                         │              │             │
            b ═════[cv_cd(2, 0)]═[cv_bs(π/2, 0)]══════╪══════
                                                      │
              ┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄[if r]┄┄┄

            """,
            circuit.Draw());
    }

    [Fact]
    public void ALongCircuitWrapsAndSaysWhatItLeavesOut()
    {
        var circuit = new HybridCircuit();
        var q = circuit.AddQubit();
        for (var i = 0; i < 2005; i++)
            circuit.X(q);
        var text = circuit.Draw(60);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 60));
        Assert.Equal(2000, text.Count(letter => letter == 'x'));
        Assert.EndsWith("and 5 more statements\n", text);
        Assert.Contains("and 5 more statements", XElement.Parse(circuit.DrawSvg()).Value);
    }

    [Fact]
    public void AReadingInABranchIsNotShownAsACopy() =>
        Assert.DoesNotContain("b = b", CircuitFile.Parse("qubit q; bit b = measure q; if (b) b = measure q;").Draw());

    [Fact]
    public void NamesStayText()
    {
        var circuit = new HybridCircuit();
        circuit.AddMode("<script>&\"\u001b\n");
        Assert.StartsWith("<script>&\"?? ", circuit.Draw());
        Assert.Equal("<script>&\"??", XElement.Parse(circuit.DrawSvg()).Value);
    }

    [Fact]
    public void EveryConformanceCircuitAndTheEmptyOneCanBeDrawn()
    {
        var files = Directory.GetFiles(Repository.PathOf("tests", "conformance"), "*.qasm", SearchOption.AllDirectories);
        foreach (var circuit in files.Where(path => !path.Contains("refuse"))
            .Select(path => CircuitFile.Load(path)).Append(new HybridCircuit()))
        {
            Assert.All(circuit.Wires, wire => Assert.Contains(wire.Name, circuit.Draw(20)));
            Assert.Equal("svg", XElement.Parse(circuit.DrawSvg()).Name.LocalName);
        }
    }
}
