namespace CvDvQuantum.Cli;

/// <summary>Prints what a run found.</summary>
internal static class RunReport
{
    public static void Print(RunResult result, Terminal terminal, bool asJson)
    {
        terminal.EndProgress();
        if (asJson)
            terminal.WriteJson(json => RunJson.Write(json, result));
        else
            RunText.Write(terminal.Out, result);
        // The result may be long, and a warning must not scroll away above it.
        terminal.Out.Flush();
        foreach (var notice in result.Notices)
            terminal.Note(notice);
        foreach (var warning in result.Warnings)
            terminal.Warn(warning);
    }
}
