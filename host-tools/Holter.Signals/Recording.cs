namespace Holter.Signals;

/// <summary>ECG leads sampled together at one rate, read in blocks so that length costs no memory.</summary>
/// <remarks>One thread reads an instance at a time.</remarks>
internal abstract class Recording : IDisposable
{
    /// <summary>The lead names, such as "MLII" or "V1".</summary>
    public abstract IReadOnlyList<string> Leads { get; }

    /// <summary>Samples a second.</summary>
    public abstract double SampleRate { get; }

    /// <summary>The number of samples in each lead.</summary>
    public abstract long Length { get; }

    public double Seconds => Length / SampleRate;

    /// <summary>
    /// Fills the first <paramref name="count"/> cells of each lead's array, from sample <paramref name="start"/> on.
    /// A missing sample is NaN. The range must lie inside the recording.
    /// </summary>
    public abstract void Read(long start, int count, float[][] microvolts);

    /// <summary>The step from one stored code of a lead to the next, or 0 if its samples are on no such grid.</summary>
    public virtual double StepMicrovolts(int lead) => 0;

    /// <summary>All the samples, a block at a time. Each block reuses the arrays of the last.</summary>
    public IEnumerable<(long Start, int Count, float[][] Microvolts)> Blocks(int size = 1 << 14)
    {
        float[][] block = NewBlock(size);
        for (long start = 0; start < Length; start += size)
        {
            int count = (int)Math.Min(size, Length - start);
            Read(start, count, block);
            yield return (start, count, block);
        }
    }

    /// <summary>Arrays for <see cref="Read"/>, one for each lead.</summary>
    public float[][] NewBlock(int count) => [.. Leads.Select(_ => new float[count])];

    /// <summary>Each lead's samples from a time on. What lies outside the recording is missing.</summary>
    public float[][] Samples(double startSeconds, double seconds)
    {
        (long first, int count) = ((long)Math.Round(startSeconds * SampleRate), (int)(seconds * SampleRate) + 1);
        int before = (int)Math.Clamp(-first, 0, count);
        int inside = (int)Math.Clamp(Length - first - before, 0, count - before);
        float[][] block = NewBlock(count);
        if (inside > 0)
        {
            Read(first + before, inside, block);
        }

        foreach (float[] lead in block)
        {
            Array.Copy(lead, 0, lead, before, inside);
            lead.AsSpan(0, before).Fill(float.NaN);
            lead.AsSpan(before + inside).Fill(float.NaN);
        }

        return block;
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Copies the start of each lead of a block into another, at an offset.</summary>
    protected static void Copy(float[][] from, float[][] to, int offset, int count)
    {
        for (int lead = 0; lead < from.Length; lead++)
        {
            from[lead].AsSpan(0, count).CopyTo(to[lead].AsSpan(offset));
        }
    }

    /// <summary>Marks the first samples of every lead as missing.</summary>
    protected void Blank(float[][] microvolts, int count)
    {
        for (int lead = 0; lead < Leads.Count; lead++)
        {
            microvolts[lead].AsSpan(0, count).Fill(float.NaN);
        }
    }

    /// <summary>Throws unless the range lies inside the recording.</summary>
    protected void CheckRange(long start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Length - start);
    }
}
