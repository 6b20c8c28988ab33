using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Holter.Analysis.Lab;

/// <summary>Power spectral densities, in the signal's unit squared for each hertz, up to half the rate.</summary>
internal static class Spectra
{
    /// <summary>The spectrum of each Hann window, after its mean is taken out.</summary>
    /// <param name="window">In samples. Cell k of a spectrum is at k / window of the rate.</param>
    public static List<double[]> Frames(float[] signal, double rate, int window, int hop)
    {
        double[] taper = MathNet.Numerics.Window.HannPeriodic(window);
        double scale = 2 / (rate * taper.Sum(weight => weight * weight));
        List<double[]> frames = [];
        for (int first = 0; first + window <= signal.Length; first += hop)
        {
            float[] part = signal[first..(first + window)];
            double mean = part.Average();
            Complex[] cells = [.. part.Select((x, i) => new Complex((x - mean) * taper[i], 0))];
            Fourier.Forward(cells, FourierOptions.NoScaling);
            frames.Add([.. cells[..((window / 2) + 1)].Select(cell => scale * cell.Magnitude * cell.Magnitude)]);
        }

        return frames;
    }

    /// <summary>Welch's mean of windows that overlap by half.</summary>
    public static IEnumerable<(double Hertz, double Density)> Mean(float[] signal, double rate, double windowSeconds)
    {
        int window = Math.Max(2, Math.Min(signal.Length, (int)(windowSeconds * rate)));
        List<double[]> frames = Frames(signal, rate, window, window / 2);
        return Enumerable.Range(0, frames.Count > 0 ? frames[0].Length : 0)
            .Select(k => (k * rate / window, frames.Average(frame => frame[k])));
    }
}
