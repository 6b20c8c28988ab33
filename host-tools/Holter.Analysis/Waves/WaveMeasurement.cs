namespace Holter.Analysis.Waves;

/// <summary>What the mean normal beat of a short period shows. What could not be measured is null.</summary>
/// <param name="Period">From the first beat that was averaged to the last.</param>
/// <param name="RrMs">The mean interval before those beats.</param>
/// <param name="StMicrovolts">Each lead's ST level against its PR segment.</param>
internal sealed record WaveMeasurement(
    Period Period, int Beats, double RrMs, double? PrMs, double? QrsMs, double? QtMs, double?[] StMicrovolts);
