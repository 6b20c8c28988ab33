using Holter.Dsp.Rhythm;

namespace Holter.Dsp;

/// <summary>Receives what the analysis finds. Times are frames from the start of the study.</summary>
internal interface IEcgObserver
{
    /// <summary>Beats arrive in order, each when the next has been seen or is long overdue.</summary>
    void BeatFound(Beat beat);

    /// <summary>
    /// There was no sign of a heart in this time. Any beats that were found in it are not to be believed.
    /// </summary>
    void FoundUnreadable(int fromFrame, int toFrame);

    /// <summary>The value is beats a minute for a rate, and milliseconds for a pause or asystole.</summary>
    void AlarmRaised(AlarmKind kind, int onsetFrame, int value);

    /// <summary>Something began here that may raise an alarm, by when its onset would have been forgotten.</summary>
    void EpisodeSuspected(int onsetFrame);

    /// <summary>The rhythm behind an alarm is over. A pause is over before its alarm, and has no such call.</summary>
    void EpisodeEnded(AlarmKind kind, int endFrame);
}
