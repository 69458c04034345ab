namespace CvDvQuantum.Testing;

/// <summary>Finds files of the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CvDvQuantum.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside a checkout.");
        return folder.FullName;
    }
}
