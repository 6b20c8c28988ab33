using Holter.Dsp.Learning;
using Holter.Dsp.Shapes;

namespace Holter.Dsp.Rhythm;

/// <summary>Finds the time in which there is no sign of a heart, so that its beats are only peaks of noise.</summary>
/// <remarks>
/// A sign is half of the last eight beats being plain, or a run of intervals that each repeat the last but one: a fast
/// rhythm leaves no quiet for its beats to stand above. Beats are still reported in noise, since the verdict comes late
/// and reaches back over them.
/// </remarks>
internal sealed class NoiseMonitor(IEcgObserver observer)
{
    /// <summary>
    /// A plain beat is likely and stands clear of the noise, or is sure, or familiar, and less clear.
    /// </summary>
    private const int LikelyScore = 7 * Network.Nat / 2;
    private const int Clear = 9 * IntMath.Octave / 2;
    private const int SureScore = 6 * Network.Nat;
    private const int ClearIfSure = 3 * IntMath.Octave;
    private const int ClearIfFamiliar = 4 * IntMath.Octave;

    private const int Window = 8;
    private const int EvenIntervals = 11;

    /// <summary>
    /// The wait for a study's first sign, and for any later. A noisy ECG can go three minutes without.
    /// </summary>
    private const int FirstWaitFrames = 20 * Timing.FrameRate;
    private const int LaterWaitFrames = 240 * Timing.FrameRate;

    /// <summary>Where a heart has been seen, silence is asystole. It takes this many false beats to be noise.</summary>
    private const int FewestBeats = 16;

    /// <summary>
    /// Unreadable time is reported this often, and this late, so that it ends before a sign's first beat.
    /// </summary>
    private const int ReportFrames = 10 * Timing.FrameRate;
    private const int LagFrames = 15 * Timing.FrameRate;
    private const int HalfBeatFrames = 200 / Timing.FrameMs;

    public bool Unreadable;

    /// <summary>The frames of the last plain beats.</summary>
    private readonly int[] _plainFrames = new int[Window / 2];
    private int _plainBeats;
    private int _plainBits;
    private int _plainInWindow;
    private int _lastFrame;
    private int _lastInterval;
    private int _earlierInterval;
    private int _even;
    private int _evenFrom;
    private bool _hasSeenHeart;

    /// <summary>The beats since the last sign, and where that time starts or has been reported up to.</summary>
    private int _doubted;
    private int _from;

    /// <param name="inEpisode">VT or VF is going on, whose beats may be neither plain nor even.</param>
    public void AddBeat(Beat beat, bool inEpisode)
    {
        int frame = beat.Frame;
        bool isPlain = (beat.Score >= SureScore && beat.Clarity >= ClearIfSure)
            || (beat.Score >= LikelyScore && beat.Clarity >= Clear)
            || (beat.Likeness >= TemplateBank.JoiningLikeness && beat.Clarity >= ClearIfFamiliar);
        int plain = isPlain ? 1 : 0;
        _plainBits = (_plainBits << 1) | plain;
        _plainInWindow += plain - ((_plainBits >> Window) & 1);
        if (isPlain)
        {
            _plainFrames[_plainBeats++ % (Window / 2)] = frame;
        }

        int interval = frame - _lastFrame;
        int change = 10 * (interval - _earlierInterval);
        _even = change <= interval && -change <= interval ? _even + 1 : 0;
        _evenFrom = _even == 0 ? _lastFrame : _evenFrom;
        _lastFrame = frame;
        _earlierInterval = _lastInterval;
        _lastInterval = interval;

        bool arePlain = isPlain && _plainInWindow >= Window / 2;
        if (arePlain || _even >= EvenIntervals || (inEpisode && _hasSeenHeart && !Unreadable))
        {
            Report((arePlain ? _plainFrames[_plainBeats % (Window / 2)] : _evenFrom) - HalfBeatFrames);
            Unreadable = false;
            _hasSeenHeart = true;
            _doubted = 0;
        }
        else if (_doubted++ == 0 && _hasSeenHeart)
        {
            _from = frame - HalfBeatFrames;
        }
    }

    /// <param name="live">Some lead has signal. Electrodes that are off have their own alarm.</param>
    public void AddBlock(int frame, bool live)
    {
        if (Unreadable)
        {
            if (frame - _from >= LagFrames + ReportFrames)
            {
                Report(frame - LagFrames);
            }
        }
        else if (!live)
        {
            _from = frame;
        }
        else if (_hasSeenHeart
            ? _doubted >= FewestBeats && frame - _from >= LaterWaitFrames
            : frame - _from >= FirstWaitFrames)
        {
            Unreadable = true;
            observer.AlarmRaised(AlarmKind.LeadOff, _from, 0);
        }
    }

    /// <summary>Reports the unreadable time that is still to be, up to a frame.</summary>
    public void Report(int frame)
    {
        if (Unreadable && frame > _from)
        {
            observer.FoundUnreadable(_from, frame);
            _from = frame;
        }
    }
}
