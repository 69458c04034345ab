using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Tests.Engines;

public class PlannerTests
{
    private static readonly int[] First = [.. Enumerable.Range(0, 11)], Second = [.. Enumerable.Range(11, 11)];
    private static readonly PlanLimits Limits = new(TileBits: 14, RunBits: 5, LaneBits: 2, LocalBits: 23);

    [Fact]
    public void AllTheWorkOnOneModeAndItsQubitTakesOnePass()
    {
        List<PassOperation> operations = [];
        for (var layer = 0; layer < 10; layer++)
        {
            operations.Add(new TransformOperation(First, layer % 2 == 1));
            operations.Add(new Monomial(0.1, [BitField.Number(First), BitField.Number(Second), BitField.PauliZ(22)]));
            operations.Add(new GateOperation(22, QubitMatrix.X, default));
        }
        Assert.Single(Planner.Plan(operations, 23, Limits));
    }

    [Fact]
    public void WorkOnModesThatDoNotInteractIsGatheredByMode()
    {
        var operations = Enumerable.Range(0, 20).Select(layer => new TransformOperation(layer % 2 == 0 ? First : Second, false));
        Assert.Equal([10, 10], Planner.Plan(operations, 23, Limits).Select(pass => pass.Operations.OfType<TransformOperation>().Count()));
    }

    [Fact]
    public void EveryPassKeepsToItsLimitsAndTakesOverTheLayoutOfTheLast()
    {
        var random = new Random(6);
        for (var trial = 0; trial < 200; trial++)
        {
            var (slots, tileBits) = (random.Next(8, 31), random.Next(4, 15));
            var limits = new PlanLimits(tileBits, random.Next(1, tileBits - 1), LaneBits: 1, slots);
            int[][] modes = [.. Enumerable.Range(0, slots).Chunk(random.Next(1, slots + 1))];
            TransformOperation[] transforms =
                [.. Enumerable.Range(0, 12).Select(_ => new TransformOperation(modes[random.Next(modes.Length)], false))];
            var passes = Planner.Plan(transforms, slots, limits);

            int[] addresses = [.. Enumerable.Range(0, slots)];
            foreach (var pass in passes)
            {
                Assert.Equal(addresses, pass.Before);
                Assert.Equal(Math.Min(slots, tileBits), pass.Tile.Count());
                Assert.All(pass.Operations, operation => Assert.Equal(0UL, operation.Writes & ~pass.Tile));
                Assert.All((BitSet.Below(slots) & ~pass.Tile).Members(),
                    slot => Assert.True(pass.Before[slot] >= limits.RunBits && pass.Before[slot] == pass.After[slot]));
                Assert.Equal(Enumerable.Range(0, slots), pass.After.Order());
                addresses = pass.After;
            }
            Assert.Equal(transforms.Sum(whole => whole.Slots.Length),
                passes.SelectMany(pass => pass.Operations).Sum(part => part.Writes.Count()));
        }
    }
}
