using Holter.Dsp.Shapes;

namespace Holter.Dsp.Detection;

/// <summary>
/// Knows a T wave that is as tall as a beat by its coming after every normal beat, at one time and size.
/// </summary>
/// <remarks>
/// An ectopic beat is seldom this early, and seldom so every time. Its first few are found in any case.
/// </remarks>
internal sealed class TallTWaves
{
    private const int LatestTicks = 340 / Timing.TickMs;
    private const int ScatterTicks = 32 / Timing.TickMs;
    private const int Convincing = 3;
    private const int MostEvidence = 12;

    private int _ticks;
    private int _level;
    private int _evidence;
    private bool _isDue;

    public void AddBeat(Complex beat)
    {
        _evidence -= _isDue && _evidence > 0 ? 1 : 0;
        _isDue = beat.ToNormal.Likeness >= TemplateBank.JoiningLikeness;
    }

    /// <param name="since">Ticks from the last beat.</param>
    public bool Explain(Complex peak, int since)
    {
        if (since > LatestTicks || peak.ToNormal.Likeness >= TemplateBank.JoiningLikeness || !_isDue)
        {
            return false;
        }

        _isDue = false;
        bool isUsual = IntMath.Abs(since - _ticks) <= ScatterTicks && peak.Level < _level + IntMath.Octave;
        _evidence = IntMath.Clamp(_evidence + (isUsual ? 1 : -1), 0, MostEvidence);
        if (isUsual || _evidence == 0)
        {
            _ticks = isUsual ? (_ticks + since + 1) >> 1 : since;
            _level = isUsual ? (_level + peak.Level) >> 1 : peak.Level;
        }

        return isUsual && _evidence >= Convincing;
    }
}
