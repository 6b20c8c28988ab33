namespace Holter.Analysis.Results;

/// <summary>Heart rate variability in a period, as the 1996 Task Force of the ESC and NASPE defines it.</summary>
/// <param name="Intervals">How many NN intervals it rests on.</param>
internal sealed record Variability(int Intervals, double MeanNnMs, double SdnnMs, double TriangularIndex)
{
    /// <summary>The standard deviation of the five-minute means.</summary>
    public double? SdannMs { get; init; }

    /// <summary>The mean of the five-minute standard deviations.</summary>
    public double? SdnnIndexMs { get; init; }

    public double? RmssdMs { get; init; }

    public double? Pnn50Percent { get; init; }

    /// <summary>The spread of the Poincaré plot across its line of identity.</summary>
    public double? Sd1Ms { get; init; }

    /// <summary>Its spread along that line.</summary>
    public double? Sd2Ms { get; init; }

    public Spectrum? Spectrum { get; init; }
}

/// <summary>The mean spectrum of some five-minute segments of NN intervals.</summary>
/// <param name="Density">In ms² for each hertz, from 0 in steps of <see cref="StepHertz"/> to 0.5 Hz.</param>
internal sealed record Spectrum(int Segments, double[] Density)
{
    public const double SegmentSeconds = 300;
    public const double StepHertz = 1 / SegmentSeconds;
    public const int Lines = 151;

    public double VlfMs2 => Power(StepHertz, 0.04);

    public double LfMs2 => Power(0.04, 0.15);

    public double HfMs2 => Power(0.15, 0.4);

    /// <summary>Null if there is no power to divide by, as in a heart with a fixed rate.</summary>
    public double? LfToHf => HfMs2 > 1e-6 ? LfMs2 / HfMs2 : null;

    /// <summary>By trapezoids. Every band's edge is on a line.</summary>
    private double Power(double fromHertz, double toHertz)
    {
        double sum = 0;
        for (int line = (int)Math.Round(fromHertz / StepHertz); line < Math.Round(toHertz / StepHertz); line++)
        {
            sum += (Density[line] + Density[line + 1]) / 2;
        }

        return sum * StepHertz;
    }
}
