using System.Runtime.CompilerServices;

namespace Holter.Analysis.Networks;

/// <summary>Fills a row of a network's inputs, each with a value of about ±1.</summary>
internal ref struct FeatureRow(Span<float> cells)
{
    private readonly Span<float> _cells = cells;
    private int _next;

    /// <summary>The cells that are not filled yet.</summary>
    public readonly Span<float> Rest => _cells[_next..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float value) => _cells[_next++] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(scoped ReadOnlySpan<float> values)
    {
        values.CopyTo(Rest);
        _next += values.Length;
    }

    /// <summary>A value of any size: itself while small, and never beyond ±2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSoft(float value) => Add(value / (1 + (0.5f * Math.Abs(value))));

    /// <summary>The ratio of two positive values: its logarithm while near 1, and never beyond ±2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRatio(float a, float b) => Add(2 * (a - b) / (a + b + 1e-9f));

    /// <summary>The same for two energies, as the ratio of their amplitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSizes(float a, float b) => AddRatio(MathF.Sqrt(Math.Abs(a)), MathF.Sqrt(Math.Abs(b)));

    /// <summary>A correlation, as a distance that opens out the values near 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLikeness(float dot, float energyA, float energyB) =>
        Add(1 - (2 * MathF.Sqrt(Math.Abs(1 - (dot / MathF.Sqrt((energyA * energyB) + 1))))));
}
