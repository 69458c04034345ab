using System.Runtime.ExceptionServices;

namespace CvDvQuantum.Engines.Cpu;

/// <summary>
/// Runs jobs in order on a thread of the pool, while the caller makes the next ones. The caller runs them itself if no thread has
/// come by the time that it must wait. After a failure no more start, and the caller's next call throws it.
/// </summary>
internal sealed class Pipeline : IThreadPoolWorkItem
{
    // Few enough that what the caller has made for them is still in the last cache when their turn comes.
    private const int MostWaiting = 6;

    private readonly Queue<Action> jobs = new();
    private ExceptionDispatchInfo? failure;
    private bool isRunning, isHelped;

    /// <summary>Jobs are waiting for their turn, so the caller has time to spare.</summary>
    public bool IsBehind
    {
        get
        {
            lock (jobs)
                return jobs.Count > 0;
        }
    }

    public void Add(Action job)
    {
        lock (jobs)
        {
            failure?.Throw();
            jobs.Enqueue(job);
            if (!isHelped)
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            isHelped = true;
            if (jobs.Count > MostWaiting)
                WorkUntil(() => jobs.Count <= MostWaiting / 2);
        }
    }

    public void Finish()
    {
        lock (jobs)
        {
            WorkUntil(() => jobs.Count == 0 && !isRunning);
            failure?.Throw();
        }
    }

    /// <summary>Drops the jobs that have not started, and waits for one that has.</summary>
    public void Abandon()
    {
        lock (jobs)
        {
            jobs.Clear();
            WorkUntil(() => !isRunning);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        lock (jobs)
        {
            while (!isRunning && jobs.Count > 0)
                RunNext();
            isHelped = false;
        }
    }

    private void WorkUntil(Func<bool> isDone)
    {
        while (!isDone())
        {
            if (isRunning)
                Monitor.Wait(jobs);
            else
                RunNext();
        }
    }

    // The lock is held before and after.
    private void RunNext()
    {
        var job = jobs.Dequeue();
        ExceptionDispatchInfo? problem = null;
        isRunning = true;
        Monitor.Exit(jobs);
        try
        {
            job();
        }
        catch (Exception thrown)
        {
            problem = ExceptionDispatchInfo.Capture(thrown);
        }
        Monitor.Enter(jobs);
        isRunning = false;
        if ((failure ??= problem) is not null)
            jobs.Clear();
        if (jobs.Count is 0 or MostWaiting / 2)
            Monitor.Pulse(jobs);
    }
}
