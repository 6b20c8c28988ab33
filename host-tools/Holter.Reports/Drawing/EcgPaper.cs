namespace Holter.Reports.Drawing;

/// <summary>ECG paper: squares of 1 and 5 mm, and traces at a stated speed and gain.</summary>
internal readonly record struct EcgPaper(double MmPerSecond, double MmPerMillivolt)
{
    public static readonly EcgPaper Standard = new(25, 10);

    private const double TraceWidth = 0.25;

    private static readonly Ink Fine = new(0xF9DEDA);
    private static readonly Ink Bold = new(0xEDAFA7);

    public string Scale => $"{MmPerSecond:0.##} mm/s, {MmPerMillivolt:0.##} mm/mV";

    public static void Grid(Picture picture, Area area)
    {
        List<Spot[]> Rules(int step) =>
        [
            .. Enumerable.Range(0, (int)((area.Width / step) + 1.001)).Select(i => area.Left + (i * step))
                .Select(x => new Spot[] { new(x, area.Top), new(x, area.Bottom) }),
            .. Enumerable.Range(0, (int)((area.Height / step) + 1.001)).Select(i => area.Top + (i * step))
                .Select(y => new Spot[] { new(area.Left, y), new(area.Right, y) }),
        ];
        picture.Add(new Lines(Fine, 0.08, Rules(1)));
        picture.Add(new Lines(Bold, 0.15, Rules(5)));
    }

    /// <summary>The level that a trace is centred on. NaN is a missing sample.</summary>
    public static float MedianOf(IEnumerable<float> microvolts) =>
        Analysis.Statistics.Quantile([.. microvolts.Where(float.IsFinite)], 0.5);

    public static float[] Centred(float[] microvolts)
    {
        float middle = MedianOf(microvolts);
        return Array.ConvertAll(microvolts, sample => sample - middle);
    }

    /// <param name="origin">Where time and voltage are zero.</param>
    public Spot At(Spot origin, double seconds, double microvolts) =>
        new(origin.X + (seconds * MmPerSecond), origin.Y - (microvolts * MmPerMillivolt / 1000));

    /// <summary>A trace that breaks where samples are missing, and keeps inside the paper.</summary>
    public void Trace(
        Picture picture, Area paper, Spot origin, IEnumerable<float> microvolts, double rate, Ink? ink = null)
    {
        EcgPaper scale = this;
        IEnumerable<Spot> spots = microvolts
            .Select((sample, i) => scale.At(origin, i / rate, sample))
            .Select(spot => spot with { Y = Math.Clamp(spot.Y, paper.Top, paper.Bottom) });
        picture.Add(new Lines(ink ?? Ink.Black, TraceWidth, Chart.Runs(spots)));
    }

    /// <summary>A pulse of 1 mV, in the 10 mm before an origin.</summary>
    public void Calibration(Picture picture, Spot origin)
    {
        (double x, double low, double high) = (origin.X, origin.Y, origin.Y - MmPerMillivolt);
        picture.Line(
            Ink.Black, TraceWidth,
            new(x - 9, low), new(x - 7, low), new(x - 7, high), new(x - 2, high), new(x - 2, low), new(x - 1, low));
    }
}
