namespace CvDvQuantum.Mpi.Ranks;

// How one rank's failure or exit becomes every rank's.
internal sealed partial class Job
{
    private const int LongestMessage = 2000;
    private const string SameCalls = "Every rank must run the same circuit with the same options, and make the same calls on its result.";

    private enum Fault { Other, BadInput, Cancelled }

    /// <summary>Does work that every rank does. It returns on all of them or throws on all of them.</summary>
    public void Together(Action work)
    {
        if (gate.IsHeldByCurrentThread)
        {
            work();
            return;
        }
        using var scope = gate.EnterScope();
        try
        {
            fingerprint = 0;
            work();
            Meet();
        }
        catch (StoppedException stopped)
        {
            throw stopped.InnerException!;
        }
        catch (Exception problem)
        {
            Objection(Vote(new Ballot(Failed: new Voters(1, Rank))), problem);
            throw;
        }
    }

    /// <summary>
    /// Waits until every rank is ending, and fails the work of those that still expect this one.
    /// Gives false at once if this rank is in the middle of work, where only the launcher can end the job.
    /// </summary>
    public bool Leave()
    {
        if (gate.IsHeldByCurrentThread || !gate.TryEnter())
            return false;
        try
        {
            while (Vote(new Ballot(Leaving: new Voters(1, Rank))) is var ballot && ballot.Leaving.Count < Size)
                Objection(ballot, own: null);
            return true;
        }
        finally
        {
            gate.Exit();
        }
    }

    /// <summary>Why the job cannot go on, if it cannot. Every rank calls it after a vote, since it may communicate.</summary>
    private Exception? Objection(Ballot ballot, Exception? own)
    {
        if (ballot.Failed.Count > 0)
            return Broadcast(ballot.Failed.First, own);
        if (ballot.Leaving.Count > 0)
            return new CircuitException($"rank {ballot.Leaving.First} has ended while the others still need it. {SameCalls}");
        return ballot.IsSplit ? new CircuitException($"the ranks are not doing the same work. {SameCalls}") : null;
    }

    private Exception Broadcast(int source, Exception? own)
    {
        var message = new double[1 + LongestMessage];
        if (Rank == source)
        {
            message[0] =
                (int)(own switch { CircuitException => Fault.BadInput, OperationCanceledException => Fault.Cancelled, _ => Fault.Other });
            for (var i = 0; i < Math.Min(own!.Message.Length, LongestMessage); i++)
                message[1 + i] = own.Message[i];
        }
        AddAcross(message, Size - 1);
        var text = $"on rank {source}: {string.Concat(message[1..].Select(code => (char)code)).TrimEnd('\0')}";
        return (Fault)message[0] switch
        {
            Fault.BadInput => new CircuitException(text),
            Fault.Cancelled => new OperationCanceledException(text),
            _ => new InvalidOperationException(text),
        };
    }

    /// <summary>Carries an agreed failure past the runner, which takes some failures as a reason to try a larger grid.</summary>
    private sealed class StoppedException(Exception cause) : Exception(cause.Message, cause);
}
