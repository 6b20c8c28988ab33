using System.Runtime.Intrinsics;

namespace Holter.Analysis.Waves.Learned;

internal enum Mark
{
    POnset,
    PPeak,
    PEnd,
    QrsOnset,
    QrsEnd,
    TOnset,
    TPeak,
    TEnd,
}

/// <summary>
/// The log odds of each mark at each sample of a beat, against the wave being absent. They are the mean of the
/// opinions that were added.
/// </summary>
internal sealed class MarkOdds
{
    public const int Marks = (int)Mark.TEnd + 1;

    private const int Length = MeanBeat.Length;

    // A mark is the mean of the samples within 100 ms of the median, so that a rival wave cannot drag it far.
    private const int Reach = 25;

    private const float ShortestWave = 2;

    // A false P wave hides fibrillation or block, so a doubtful one is left out.
    private const float LeastPOdds = 1.5f;

    private readonly float[] _sums = new float[Marks * Length];
    private int _opinions;

    /// <summary>Turns log odds into chances. What they lack of 1 is the chance that there is no such mark.</summary>
    /// <returns>The log odds that the mark is somewhere.</returns>
    public static float ToChances(Span<float> odds)
    {
        Span<Vector256<float>> values = odds.Vectors();
        Vector256<float> most = values[0], total = default;
        foreach (Vector256<float> part in values)
        {
            most = Vector256.MaxNative(most, part);
        }

        most = Simd.Largest(most);
        foreach (ref Vector256<float> part in values)
        {
            // The floor keeps the chances from becoming denormal, which is very slow.
            total += part = Vector256.Exp(Vector256.MaxNative(part - most, Vector256.Create(-25f)));
        }

        float somewhere = most[0] + MathF.Log(Vector256.Sum(total));
        float scale = Statistics.Logistic(somewhere) / Vector256.Sum(total);
        foreach (ref Vector256<float> part in values)
        {
            part *= scale;
        }

        return somewhere;
    }

    public void Clear()
    {
        Array.Clear(_sums);
        _opinions = 0;
    }

    /// <param name="width">Of a row of the outputs.</param>
    public void Add(ReadOnlySpan<float> outputs, int width)
    {
        _opinions++;
        for (int mark = 0; mark < Marks; mark++)
        {
            for (int sample = 0; sample < Length; sample += WaveNetwork.SamplesPerRow)
            {
                Span<float> sums = _sums.AsSpan((mark * Length) + sample);
                Vector128<float> row = Vector128.Create(outputs[WaveNetwork.Cell((Mark)mark, sample, width)..]);
                (Vector128.Create<float>(sums) + row).CopyTo(sums);
            }
        }
    }

    /// <summary>The waves, in order. The peak of the QRS complex is left at its middle.</summary>
    public Outline Read()
    {
        float onset = Place(Mark.QrsOnset, out _);
        float end = Math.Max(onset + ShortestWave, Place(Mark.QrsEnd, out _));
        return new Outline(
            Wave(Mark.POnset, 0, onset, LeastPOdds),
            new Extent(onset, (onset + end) / 2, end),
            Wave(Mark.TOnset, end, Length - 1));
    }

    private Extent? Wave(Mark first, float earliest, float latest, float leastOdds = 0)
    {
        float onset = Math.Max(earliest, Place(first, out float onsetOdds));
        float peak = Place(first + 1, out float peakOdds);
        float end = Math.Min(latest, Place(first + 2, out float endOdds));
        return (onsetOdds + peakOdds + endOdds) / 3 > leastOdds && end - onset >= ShortestWave
            ? new Extent(onset, Math.Clamp(peak, onset + 1, end - 1), end)
            : null;
    }

    private float Place(Mark mark, out float logOdds)
    {
        Span<float> chances = stackalloc float[Length];
        Simd.AddScaled(chances, _sums.AsSpan((int)mark * Length, Length), 1f / _opinions);
        logOdds = ToChances(chances);
        int median = 0;
        for (float left = Statistics.Logistic(logOdds) / 2; median < Length - 1 && (left -= chances[median]) > 0;)
        {
            median++;
        }

        (float sum, float moment) = (0, 0);
        for (int i = Math.Max(0, median - Reach); i <= median + Reach && i < Length; i++)
        {
            (sum, moment) = (sum + chances[i], moment + (chances[i] * i));
        }

        return sum > 0 ? moment / sum : median;
    }
}
