using CvDvQuantum.Engines.Factors;
using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;
using CvDvQuantum.Numerics;

namespace CvDvQuantum.Engines;

/// <summary>
/// An engine that supplies only storage and kernels. Bases, factors and the plan of passes are common to all such engines.
/// </summary>
internal abstract class StoreEngine : Engine
{
    public override bool KeepsWiresApart => true;

    /// <summary>Its stores offer <see cref="AmplitudeStore.Draw"/>, since their weights are dear to fetch.</summary>
    public virtual bool DrawsShots => false;

    public sealed override EngineState Create(IReadOnlyList<GridWire> wires, Precision precision, CancellationToken cancellation) =>
        new FactoredState(this, wires, precision, cancellation);

    /// <summary>A store of no bits that holds the amplitude 1, and that will grow to at most <paramref name="maxBits"/> bits.</summary>
    public abstract AmplitudeStore CreateStore(Precision precision, int maxBits, CancellationToken cancellation);
}

/// <summary>out[i] = Own × in[i] + Other × in[Partner].</summary>
internal readonly record struct SparseRow(Complex Own, Complex Other, int Partner);

/// <summary>A matrix of which only a run of rows is listed, so that a huge mode needs no table of its own size.</summary>
/// <param name="First">The index of the first row. Partners are counted from it, and lie in the run.</param>
/// <param name="Rows">The run.</param>
/// <param name="KeepsOthers">The other rows are those of the identity, and not 0.</param>
internal sealed record SparseBand(long First, SparseRow[] Rows, bool KeepsOthers)
{
    /// <summary>Every row, with partners counted from 0.</summary>
    public SparseRow[] Expand(int bits)
    {
        var all = new SparseRow[1 << bits];
        Array.Fill(all, new SparseRow(KeepsOthers ? 1 : 0, 0, 0));
        for (var i = 0; i < Rows.Length; i++)
            all[First + i] = Rows[i] with { Partner = (int)First + Rows[i].Partner };
        return all;
    }
}

/// <summary>
/// 2^Bits amplitudes on some hardware. It knows nothing of wires. Outside a <see cref="Pass"/>, a bit is an address bit,
/// and a list of bits spells a number from its least significant bit.
/// </summary>
internal abstract class AmplitudeStore : IDisposable
{
    public abstract int Bits { get; }

    /// <summary>The bytes of its amplitudes, over all ranks.</summary>
    public abstract long Bytes { get; }

    public abstract PlanLimits Limits { get; }

    /// <summary>Its passes leave every slot at its address, and it offers <see cref="Begin"/>.</summary>
    public virtual bool TakesWorkEarly => false;

    /// <summary>Starts on operations, after any that it has begun. Nothing else may be asked of it until <see cref="Finish"/>.</summary>
    public virtual void Begin(List<PassOperation> operations) => throw new NotSupportedException();

    /// <summary>Returns when all that it has begun is done.</summary>
    public virtual void Finish() { }

    /// <summary>Runs the pass, and fills the bins of its tallies.</summary>
    public abstract void Execute(Pass pass);

    /// <summary>Runs the passes in order, and tells how many are done after each.</summary>
    public virtual void Execute(List<Pass> passes, Action<int> onDone)
    {
        for (var done = 0; done < passes.Count; onDone(++done))
            Execute(passes[done]);
    }

    /// <summary>
    /// Takes the tensor product with 2^<paramref name="bits"/> amplitudes, and gives their weight. The new bits take the
    /// addresses from <see cref="PlanLimits.LocalBits"/> up, and any that were there move above them. The sampler is thread-safe.
    /// </summary>
    public abstract double Grow(int bits, Sampler factor);

    /// <summary>Raises <see cref="PlanLimits.LocalBits"/> to at least this many, and leaves every address as it is.</summary>
    public virtual void HoldLocally(int bits) { }

    /// <summary>Keeps one part, times a factor, and drops the local bits that select it. The other bits keep their order.</summary>
    public abstract void Keep(Selection part, double factor);

    /// <summary>The weight of each value of the bits within a part, which selects by other bits.</summary>
    public abstract double[] Weights(int[] bits, Selection part);

    /// <summary>Draws each shot's value of the bits, XOR flips, by weight, from its uniform number.</summary>
    public virtual void Draw(int[] bits, long flips, Func<int, double> uniformOf, Span<long> outcomes) => throw new NotSupportedException();

    /// <summary>The sum of conj(amplitude at 0) × (amplitude at 1) along a local bit.</summary>
    public abstract Complex Overlap(int bit);

    /// <summary>Reads, for each index from <paramref name="start"/> on, the address Scatter(index, bits) XOR flips.</summary>
    public abstract void Read(int[] bits, ulong flips, long start, Span<Complex> amplitudes);

    /// <summary>Along local bits: out[k] = Σ_j column_j[k] in[j], with 0 past the last level; or the transpose, back to the grid.</summary>
    public abstract void ChangeBasis(int[] bits, HermiteMatrix matrix, bool toPhotons);

    /// <summary>Along local bits and within a part, applies a matrix whose rows are their values.</summary>
    public abstract void Mix(int[] bits, SparseBand band, Selection part);

    public abstract AmplitudeStore Clone();

    public abstract void Dispose();
}
