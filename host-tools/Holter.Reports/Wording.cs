using Holter.Analysis.Measuring;

namespace Holter.Reports;

/// <summary>Figures as people read them.</summary>
internal static class Wording
{
    /// <summary>Stands for what could not be measured.</summary>
    public const string Absent = "–";

    public static string Number(double? value, string unit = "", int decimals = 0) => value is { } known
        ? (Math.Round(known, decimals) + 0.0).ToString($"N{decimals}", null) + unit
        : Absent;

    /// <summary>As h:mm:ss, or m:ss under an hour.</summary>
    public static string Elapsed(double seconds)
    {
        long whole = (long)Math.Round(seconds);
        return whole >= 3600 ? $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}" : $"{whole / 60}:{whole % 60:00}";
    }

    /// <summary>What is measured of a whole ECG.</summary>
    public static (string Name, string Value)[] Figures(EcgMeasurement measured) =>
    [
        ("Rate", Number(60_000 / measured.RrMs, " bpm")),
        ("RR", Number(measured.RrMs, " ms")),
        ("PR", Number(measured.PrMs, " ms")),
        ("QRS", Number(measured.QrsMs, " ms")),
        ("QT", Number(measured.QtMs, " ms")),
        ("QTc Bazett", Number(measured.QtcBazettMs, " ms")),
        ("QTc Fridericia", Number(measured.QtcFridericiaMs, " ms")),
        ("P axis", Number(measured.PAxisDegrees, "°")),
        ("QRS axis", Number(measured.QrsAxisDegrees, "°")),
        ("T axis", Number(measured.TAxisDegrees, "°")),
    ];
}
