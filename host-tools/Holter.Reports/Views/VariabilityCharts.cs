using Holter.Analysis.Results;
using Holter.Reports.Drawing;

namespace Holter.Reports.Views;

/// <summary>The pictures and figures of the normal-to-normal intervals.</summary>
internal sealed class VariabilityCharts(Picture picture, IntervalPlots plots)
{
    public const string None = "There are too few normal-to-normal intervals to measure variability.";

    private const int Shades = 5;

    private Axis Intervals
    {
        get
        {
            double low = Array.FindIndex(plots.Intervals, count => count > 0) * IntervalPlots.BinMs;
            double high = Array.FindLastIndex(plots.Intervals, count => count > 0) * IntervalPlots.BinMs;
            return Axis.Fit("NN interval, ms", [low - 20, high + 30], 400);
        }
    }

    public static (string Name, string Value)[] Figures(Variability known) =>
    [
        ("NN intervals", Wording.Number(known.Intervals)),
        ("Mean NN", Wording.Number(known.MeanNnMs, " ms")),
        ("SDNN", Wording.Number(known.SdnnMs, " ms")),
        ("SDANN", Wording.Number(known.SdannMs, " ms")),
        ("SDNN index", Wording.Number(known.SdnnIndexMs, " ms")),
        ("RMSSD", Wording.Number(known.RmssdMs, " ms")),
        ("pNN50", Wording.Percent(known.Pnn50Percent)),
        ("Triangular", Wording.Number(known.TriangularIndex, decimals: 1)),
        ("SD1", Wording.Number(known.Sd1Ms, " ms")),
        ("SD2", Wording.Number(known.Sd2Ms, " ms")),
        ("VLF", Wording.Number(known.Spectrum?.VlfMs2, " ms²")),
        ("LF", Wording.Number(known.Spectrum?.LfMs2, " ms²")),
        ("HF", Wording.Number(known.Spectrum?.HfMs2, " ms²")),
        ("LF/HF", Wording.Number(known.Spectrum?.LfToHf, decimals: 2)),
    ];

    public Chart Histogram(Area area) => Bars(area, "Intervals", Intervals, plots.Intervals, 0);

    public Chart Differences(Area area)
    {
        int reach = plots.Differences.Index()
            .Max(bin => bin.Item > 0 ? Math.Abs(bin.Index - IntervalPlots.BinsEachSide) : 0);
        double ms = Math.Max(100, (reach + 1) * IntervalPlots.BinMs);
        return Bars(
            area, "Differences", new Axis("NN less the one before, ms", -ms, ms), plots.Differences,
            -IntervalPlots.BinsEachSide - 0.5);
    }

    public Chart Poincare(Area area)
    {
        Axis x = Intervals;
        var chart = new Chart(picture, area, "Poincaré plot", x, x with { Title = "The next, ms" }, isSquare: true);
        chart.Line(Ink.Grey, [(x.Low, x.Low), (x.High, x.High)], 0.15);
        double most = Math.Log(plots.Poincare.Max() + 1);
        foreach (var shade in plots.Poincare.Index().Where(cell => cell.Item > 0)
            .GroupBy(cell => (int)(Shades * Math.Log(cell.Item) / most), cell => cell.Index))
        {
            picture.Add(new Boxes(Ink.Blue.Faded(0.3 + (0.7 * shade.Key / (Shades - 1))), [.. shade.Select(cell =>
            {
                (int row, int column) = Math.DivRem(cell, IntervalPlots.CellsEachSide);
                const double Ms = IntervalPlots.CellMs;
                return chart.Between(row * Ms, column * Ms, (row + 1) * Ms, (column + 1) * Ms);
            })]));
        }

        return chart;
    }

    public Chart Spectrum(Area area, Spectrum? spectrum)
    {
        double[] density = [.. spectrum?.Density.Select(ms2 => 10 * Math.Log10(ms2 + 1)) ?? []];
        Axis power = Axis.Fit("dB against 1 ms²/Hz", density, 20) with { Ticks = spectrum is null ? [] : null };
        var chart = new Chart(picture, area, "Spectrum", new Axis("Frequency, Hz", 0, 0.5), power);
        foreach ((double from, double to, string name) in new[] { (0.04, 0.15, "LF"), (0.15, 0.4, "HF") })
        {
            Area band = chart.Across(from, to);
            picture.Fill((name == "LF" ? Ink.Green : Ink.Amber).Faded(0.1), band);
            picture.Text(name, band.Left + 1, band.Top + 3, 2.5, Ink.Grey);
        }

        chart.Line(Ink.Blue, density.Select((db, i) => (i * Analysis.Results.Spectrum.StepHertz, db)));
        chart.Note(spectrum is null ? "no clean 5 min" : $"{Wording.Number(spectrum.Segments)} × 5 min");
        return chart;
    }

    /// <param name="firstBin">Where the first bin starts, in bins.</param>
    private Chart Bars(Area area, string title, Axis x, int[] counts, double firstBin)
    {
        var chart = new Chart(picture, area, title, x, new Axis("Count", 0, Math.Max(5, 1.05 * counts.Max())));
        double Edge(int bin) => (firstBin + bin) * IntervalPlots.BinMs;
        picture.Add(new Boxes(Ink.Blue, [.. counts.Index().Where(bin => bin.Item > 0)
            .Select(bin => chart.Between(Edge(bin.Index), 0, Edge(bin.Index + 1), bin.Item))]));
        return chart;
    }
}
