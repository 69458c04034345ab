using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Factors;

/// <summary>
/// The wires that have met, their amplitudes, and the work that they still owe. With no work owed, a slot is its address bit.
/// </summary>
internal sealed class Factor(AmplitudeStore store) : IDisposable
{
    // Enough to plan far ahead, while a circuit of millions of gates needs no more memory than a short one.
    private const int MaxQueued = 8192;

    // Fewer operations would be done before another thread has woken.
    private const int FewestBegun = 128;

    private readonly List<PassOperation> queue = [];
    private double? weight = 1;
    private bool hasBegun;

    /// <summary>The amplitudes, with no work under way on them.</summary>
    public AmplitudeStore Store
    {
        get
        {
            Finish();
            return store;
        }
    }

    public long Bytes => store.Bytes;

    public List<Register> Registers { get; } = [];

    public double Weight => weight ??= Store.Weights([], default)[0];

    public void Enqueue(PassOperation operation)
    {
        if (operation is GateOperation gate && queue is [.., GateOperation last] && last.Slot == gate.Slot
            && last.Controls == gate.Controls)
            queue[^1] = gate with { Matrix = gate.Matrix * last.Matrix };
        else
            queue.Add(operation);
    }

    /// <summary>To be called after a change that is not unitary.</summary>
    public void ForgetWeight() => weight = null;

    /// <summary>Starts the work that has piled up, if the store can do it meanwhile, and does it if there is too much.</summary>
    public void KeepUp(Action<double>? progress)
    {
        if (queue.Count >= FewestBegun && store.TakesWorkEarly)
        {
            // The phases after the last transform may yet share a layer with later ones.
            var last = queue.FindLastIndex(operation => operation is TransformOperation);
            Begin(last >= queue.Count / 2 ? last + 1 : queue.Count);
            progress?.Invoke(1);
        }
        else if (queue.Count >= MaxQueued)
        {
            Flush(progress);
        }
    }

    public void Flush(Action<double>? progress)
    {
        if (hasBegun)
        {
            Begin(queue.Count);
            Finish();
        }
        if (queue.Count == 0)
            return;
        var passes = Planner.Plan(queue, store.Bits, store.Limits);
        queue.Clear();
        store.Execute(passes, done => progress?.Invoke((double)done / passes.Count));
        if (passes is [.., var last])
            Renumber(slot => last.After[slot]);
    }

    /// <summary>Flushes, and leaves the registers' bits on this rank.</summary>
    public void Localize(Action<double>? progress, params ReadOnlySpan<Register> registers)
    {
        ulong slots = 0;
        foreach (var register in registers)
            slots |= BitSet.Of(register.Slots);
        store.HoldLocally(slots.Count());
        Localize(progress, slots);
    }

    /// <summary>Takes in a factor that is no larger, and frees it. Both have been flushed.</summary>
    public void Absorb(Factor other)
    {
        var (first, bits) = (store.Limits.LocalBits, other.Store.Bits);
        var amplitudes = new Complex[1L << bits];
        other.Store.Read(BitSet.Below(bits).Members(), 0, 0, amplitudes);
        weight *= store.Grow(bits, (start, span) => amplitudes.AsSpan((int)start, span.Length).CopyTo(span));
        Renumber(slot => slot < first ? slot : slot + bits);
        other.Renumber(slot => slot + first);
        foreach (var register in other.Registers)
            Adopt(register);
        other.Dispose();
    }

    public void Adopt(Register register)
    {
        Registers.Add(register);
        register.Factor = this;
    }

    /// <summary>Keeps the part, of the given weight, in which the register has one stored value, and lets the register go.</summary>
    public void Release(Register register, long value, double partWeight)
    {
        // A register that is wider than a rank's part goes in several rounds.
        for (var done = 0; done < register.Qubits;)
        {
            var taken = Math.Min(register.Slots.Length, store.Limits.LocalBits);
            Localize(progress: null, BitSet.Of(register.Slots.AsSpan(0, taken)));
            var part = default(Selection).And(register.Slots.AsSpan(0, taken), value >> done);
            store.Keep(part, done == 0 ? 1 / Math.Sqrt(partWeight) : 1);
            (register.Slots, done) = (register.Slots[taken..], done + taken);
            Renumber(slot => slot - (part.Mask & BitSet.Below(slot)).Count());
        }
        Registers.Remove(register);
        (register.Factor, register.Value, weight) = (null, value, 1);
    }

    public Factor Clone() => new(Store.Clone()) { weight = weight };

    public void Dispose() => store.Dispose();

    private void Begin(int count)
    {
        hasBegun = true;
        store.Begin(queue[..count]);
        queue.RemoveRange(0, count);
    }

    private void Finish()
    {
        if (hasBegun)
            store.Finish();
        hasBegun = false;
    }

    private void Localize(Action<double>? progress, ulong slots)
    {
        if (store.Limits.LocalBits < store.Bits)
            queue.Add(new LocalityRequest(slots));
        Flush(progress);
    }

    private void Renumber(Converter<int, int> move)
    {
        foreach (var register in Registers)
            register.Slots = Array.ConvertAll(register.Slots, move);
    }
}
