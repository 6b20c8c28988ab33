using System.Numerics;
using Holter.Analysis.Lab;
using Holter.Reports.Drawing;

namespace Holter.Reports.Lab;

/// <summary>What each linear stage does, in z, in frequency and in time.</summary>
internal static class FilterFigures
{
    private const double RowHeight = 56;

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Green, Ink.Amber, Ink.Red];

    /// <summary>A row for each stage: poles and zeros, gain, impulse response and delay.</summary>
    public static Picture Stages(string title, FilterStage[] stages)
    {
        var picture = new Picture(300, 20 + (stages.Length * RowHeight));
        picture.Text(title, 15, 9, 4.5, bold: true);
        picture.Text(
            "Rings are zeros and crosses poles; poles at the origin are left out. In an impulse response, stems are "
            + "the FIR taps and rings the recursive filter's output.",
            15, 15, 2.7, Ink.Grey);
        for (int row = 0; row < stages.Length; row++)
        {
            (FilterStage stage, double top) = (stages[row], 19 + (row * RowHeight));
            PolesAndZeros(picture, new Area(0, top, 62, RowHeight), stage);
            (double Hertz, double Decibels, double DelayMs)[] response = Response([stage], stage.Rate / 2);
            var frequency = new Axis("Frequency, Hz", 0, stage.Rate / 2);
            new Chart(picture, new Area(62, top, 80, RowHeight), "Gain", frequency, new Axis("dB", -60, 10))
                .Line(Ink.Blue, response.Select(at => (at.Hertz, at.Decibels)));
            Impulse(picture, new Area(142, top, 90, RowHeight), stage);
            var delay = new Chart(
                picture, new Area(232, top, 68, RowHeight), "Delay", frequency, new Axis("Group delay, ms", 0, 100));
            delay.Line(Ink.Blue, response.Select(at => (at.Hertz, at.Decibels > -55 ? at.DelayMs : double.NaN)));
            delay.Note($"{stage.At(10).DelayMs:F1} ms at 10 Hz");
        }

        return picture;
    }

    /// <summary>The gain of each chain as far as the band-pass, and as far as the derivative.</summary>
    public static Picture Chains(IReadOnlyList<(string Name, FilterStage[] Stages)> chains)
    {
        var picture = new Picture(300, 85);
        foreach ((int column, string title) in new[] { (0, "Band-pass"), (1, "With the derivative") })
        {
            var chart = new Chart(
                picture, picture.Whole.Cell(column, 2, 0, 1).Inset(0, 3, 0, 0), title,
                new Axis("Frequency, Hz", 0, 62), new Axis("Gain against the peak, dB", -60, 3));
            foreach ((int i, (_, FilterStage[] stages)) in chains.Index())
            {
                var response = Response(stages[..^(2 - column)], chart.X.High);
                double peak = response.Max(at => at.Decibels);
                chart.Line(Inks[i], response.Select(at => (at.Hertz, at.Decibels - peak)));
            }

            chart.Legend(chains.Select((chain, i) => (Inks[i], chain.Name)));
        }

        return picture;
    }

    private static (double Hertz, double Decibels, double DelayMs)[] Response(FilterStage[] stages, double highest) =>
    [
        .. Enumerable.Range(0, 401).Select(i => i * highest / 400).Select(hertz =>
            (hertz, stages.Sum(stage => stage.At(hertz).Decibels), stages.Sum(stage => stage.At(hertz).DelayMs))),
    ];

    private static void PolesAndZeros(Picture picture, Area area, FilterStage stage)
    {
        List<(Complex Root, int Times)> zeros = FilterStage.Roots(stage.Numerator);
        double reach = 0.3 + zeros.Max(zero => zero.Root.Magnitude);
        var chart = new Chart(
            picture, area, $"{stage.Name}, {stage.Rate} Hz",
            new Axis("Real part of z", -reach, reach), new Axis("Imaginary part", -reach, reach), isSquare: true);
        chart.Line(Ink.Grey, Enumerable.Range(0, 91).Select(i => Math.SinCos(i * Math.Tau / 90)), 0.15);
        chart.Dots(Ink.Blue, zeros.Select(zero => (zero.Root.Real, zero.Root.Imaginary)), 0.7, rings: true);
        void Count(Complex root, int times, Ink ink, double down)
        {
            Spot at = chart.At(root.Real, root.Imaginary);
            picture.Text(times > 1 ? $"{times}" : "", at.X + 1, at.Y + down, 2.2, ink);
        }

        zeros.ForEach(zero => Count(zero.Root, zero.Times, Ink.Blue, -0.8));
        foreach ((Complex pole, int times) in FilterStage.Roots(stage.Denominator))
        {
            (double x, double y) = chart.At(pole.Real, pole.Imaginary);
            picture.Add(new Lines(
                Ink.Red, 0.25, [[new(x - 1, y - 1), new(x + 1, y + 1)], [new(x - 1, y + 1), new(x + 1, y - 1)]]));
            Count(pole, times, Ink.Red, 2.8);
        }
    }

    private static void Impulse(Picture picture, Area area, FilterStage stage)
    {
        double[] taps = stage.Taps;
        int[] run = stage.Run([1, .. new int[taps.Length + 3]]);
        double ms = 1000 / stage.Rate;
        var chart = new Chart(
            picture, area, "Impulse response",
            new Axis("Time, ms", -ms, run.Length * ms), Axis.Fit($"Output, before ÷ {stage.Gain}", taps.Append(0)));
        picture.Add(new Lines(
            Ink.Blue, 0.3, [.. taps.Select((tap, i) => new[] { chart.At(i * ms, 0), chart.At(i * ms, tap) })]));
        chart.Dots(Ink.Red, run.Select((output, i) => (i * ms, (double)output)), 0.5, rings: true);
        chart.Note($"FIR less recursive, on noise: {stage.LargestDifference()}");
    }
}
