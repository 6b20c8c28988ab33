namespace Holter.Analysis.Results;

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
