using Holter.Signals;
using static Holter.Training.Data.Example;

namespace Holter.Training.Data;

/// <summary>
/// Plays a patient's normal beats again in a made-up atrial rhythm, with their own, another or no P wave. The databases
/// have few patients with sick sinus, junctional beats, marked sinus arrhythmia, heart block or AF.
/// </summary>
internal sealed class AtrialMaker(float[][][] noises, Random random)
{
    // A beat is cut from 280 ms ahead of its mark to 440 ms after, and its P wave is what lies 64 ms ahead or more.
    private const int PStart = -70;
    private const int QrsStart = -16;
    private const int TEnd = 110;

    private readonly List<(double Interval, Atrium Atrium, AnnotationCode Code)> _script = [];
    private double _sinus;
    private double _breath;

    private enum Atrium
    {
        Sinus,
        Ectopic,
        Silent,
        Fibrillating,

        /// <summary>A P wave with no beat after it.</summary>
        Blocked,
    }

    /// <summary>Null if the record has too few plain beats.</summary>
    public Example? Make(Example source, int minutes)
    {
        List<TrueBeat> beats = source.Beats;
        int[] plain = [.. Enumerable.Range(1, Math.Max(0, beats.Count - 3))
            .Where(i => beats[i - 1].Code.BeatClass() == BeatClass.N && beats[i].Code == beats[i - 1].Code
                && beats[i].Frame - beats[i - 1].Frame > TEnd - PStart - 20
                && beats[i + 1].Frame - beats[i].Frame > TEnd - PStart - 20
                && source.SpanAt((double)beats[i].Frame / Rate) is not { IsAf: true })
            .Select(i => beats[i].Frame)];
        if (plain.Length < 300)
        {
            return null;
        }

        WriteScript(minutes * 60);
        var example = new Example(source.Source, [.. source.Leads.Select(_ => new float[minutes * 60 * Rate])], [], []);
        (float Own, float Other)[] focus = [.. source.Leads.Select(_ => ((float)Between(-1.2, 1.2), (float)Between(-0.6, 0.6)))];
        (int next, int shift, double seconds) = (random.Next(plain.Length), random.Next(-6, 11), 0.5);
        foreach ((double interval, Atrium atrium, AnnotationCode code) in _script)
        {
            int at = (int)((seconds += interval) * Rate);
            if (at + (2 * TEnd) >= example.Length)
            {
                break;
            }

            int from = plain[next++ % plain.Length];
            for (int lead = 0; lead < source.Leads.Length; lead++)
            {
                (float[] into, float[] own, float[] other) = (example.Leads[lead], source.Leads[lead], source.Leads[^(lead + 1)]);
                if (atrium != Atrium.Blocked)
                {
                    Paste(own, from, QrsStart, TEnd, into, at, 1, Math.Clamp(Math.Sqrt(interval / 0.8), 0.7, 1.1));
                }

                if (atrium is Atrium.Sinus or Atrium.Blocked)
                {
                    Paste(own, from, PStart, QrsStart, into, at, 1, 1);
                }
                else if (atrium == Atrium.Ectopic)
                {
                    Paste(own, from, PStart, QrsStart, into, at + shift, focus[lead].Own, 1);
                    Paste(other, from, PStart, QrsStart, into, at + shift - 4, focus[lead].Other, 1);
                }
            }

            example.Beats.AddRange(atrium == Atrium.Blocked ? [] : [new TrueBeat(at, code)]);
            example.Spans.AddRange(atrium == Atrium.Fibrillating ? [new("(AFIB", seconds - interval + 0.2, seconds + 0.2)] : []);
        }

        List<RhythmSpan> af = example.Spans.Joined(_ => true);
        example.Spans.Clear();
        example.Spans.AddRange([.. af, new("(N", 0, minutes * 60)]);
        float[] sizes = [.. example.Leads.Select(lead => Augmenter.QrsSize(example, lead))];
        af.ForEach(span => new WaveEditor(example, sizes, random).AddFWaves(span));
        new NoiseStress(noises, random).Add(example, .., sizes, Between(0.005, 0.04));
        return example;
    }

    /// <param name="haste">The T wave comes this much sooner.</param>
    private static void Paste(float[] lead, int from, int start, int end, float[] into, int at, float gain, double haste)
    {
        const int QrsEnd = 18;
        float Level(int offset) => (lead[from + offset - 1] + lead[from + offset] + lead[from + offset + 1]) / 3;
        (float first, float last) = (Level(start), Level(end));
        for (int n = start; ; n++)
        {
            int source = n < QrsEnd ? n : QrsEnd + (int)((n - QrsEnd) / haste);
            if (source >= end)
            {
                return;
            }

            into[at + n] += gain * (lead[from + source] - float.Lerp(first, last, (source - start) / (float)(end - start)));
        }
    }

    private void WriteScript(double seconds)
    {
        int kind = random.Next(8);
        double rest = kind == 0 ? Between(1.1, 2.1) : Between(0.6, 1.25);
        double swing = kind == 1 ? Between(0.08, 0.22) : Between(0.005, 0.05);
        double coupling = kind == 0 ? Between(0.6, 0.95) / rest : Between(0.55, 0.82);
        (double breaths, double often) = (Between(0.12, 0.33), Between(0, 1));
        _sinus = rest;
        void Sinus(int count, double delay = 1)
        {
            for (int i = 0; i < count; i++, delay = 1)
            {
                _sinus *= Math.Exp((0.012 * Normal()) + (0.02 * Math.Log(rest / _sinus)));
                _breath += 2 * Math.PI * breaths * _sinus * Between(0.6, 1.4);
                Add(delay * _sinus * Math.Exp(swing * (Math.Sin(_breath) + (0.3 * Normal()))), Atrium.Sinus);
            }
        }

        void Run(int count, double interval, Atrium atrium, double scatter)
        {
            for (int i = 0; i < count; i++)
            {
                Add(interval * Math.Exp(scatter * Normal()), atrium);
            }
        }

        for (double start = 0; start < seconds; start = _script.Sum(beat => beat.Interval))
        {
            Sinus(1 + random.Next(kind == 0 ? 2 + (int)(8 * often * often) : 2 + (int)(60 * often * often)), Between(1, 1.3));
            switch (kind)
            {
                // A sick sinus node, which an atrial focus outruns for a few beats at a time.
                case 0:
                    Run(1 + random.Next(random.Next(4) == 0 ? 16 : 6), coupling * rest, Atrium.Ectopic, 0.04);
                    break;
                case 1:
                    Sinus(20);
                    break;
                case 2 or 3:
                    Run(random.Next(4) == 0 ? 2 + random.Next(12) : 1, coupling * _sinus, Atrium.Ectopic, 0.07);
                    break;

                // A pause, which the junction may end.
                case 4:
                    Run(1 + random.Next(5), Math.Max(1.05, 1.4 * rest), random.Next(3) > 0 ? Atrium.Silent : Atrium.Sinus, 0.02);
                    break;

                // Second-degree block.
                case 5:
                    for (int i = random.Next(3) == 0 ? random.Next(60) : 0; i >= 0; i--)
                    {
                        Add(_sinus, Atrium.Blocked);
                        Sinus(1);
                    }

                    break;
                default:
                    Run(30 + random.Next(400), rest * Between(0.55, 1.1), Atrium.Fibrillating, Between(0.1, 0.28));
                    Sinus(random.Next(200));
                    break;
            }
        }
    }

    private void Add(double interval, Atrium atrium) => _script.Add((Math.Max(0.3, interval), atrium, atrium switch
    {
        Atrium.Ectopic => AnnotationCode.AtrialPremature,
        Atrium.Silent => AnnotationCode.JunctionalEscape,
        _ => AnnotationCode.Normal,
    }));

    private double Normal() => 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());
}
