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

    /// <summary>The files that it is read from. The first is the one that names it.</summary>
    public virtual IReadOnlyList<string> Files => [];

    public double Seconds => Length / SampleRate;

    /// <summary>
    /// Fills the first <paramref name="count"/> cells of each lead's array, from sample <paramref name="start"/> on.
    /// A missing sample is NaN. The range must lie inside the recording.
    /// </summary>
    public abstract void Read(long start, int count, float[][] microvolts);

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

    /// <summary>Throws unless the range lies inside the recording.</summary>
    protected void CheckRange(long start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Length - start);
    }
}
