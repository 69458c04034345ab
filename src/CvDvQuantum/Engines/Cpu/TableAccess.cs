namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// How a kernel reads its complex factors, as a type so that each case is compiled apart. An entry is a real and an
/// imaginary part: two numbers for all lanes, or two vectors.
/// </summary>
internal interface ITableAccess
{
    static abstract bool IsAbsent { get; }

    static abstract bool IsPerLane { get; }

    /// <summary>Twiddles leave out digit 0, and are conjugated for an inverse transform. Phases are neither.</summary>
    static abstract bool HoldsPhases { get; }
}

internal readonly struct NoTable : ITableAccess
{
    public static bool IsAbsent => true;

    public static bool IsPerLane => false;

    public static bool HoldsPhases => false;
}

internal readonly struct SharedTwiddles : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => false;

    public static bool HoldsPhases => false;
}

internal readonly struct LaneTwiddles : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => true;

    public static bool HoldsPhases => false;
}

internal readonly struct SharedPhases : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => false;

    public static bool HoldsPhases => true;
}

internal readonly struct LanePhases : ITableAccess
{
    public static bool IsAbsent => false;

    public static bool IsPerLane => true;

    public static bool HoldsPhases => true;
}
