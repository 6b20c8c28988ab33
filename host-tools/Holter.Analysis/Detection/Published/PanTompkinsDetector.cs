using System.Buffers.Binary;
using Holter.Dsp;
using Holter.Dsp.Detection;
using Holter.Dsp.Filters;

namespace Holter.Analysis.Detection.Published;

/// <summary>Pan and Tompkins's detector of 1985 on one lead. It is the recorder's own code, fed from a file.</summary>
/// <remarks>
/// Departures from the paper: the filters keep their times rather than their lengths, which are for 200 Hz, and run at
/// lower rates once the band allows (<see cref="QrsFilters"/>); and the rules recover from an artefact or a fall in
/// gain, which would blind the paper's for good (<see cref="PanTompkinsRules"/>).
/// </remarks>
internal static class PanTompkinsDetector
{
    /// <summary>The unit that <see cref="Lead"/> takes.</summary>
    public const float MicrovoltsPerCode = 12.2f;

    /// <summary>Level signal after the end, which empties the filters and lets the learning phase finish.</summary>
    private const int FlushSamples = 3 * Timing.FrameRate;

    /// <param name="watch">Sees each block after the filters and before the rules, with the beats so far.</param>
    public static List<int> Find(
        ReadOnlySpan<float> microvolts, Action<Lead, PanTompkinsRules, IReadOnlyList<int>>? watch = null)
    {
        List<int> beats = [];
        int length = microvolts.Length;
        var lead = new Lead();
        var detector = new LeadDetector(lead, tick => beats.Add(tick * Timing.FramesPerTick));
        byte[] block = new byte[Timing.BlockFrames * sizeof(short)];
        for (int start = 0; length > 0 && start < length + FlushSamples; start += Timing.BlockFrames)
        {
            for (int i = 0; i < Timing.BlockFrames; i++)
            {
                float code = (microvolts[Math.Min(start + i, length - 1)] - microvolts[0]) / MicrovoltsPerCode;
                BinaryPrimitives.WriteInt16BigEndian(
                    block.AsSpan(i * sizeof(short)), short.CreateSaturating(MathF.Round(code)));
            }

            lead.Process(block, 0, sizeof(short));
            watch?.Invoke(lead, detector.Rules, beats);
            detector.Process();
        }

        beats.RemoveAll(sample => sample < 0 || sample >= length);
        return beats;
    }
}
