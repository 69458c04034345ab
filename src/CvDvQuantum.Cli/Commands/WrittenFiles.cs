namespace CvDvQuantum.Cli.Commands;

/// <summary>The report of a command whose results are files.</summary>
internal static class WrittenFiles
{
    public static void ReportFiles(this Terminal terminal, IEnumerable<string> paths, bool asJson, IEnumerable<string> warnings)
    {
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.WriteStrings("files", paths);
                json.WriteStrings("warnings", warnings);
            });
            return;
        }
        foreach (var path in paths)
            terminal.Out.WriteLine($"wrote {path}");
    }
}
