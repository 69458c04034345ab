using CvDvQuantum.QSharp.Qdk;
using CvDvQuantum.QSharp.Qir;

namespace CvDvQuantum.QSharp.Programs;

/// <summary>Compiles a user's Q# for the widest QIR profile that has no loops.</summary>
internal static class ProgramQir
{
    /// <summary>The QIR, or why QIR cannot express the program. A program that is wrong in itself throws.</summary>
    public static (QirModule? Module, CircuitException? Refusal) TryCompile(QdkProgram program, CancellationToken cancellation)
    {
        try
        {
            return (QirReader.Read(QdkHost.GetQir(program with { Profile = QdkProfile.AdaptiveRIF }, cancellation)), null);
        }
        catch (QdkException problem) when (problem.Diagnostics[0].Code?.EndsWith(".EvaluationFailed", StringComparison.Ordinal) != true)
        {
            // This compiles it with no limits and runs nothing, so it throws only for the program's own faults.
            QdkHost.Run(program, new() { Entry = "()", Cancellation = cancellation });
            var first = problem.Diagnostics[0];
            if (first.Code?.Contains(".Resolve.", StringComparison.Ordinal) == true)
                return (null, new("it calls something that only a simulator has, such as Std.Random.", first.Location));
            return (null, new($"{first.Message.Split(". help:")[0].TrimEnd('.')}.", first.Location));
        }
        catch (UnsupportedQirException problem)
        {
            return (null, new($"it has {problem.Message}."));
        }
    }

    public static QirModule Compile(QdkProgram program, CancellationToken cancellation) => TryCompile(program, cancellation) switch
    {
        ({ } module, _) => module,
        var (_, refusal) => throw new CircuitException(
            $"gates are counted in QIR, which cannot express this: {refusal!.Reason} Give loops and registers sizes that no reading decides.", refusal.Location),
    };
}
