using CvDvQuantum.Engines;

namespace CvDvQuantum.Tests.Engines;

public class CpuEngineTests
{
    private static readonly int[][] Shapes = [[1, 2], [3, 1, 3], [1, 9], [5, 1, 6, 1], [1, 1, 1, 1, 7], [4, 4, 1, 3], [1, 11], [7, 1, 4]];

    public static TheoryData<int, Precision> WidthsAndPrecisions => new()
    {
        { 0, Precision.Full }, { 128, Precision.Full }, { 256, Precision.Full }, { 512, Precision.Full },
        { 0, Precision.Reduced }, { 128, Precision.Reduced }, { 256, Precision.Reduced }, { 512, Precision.Reduced },
    };

    // Small tiles give small states the many passes, split transforms and moved slots of large ones.
    [Theory, MemberData(nameof(WidthsAndPrecisions))]
    public void EveryVectorWidthAgreesWithThePlainEngine(int vectorBits, Precision precision)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var engine = new CpuEngine { VectorBits = vectorBits, TileBytes = 1024 << (2 * (seed % 3)) };
            EngineComparison.Check(engine, Shapes[seed % Shapes.Length], seed + vectorBits, precision, calls: 30, isUnitary: seed % 5 < 3);
        }
    }

    [Theory]
    [InlineData(1, 15)]
    [InlineData(8, 1, 8)]
    [InlineData(1, 11, 4)]
    public void FullSizedTilesAgreeWithThePlainEngine(params int[] sizes) =>
        EngineComparison.Check(new CpuEngine(), sizes, seed: sizes.Length, calls: 24, isUnitary: true);
}
