using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>A qubit gate. Lanes whose controls fail get the identity, and the sweep leaves out the rest of what fails.</summary>
/// <param name="layout">The tile's layout.</param>
/// <param name="gate">Gives the slots and the kind of matrix.</param>
/// <param name="operation">The place in a stage of the gate whose matrix is used.</param>
internal sealed unsafe class GateMove(TileLayout layout, GateOperation gate, int operation) : Move(layout, [layout.PlaceOf(gate.Slot)])
{
    private const int Entries = 8;

    public override MoveKind Kind => KindOf(gate.Matrix);

    public override OperandKind Operand => LaneControls == 0 ? OperandKind.Shared : OperandKind.PerLane;

    public override Selection Controls => new(gate.Controls.Mask & ~LaneControls, gate.Controls.Values & ~LaneControls);

    private ulong LaneControls => gate.Controls.Mask & Layout.LaneSlots;

    private int LaneCount => LaneControls == 0 ? 1 : 1 << Layout.Lanes.Length;

    public static MoveKind KindOf(QubitMatrix matrix) => matrix switch
    {
        { A.Imaginary: 0, D.Imaginary: 0, B.Imaginary: 0, C.Imaginary: 0 } => MoveKind.RealGate,
        { A.Imaginary: 0, D.Imaginary: 0, B.Real: 0, C.Real: 0 } => MoveKind.CrossedGate,
        _ => MoveKind.ComplexGate,
    };

    public override void Bind(ulong block, int[] held, TableMemory memory) =>
        Origin = memory.TakeTable(Entries * LaneCount * Layout.NumberBytes);

    public override void BeginTile(in TileContext context)
    {
        var (a, b, c, d) = ((GateOperation)context.Operations[operation]).Matrix;
        ReadOnlySpan<double> active = [a.Real, a.Imaginary, b.Real, b.Imaginary, c.Real, c.Imaginary, d.Real, d.Imaginary];
        ReadOnlySpan<double> idle = [1, 0, 0, 0, 0, 0, 1, 0];
        var lanes = LaneCount;
        for (var lane = 0; lane < lanes; lane++)
        {
            var entries = ((BitSet.Scatter(lane, Layout.Lanes) ^ gate.Controls.Values) & LaneControls) == 0 ? active : idle;
            for (var entry = 0; entry < Entries; entry++)
                Numbers.Write(context.Tables + Origin, (entry * lanes) + lane, entries[entry], Layout.NumberBytes);
        }
    }
}
