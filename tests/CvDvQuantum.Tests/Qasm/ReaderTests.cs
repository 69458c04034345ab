using static CvDvQuantum.Tests.Qasm.QasmText;

namespace CvDvQuantum.Tests.Qasm;

public class ReaderTests
{
    [Theory]
    [InlineData("1 + 2 * 3 - 4", 3)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("-2 ** 2", -4)]
    [InlineData("2 ** 3 ** 2", 512)]
    [InlineData("2 ** -1", 0.5)]
    [InlineData("2 * -3 + 1", -5)]
    [InlineData("8 / 4 / 2", 1)]
    [InlineData("1.0 / 2", 0.5)]
    [InlineData("int(7 / 2) + int(-7 / 2) * 10", -27)]
    [InlineData("7 % 4 + mod(9, 5)", 7)]
    [InlineData(".5 + 5e-1 + 1. + 1_000 + 1E+1", 1012)]
    [InlineData("0xFF + 0b101 + 0o17", 275)]
    [InlineData("τ − π", Math.PI)]
    [InlineData("log(euler) + log(ℇ)", 2)]
    [InlineData("sin(pi / 6) + cos(0) + tan(pi / 4)", 2.5)]
    [InlineData("arcsin(1) + arccos(0) + arctan(1) * 4", Math.Tau)]
    [InlineData("cosh(1) ** 2 - sinh(1) ** 2 + tanh(0)", 1)]
    [InlineData("floor(-1.5) + ceiling(1.2) * 10 + sqrt(4) * 100 + abs(-1000)", 1218)]
    [InlineData("1 < 2 && 2 <= 2 && !(3 > 4) || false", 1)]
    [InlineData("1 + 1 == 2", 1)]
    [InlineData("false && 1 / 0 == 1", 0)]
    [InlineData("(6 & 3) + (6 | 3) * 10 + int(6 ^ 3) * 100", 572)]
    [InlineData("1 << 4 >> 2", 4)]
    [InlineData("\"0110\"", 6)]
    [InlineData("~\"0110\"", 9)]
    [InlineData("\"0110\" << 2", 8)]
    [InlineData("rotl(\"1001\", 1) + 100 * rotr(\"1001\", 1) + popcount(\"1011\") * 10000", 31203)]
    [InlineData("uint[3](13) + 10 * int[3](5)", -25)]
    [InlineData("~uint[4](5) + 100 * (uint[4](9) << 1) + 1000 * popcount(uint[4](7)) + 10000 * rotl(uint[3](5), 1)", 33210)]
    [InlineData("angle(-pi)", Math.PI)]
    [InlineData("real((1 + 2im) * (3 - 1 im)) + imag((1 + 1im) / (1 - 1im))", 6)]
    [InlineData("abs(3 + 4im) + real(exp(1im * pi)) + imag(sqrt(-4 + 0im))", 6)]
    [InlineData("arg(-1 + 0im)", Math.PI)]
    [InlineData("arg(-1 - 1im)", -0.75 * Math.PI)]
    [InlineData("arg(0im) + sizeof(m)", 3)]
    public void EvaluatesExpressions(string expression, double expected) =>
        Assert.Equal(expected, Follow(Read($"cv_r({expression}) o;")).Parameters.Single(), 1e-12);

    [Theory]
    [InlineData("cv_cp q, m;", "cv_cp q[0], m[0]; cv_cp q[1], m[1]; cv_cp q[2], m[2];")]
    [InlineData("cv_cp a, m[1:];", "cv_cp a, m[1]; cv_cp a, m[2];")]
    [InlineData("x q[-1]; y q[{2, 0}]; z q[2:-2:0];", "x q[2]; y q[2]; y q[0]; z q[2]; z q[0];")]
    [InlineData("let r = q[1:2] ++ a; h r[2]; barrier r, o; barrier;", "h a;")]
    [InlineData("for int i in [0:2:3] x q[i]; for i in [1:0] y a; for uint i in [1:-1:0] z q[i];", "x q[0]; x q[2]; z q[1]; z q[0];")]
    [InlineData("for float r in {0.5, 2} { rx(r / 4) a; }", "rx(0.125) a; rx(0.5) a;")]
    [InlineData("array[float[64], 2] r = {3, 4}; r[0] += 2; for float x in r rx(x) a; u2(r) b;", "rx(5) a; rx(4) a; u2(5, 4) b;")]
    [InlineData("int n = 0; while (true) { n += 1; if (n == 1) continue; if (n > 2) break; x q[n]; }", "x q[2];")]
    [InlineData("const int n = 2; if (n == 1) x a; else if (n == 2) y a; else z a;", "y a;")]
    [InlineData("gphase(0.5) a, m; id a, o; gphase(1) ;", "gphase(0.5); gphase(1);")]
    [InlineData("x q[5 / 2]; int n = 3 / 2; y q[n];", "x q[2]; y q[1];")]
    [InlineData("const float tau = 2; float x = 3; { float x = 4; rx(x) a; } rx(x * tau) a; x a;", "rx(4) a; rx(6) a; x a;")]
    [InlineData("gate g(t) c, d { h c; cv_cd(t, 0) c, d; } inv @ g(1) a, o;", "inv @ cv_cd(1, 0) a, o; inv @ h a;")]
    [InlineData("gate g qubit c { s c; t c; } ctrl @ pow(-2) @ g b, a;",
        "ctrl @ inv @ t b, a; ctrl @ inv @ s b, a; ctrl @ inv @ t b, a; ctrl @ inv @ s b, a;")]
    [InlineData("negctrl(2) @ ctrl @ inv @ inv @ cv_f a, b, q[0], o;", "negctrl @ negctrl @ ctrl @ cv_f a, b, q[0], o;")]
    [InlineData("pow(0.5) @ cv_d(3, 1) o; pow(0) @ x a; ctrl @ gphase(1) a;", "cv_d(1.5, 1) o; ctrl @ gphase(1) a;")]
    [InlineData("gate cv_d(r, p) qumode x { } gate sx x { h x; } cv_d(1, 0) o; sx a;", "cv_d(1, 0) o; h a;")]
    [InlineData("def f(int n) -> int { if (n < 2) return 1; return n * f(n - 1); } rx(f(5)) a;", "rx(120) a;")]
    [InlineData("def f(qubit[2] r, qumode x, float t) { cv_cr(t) r, x; } f(q[1:2], o, 2);", "cv_cr(2) q[1], o; cv_cr(2) q[2], o;")]
    [InlineData("#pragma don't\n@note \"x\n/* h a;\n*/ prepare_fock(1) m[0:1]; ; reset a, o;",
        "prepare_fock(1) m[0]; prepare_fock(1) m[1]; reset a; reset o;")]
    [InlineData("creg c[2]; measure q[0:1] -> c; uint k = measure_n(o);",
        "bit[2] c; int k; c[0] = measure q[0]; c[1] = measure q[1]; k = measure_n o;")]
    [InlineData("def f(qubit x) -> bit { bit r = measure x; return r; } bit c = f(a); bit unread;", "bit c; c = measure a;")]
    [InlineData("float v = measure_homodyne(0.3) o; postselect v > 0;", "float v; v = measure_homodyne(0.3) o; postselect (0 < v);")]
    [InlineData("for i in [0:3] switch (i) { case 0, 2 { x a; } case 1 { continue; } default { z a; } }", "x a; x a; z a;")]
    [InlineData("def f(readonly array[float, #dim = 1] v) -> float { return v[-1] * sizeof(v, 0); } rx(f({1, 2, 4})) a;", "rx(12) a;")]
    [InlineData("int[4] n = 1; n[3] = 1; n[0:1] = \"10\"; rx(n) a;", "rx(-6) a;")]
    public void Unrolls(string fragment, string expected) => Assert.Equal(expected, Unroll(fragment));

    [Theory]
    [InlineData("bit c = measure a; float x = 2; if (c) x = 5; rx(x) b;", new[] { 0.0 }, new[] { 2.0 })]
    [InlineData("bit c = measure a; float x = 2; if (c) x = 5; rx(x) b;", new[] { 1.0 }, new[] { 5.0 })]
    [InlineData("bit c = measure a; float x = 2; if (c) { x = 5; } else { rx(x) b; x += 1; } rx(x) b;", new[] { 0.0 }, new[] { 2.0, 3 })]
    [InlineData("bit c = measure a; float x = 2; if (c) { x = 5; float y = x; x = 7; rx(y) b; }", new[] { 1.0 }, new[] { 5.0 })]
    [InlineData("bit c = measure a; float x = 2; if (c) x = 5; float y = x; if (c) x = 7; u2(x, y) b;", new[] { 1.0 }, new[] { 7.0, 5 })]
    [InlineData("bit c = measure a; float x = 1; if (c) { if (!c) x = 5; x *= 3; } rx(x) b;", new[] { 1.0 }, new[] { 3.0 })]
    [InlineData("float v = measure_x m[0]; float w = v; v = measure_x m[1]; u2(v, w) b;", new[] { 3.0, 4 }, new[] { 4.0, 3 })]
    [InlineData("bit[3] c = measure q; if (c == \"110\") rx(c) b; if (c[0]) rx(9) b;", new[] { 0.0, 1, 1 }, new[] { 6.0 })]
    [InlineData("bit[3] c = measure q; if (c[0]) { c = 1; c = rotl(c, 1); } rx(c) b;", new[] { 1.0, 1, 1 }, new[] { 2.0 })]
    [InlineData("complex z = measure_heterodyne o; if (real(z) > 0) { z = z + 0; z *= 1im; } u2(real(z), imag(z)) b;", new[] { 1.0, 2 },
        new[] { -2.0, 1 })]
    [InlineData("uint k = measure_n o; u3(k[1], k % 4, k / 2.0) b;", new[] { 7.0 }, new[] { 1.0, 3, 3.5 })]
    [InlineData("int n = 0; for i in [1:3] { bit c = measure a; if (c) n += i; } pow(n) @ rx(2) b;", new[] { 1.0, 0, 1 }, new[] { 8.0 })]
    [InlineData("switch (measure_n o) { case 0 { rx(1) b; } case 2, 3 { rx(2) b; } default { rx(3) b; } }", new[] { 3.0 }, new[] { 2.0 })]
    [InlineData("uint[3] k = 7; k[1] = measure a; k[2] = measure a; rx(k) b;", new[] { 0.0, 1 }, new[] { 5.0 })]
    [InlineData("for i in [1:4] { if (measure a) break; rx(i) b; } rx(9) b;", new[] { 0.0, 0, 1 }, new[] { 1.0, 2, 9 })]
    [InlineData("for i in [1:3] { if (measure a) continue; rx(i) b; }", new[] { 0.0, 1, 0 }, new[] { 1.0, 3 })]
    [InlineData("for i in [1:3] { if (measure a) continue; rx(i) b; break; } rx(9) b;", new[] { 1.0, 0 }, new[] { 2.0, 9 })]
    [InlineData("for i in [1:2] { for j in [1:2] { if (measure a) break; rx(j) b; } rx(10 * i) b; }", new[] { 1.0, 0, 0 },
        new[] { 10.0, 1, 2, 20 })]
    [InlineData("def f() -> int { if (measure a) return 5; rx(1) b; return 7; } rx(f()) b; rx(f()) b;", new[] { 1.0, 0 },
        new[] { 5.0, 1, 7 })]
    [InlineData("def f() -> int { for i in [1:3] { for j in [1:2] { if (measure a) return 10 * i + j; } } return 0; } rx(f()) b;",
        new[] { 0.0, 0, 1 }, new[] { 21.0 })]
    [InlineData("def f() { if (measure a) { rx(1) b; return; } rx(2) b; } for i in [1:2] { f(); rx(9) b; }", new[] { 1.0, 0 },
        new[] { 1.0, 9, 2, 9 })]
    public void FeedsReadingsForward(string fragment, double[] outcomes, double[] expected)
    {
        var circuit = Read(fragment);
        Assert.Equal(expected, Follow(circuit, outcomes).Parameters);
        var again = CircuitFile.Parse(CircuitFile.Write(circuit));
        Assert.Equal(expected, Follow(again, outcomes).Parameters);
        Assert.Equal(Follow(circuit, outcomes).Readings, Follow(again, outcomes).Readings);
    }

    [Fact]
    public void ReportsWhatWasReadAndEveryOutput()
    {
        var circuit = Read("""
            bit[3] c = "100"; c[0] = measure a;
            array[float, 2] v = measure_x m[0:1];
            float sum = v[0] + v[1];
            output float twice = 2 * sum;
            { uint local = measure_n o; }
            """);
        Assert.Equal(new() { ["c"] = 5, ["v[0]"] = 2, ["v[1]"] = 3, ["twice"] = 10 }, Follow(circuit, 1, 2, 3, 4).Readings);
    }

    [Fact]
    public void ARunningSumOfManyReadingsStaysSmall()
    {
        var circuit = Read("output int n = 0; for i in [1:5000] { bit c = measure a; n += c; }");
        Assert.Equal(5000, Follow(circuit, [.. Enumerable.Repeat(1.0, 5000)]).Readings["n"]);
    }

    [Fact]
    public void InfersTheModesOfAStrictExport()
    {
        var circuit = CircuitFile.Parse("""
            defcal measure_x m -> float {}
            qubit[2] q; qubit[3] m; qubit idle;
            def state_prep() { reset q; reset m; ctrl @ cv_f q[0], m[0]; }
            state_prep();
            float c0 = measure_x(m[2]);
            state_prep();
            uint c1 = measure_n(m[2]);
            """);
        Assert.Equal("qqmmmq", string.Concat(circuit.Wires.Select(wire => wire is Mode ? 'm' : 'q')));
        var problem = Assert.Throws<CircuitException>(() => CircuitFile.Parse("qubit w;\nh w;\ncv_f w;"));
        Assert.StartsWith("circuit.qasm:3:1: error: cv_f takes w as a mode, but line 2", problem.Message);
    }

    [Fact]
    public void TakesInputs()
    {
        const string text = "input int n; input float theta; qumode[n] m; cv_r(theta / 2) m;";
        Assert.Equal([1.5, 1.5], Follow(CircuitFile.Parse(text, new Dictionary<string, double> { ["n"] = 2, ["theta"] = 3 })).Parameters);
        Assert.Contains("--set theta=", Refusal(new() { ["n"] = 2 }));
        Assert.Contains("int cannot hold 2.5", Refusal(new() { ["n"] = 2.5, ["theta"] = 3 }));
        Assert.Contains("no input named thet. Did you mean theta?", Refusal(new() { ["n"] = 2, ["theta"] = 3, ["thet"] = 1 }));
        Assert.Contains("too narrow", Assert.Throws<CircuitException>(
            () => CircuitFile.Parse("input uint[2] n; qubit q;", new Dictionary<string, double> { ["n"] = 5 })).Message);

        static string Refusal(Dictionary<string, double> inputs) =>
            Assert.Throws<CircuitException>(() => CircuitFile.Parse(text, inputs)).Message;
    }

    [Fact]
    public void IncludesFilesFromItsOwnFolder()
    {
        using var folder = new ScratchFolder();
        folder.Write("lib/inner.inc", "const float step = 0.25;");
        folder.Write("lib/gates.inc", "include \"inner.inc\"; gate turn x { cv_r(step) x; }");
        Assert.Equal([0.25], Follow(CircuitFile.Load(folder.Write("c.qasm", "include \"lib/gates.inc\"; qumode m; turn m;"))).Parameters);
        var loop = folder.Write("loop.qasm", "include \"loop.qasm\";");
        Assert.Contains("includes itself", Assert.Throws<CircuitException>(() => CircuitFile.Load(loop)).Message);
    }
}
