using CvDvQuantum.Grids;

namespace CvDvQuantum;

/// <summary>Something that runs circuits.</summary>
public abstract class Backend
{
    private protected Backend() { }

    /// <summary>Picks a back end by the size of the state. <see cref="RunResult.Backend"/> says which.</summary>
    public static Backend Auto => null!;

    /// <summary>The name that <c>--backend</c> takes.</summary>
    public abstract string Name { get; }

    /// <summary>Runs a program whose modes may still have no size.</summary>
    internal abstract RunResult Run(GridProgram program, RunOptions options);
}
