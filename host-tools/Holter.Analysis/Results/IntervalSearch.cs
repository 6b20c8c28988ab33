namespace Holter.Analysis.Results;

/// <summary>Leads from a point of a variability plot back to the ECG. Each gives a time, or null.</summary>
internal static class IntervalSearch
{
    /// <summary>The next NN interval that is as near to a point as any is, going round the study.</summary>
    /// <param name="distanceMs">From the point, given an interval and the one before, which may be NaN.</param>
    public static double? Next(HolterResults results, double afterSeconds, Func<double, double, double> distanceMs)
    {
        (Beat[] beats, double[] nn) = (results.Series.Beats, results.NnMs);
        (int Beat, double Ms)[] all = [.. Enumerable.Range(1, Math.Max(0, nn.Length - 1))
            .Select(i => (Beat: i, Ms: distanceMs(nn[i], nn[i - 1]))).Where(found => found.Ms >= 0)];
        double near = all.Length > 0 ? all.Min(found => found.Ms) + IntervalPlots.BinMs : 0;
        return all.Where(found => found.Ms < near)
            .Select(found => (double?)beats[found.Beat].Seconds)
            .MinBy(seconds => (seconds <= afterSeconds, seconds));
    }

    /// <summary>The middle of the five minutes with the most power at a frequency.</summary>
    public static double? Strongest(HolterResults results, double hertz)
    {
        const double Length = Spectrum.SegmentSeconds;
        int line = Math.Clamp((int)Math.Round(hertz / Spectrum.StepHertz), 0, Spectrum.Lines - 1);
        var periodogram = new Periodogram();
        double? Power(double start) => periodogram
            .Of(results.Series.Beats, results.NnMs, results.Series.In(new Period(start, start + Length)), start)?[line];
        return Enumerable.Range(0, (int)Math.Ceiling(results.Interpretation.Seconds / Length))
            .Select(segment => (Middle: (double?)((segment + 0.5) * Length), Power: Power(segment * Length)))
            .Where(segment => segment.Power is not null)
            .DefaultIfEmpty()
            .MaxBy(segment => segment.Power).Middle;
    }
}
