namespace CvDvQuantum.QSharp.Qdk;

/// <summary>The QDK and the Q# package, which are embedded so that an installed copy needs no other file.</summary>
internal static class Resources
{
    private const string PackagePrefix = "package/";

    /// <summary>The Q# package's manifest and sources, by their paths within it.</summary>
    public static IReadOnlyList<QSharpSource> PackageFiles { get; } =
    [
        .. typeof(Resources).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(PackagePrefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(name => new QSharpSource(name[PackagePrefix.Length..].Replace('\\', '/'), Text(name))),
    ];

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }

    public static byte[] Bytes(string name)
    {
        using var stream = Open(name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static Stream Open(string name) => typeof(Resources).Assembly.GetManifestResourceStream(name)
        ?? throw new InvalidOperationException($"The build did not embed {name}.");
}
