using Holter.Analysis.Reading;

namespace Holter.Analysis.Detection;

/// <summary>Finds beats. Several threads may call one detector at once.</summary>
internal interface IBeatDetector
{
    Detections Detect(Stretch stretch);
}

/// <param name="Beats">In order, and not yet labelled.</param>
internal sealed record Detections(List<Beat> Beats)
{
    public IReadOnlyList<Period> Unreadable { get; init; } = [];

    public IReadOnlyList<Period> Vf { get; init; } = [];
}
