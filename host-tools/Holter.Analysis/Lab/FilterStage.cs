using System.Numerics;
using Holter.Dsp;
using Holter.Dsp.Filters;
using MathNet.Numerics;

namespace Holter.Analysis.Lab;

/// <summary>One linear stage of the Pan-Tompkins chain, made of the recorder's integer filters.</summary>
/// <param name="Gain">What its output is divided by.</param>
/// <param name="Lynn">Makes the recursive filter.</param>
/// <param name="Subtracted">The stage is its delayed input, times the gain, less that filter's output.</param>
internal sealed record FilterStage(string Name, double Rate, int Gain, Func<LynnFilter> Lynn, bool Subtracted = false)
{
    /// <summary>Coefficients of z^0, z^−1 and so on.</summary>
    public double[] Denominator => Array.ConvertAll(Lynn().Denominator, c => (double)c);

    /// <inheritdoc cref="Denominator"/>
    public double[] Numerator => [.. Lynn().Numerator.Select((c, i) =>
        Subtracted ? (Gain * Denominator.ElementAtOrDefault(i - (Gain / 2))) - c : c)];

    /// <summary>The FIR form: the numerator divided by the denominator, which leaves nothing over.</summary>
    public double[] Taps => new Polynomial(Numerator).DivideRemainder(new Polynomial(Denominator)).Item1.Coefficients;

    /// <summary>The paper's stages, whose lengths are for 200 Hz, with the same times at another rate.</summary>
    public static FilterStage[] Scaled(double rate)
    {
        int Length(int ms) => (int)Math.Round(ms * rate / 1000, MidpointRounding.AwayFromZero);
        (int low, int high, int slope, int window) = (Length(30), Length(160), Length(10), Length(150));

        // The five-point derivative, 1 + 2z^−1 − 2z^−3 − z^−4, is Lynn's filter with m = 2, p = 3 and t = 1.
        return
        [
            new("Low-pass", rate, low * low, () => LynnFilter.Design(low, 0, 2, 1)),
            new("High-pass", rate, high, () => LynnFilter.MovingSum(high), Subtracted: true),
            new("Derivative", rate, slope * slope * slope, () => LynnFilter.Design(slope, 0, 3, 1)),
            new("Integrator", rate, window, () => LynnFilter.MovingSum(window)),
        ];
    }

    /// <summary>The stages as the recorder runs them, each at the lowest rate that its band allows.</summary>
    public static FilterStage[] OfRecorder()
    {
        const double StepRate = 1000.0 / Timing.StepMs;
        return
        [
            new("Pair sum", Timing.FrameRate, Timing.FramesPerTick, QrsFilters.PairSum),
            new("Low-pass", Timing.TickRate, QrsFilters.LowPassM * QrsFilters.LowPassM, QrsFilters.LowPass),
            new("High-pass", StepRate, QrsFilters.HighPassM, QrsFilters.HighPassSum, Subtracted: true),
            new("Derivative", StepRate, QrsFilters.SlopeM, QrsFilters.Slope),
            new("Integrator", StepRate, QrsFilters.IntegratorM, QrsFilters.Integrator),
        ];
    }

    /// <summary>The roots in z of a numerator or denominator, each with the number of times that it is one.</summary>
    public static List<(Complex Root, int Times)> Roots(double[] coefficients)
    {
        // Rounding scatters a repeated root.
        const double Same = 0.0005;
        List<(Complex Root, int Times)> roots = [];
        foreach (Complex root in FindRoots.Polynomial([.. coefficients.Reverse()]))
        {
            int i = roots.FindIndex(known => (known.Root - root).Magnitude < Same);
            if (i < 0)
            {
                roots.Add((root, 1));
            }
            else
            {
                roots[i] = (roots[i].Root, roots[i].Times + 1);
            }
        }

        return roots;
    }

    /// <summary>The recursive form's output, before the gain is taken out.</summary>
    public int[] Run(int[] input)
    {
        int[] output = new int[input.Length];
        Lynn().Process(input, output, input.Length);
        return Subtracted
            ? [.. output.Select((sum, i) => (Gain * input.ElementAtOrDefault(i - (Gain / 2))) - sum)]
            : output;
    }

    /// <summary>The most that the two forms' outputs differ, on 10,000 random samples of 16 bits.</summary>
    public double LargestDifference()
    {
        var random = new Random(0);
        int[] input = [.. Enumerable.Range(0, 10_000).Select(_ => random.Next(short.MinValue, short.MaxValue))];
        double[] taps = Taps;
        return Run(input)
            .Select((output, n) => Math.Abs(output - taps.Take(n + 1).Select((tap, k) => tap * input[n - k]).Sum()))
            .Max();
    }

    /// <summary>The gain, and the group delay, which is NaN at a zero.</summary>
    public (double Decibels, double DelayMs) At(double hertz)
    {
        (Complex sum, Complex moment) = (0, 0);
        foreach ((int k, double tap) in Taps.Index())
        {
            Complex term = Complex.FromPolarCoordinates(tap / Gain, -Math.Tau * hertz / Rate * k);
            (sum, moment) = (sum + term, moment + (k * term));
        }

        double delayMs = sum.Magnitude > 1e-6 ? (moment / sum).Real * 1000 / Rate : double.NaN;
        return (20 * Math.Log10(sum.Magnitude + 1e-12), delayMs);
    }
}
