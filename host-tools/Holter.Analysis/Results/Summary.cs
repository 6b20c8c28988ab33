namespace Holter.Analysis.Results;

/// <summary>The events of one kind in a period.</summary>
/// <param name="Count">Those that begin in it.</param>
/// <param name="Seconds">The time in it that any of them takes, wherever it began.</param>
/// <param name="Longest">By beats for a run, and otherwise by time.</param>
/// <param name="Fastest">One that is in doubt is chosen only if all are. So is the slowest.</param>
internal sealed record Tally(int Count, double Seconds, RhythmEvent? Longest, RhythmEvent? Fastest, RhythmEvent? Slowest)
{
    public static Tally Of(EventLists events, EventKind kind, Period period)
    {
        List<RhythmEvent> list = events[kind];
        bool byBeats = kind is EventKind.VentricularRun or EventKind.SupraventricularRun;
        (int count, double seconds) = (0, 0);
        RhythmEvent? longest = null, fastest = null, slowest = null;
        for (int i = events.FirstReaching(kind, period.Start); i < list.Count && list[i].Period.Start < period.End; i++)
        {
            RhythmEvent one = list[i];
            seconds += Math.Min(one.Period.End, period.End) - Math.Max(one.Period.Start, period.Start);
            if (one.Period.Start < period.Start)
            {
                continue;
            }

            count++;
            if (longest is null
                || (byBeats ? one.Beats.Count > longest.Beats.Count : one.Period.Seconds > longest.Period.Seconds))
            {
                longest = one;
            }

            if (one.Bpm is not null)
            {
                fastest = Outdoes(one, fastest, 1) ? one : fastest;
                slowest = Outdoes(one, slowest, -1) ? one : slowest;
            }
        }

        return new Tally(count, seconds, longest, fastest, slowest);
    }

    private static bool Outdoes(RhythmEvent one, RhythmEvent? best, int sign) =>
        best is null || (one.InDoubt == best.InDoubt ? sign * one.Bpm > sign * best.Bpm : best.InDoubt);
}

/// <summary>The results of a period: an hour, the whole recording, or the time round a press of the button.</summary>
internal sealed record Summary(Period Period, BeatRange Beats, Basis Basis)
{
    /// <summary>The time of day at which it starts, if that is known.</summary>
    public DateTimeOffset? Clock { get; init; }

    /// <summary>With the gaps, the unreadable time and VF, this makes up the period.</summary>
    public required double AnalysableSeconds { get; init; }

    public required double GapSeconds { get; init; }

    public required double UnreadableSeconds { get; init; }

    public required double SignalSeconds { get; init; }

    /// <summary>The number of beats of each <see cref="BeatLabel"/>. Null if no time was analysable.</summary>
    public required int[]? Labels { get; init; }

    /// <summary>One for each <see cref="EventKind"/>. Null where none could have been found.</summary>
    public required Tally?[] Tallies { get; init; }

    public required Rate? Rate { get; init; }

    public required Variability? Variability { get; init; }

    public required WaveSummary? Waves { get; init; }

    /// <summary>For each lead, the ST episodes that begin in the period. Null if its level was not measured.</summary>
    public required int?[] StEpisodes { get; init; }

    /// <summary>The share of the analysable time.</summary>
    public double? AfBurdenPercent => 100 * this[EventKind.Af]?.Seconds / AnalysableSeconds;

    public Tally? this[EventKind kind] => Tallies[(int)kind];

    public int? Count(BeatLabel label) => Labels?[(int)label];

    /// <summary>The share of all beats.</summary>
    public double? BurdenPercent(BeatLabel label) => Beats.Count > 0 ? 100.0 * Count(label) / Beats.Count : null;
}
