namespace Holter.Analysis.Results;

/// <summary>Where a finding begins. Clinics differ, so each can be changed.</summary>
internal sealed record ResultLimits
{
    /// <summary>An interval this long or longer is a pause.</summary>
    public double PauseSeconds { get; init; } = 2;

    /// <summary>Bradycardia is below this. The textbook's 60 would name most of a healthy night.</summary>
    public double BradycardiaBpm { get; init; } = 50;

    /// <summary>Tachycardia is above this. The textbook's 100 would name every flight of stairs.</summary>
    public double TachycardiaBpm { get; init; } = 120;

    /// <summary>The shortest bradycardia or tachycardia.</summary>
    public double RateEpisodeSeconds { get; init; } = 10;

    /// <summary>A shift of the ST level by 1 mm, on paper at 10 mm/mV.</summary>
    public double StMicrovolts { get; init; } = 100;

    /// <summary>The shortest ST episode, and the shortest time between two.</summary>
    public double StSeconds { get; init; } = 60;
}
