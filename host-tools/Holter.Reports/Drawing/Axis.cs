namespace Holter.Reports.Drawing;

/// <param name="Title">With its unit.</param>
internal sealed record Axis(string Title, double Low, double High)
{
    /// <summary>The marks and their labels, if not round numbers.</summary>
    public IReadOnlyList<(double Value, string Text)>? Ticks { get; init; }

    /// <summary>An axis with room for some values, which may include NaN.</summary>
    /// <param name="leastSpan">Keeps small changes from looking large.</param>
    public static Axis Fit(string title, IEnumerable<double> values, double leastSpan = 1e-9)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        (double low, double high) = (known.Min(), known.Max());
        double room = Math.Max(0.06 * (high - low), (leastSpan - (high - low)) / 2);
        return new Axis(title, low == 0 && high > 0 ? 0 : low - room, high + room);
    }

    /// <summary>The share of the axis that lies under a value.</summary>
    public double Share(double value) => Math.Clamp((value - Low) / (High - Low), 0, 1);

    public double ValueAt(double share) => double.Lerp(Low, High, Math.Clamp(share, 0, 1));

    public IReadOnlyList<(double Value, string Text)> TicksFor(int most)
    {
        double least = (High - Low) / Math.Max(2, most);
        double decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
        long first = (long)Math.Ceiling((Low / step) - 1e-9);
        return Ticks ?? [.. Enumerable.Range(0, most + 3).Select(i => (first + i) * step)
            .TakeWhile(value => value <= High + (step * 1e-9))
            .Select(value => (value, $"{value:#,0.####}".Replace('-', '−')))];
    }
}
