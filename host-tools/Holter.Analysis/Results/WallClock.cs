namespace Holter.Analysis.Results;

/// <summary>Ties a recording to the time of day.</summary>
/// <param name="KnownSeconds">After this the recorder's clock lost the time, in a gap of unknown length.</param>
internal sealed record WallClock(DateTimeOffset Start, double KnownSeconds = double.PositiveInfinity)
{
    /// <summary>
    /// False for a file's local time of an unknown place. The offset of its start then means nothing.
    /// </summary>
    public bool HasZone { get; init; } = true;

    public DateTimeOffset? At(double seconds) =>
        seconds < KnownSeconds ? Start.AddTicks((long)Math.Round(1000 * seconds) * TimeSpan.TicksPerMillisecond) : null;
}
