using Avalonia.Platform;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Holter.Reports.Printing;

/// <summary>Inter, from the program's own files, so that a machine needs no fonts.</summary>
internal sealed class Typeface : IFontResolver
{
    public const double PointsPerMm = 72 / 25.4;

    private const string Family = "Inter";

    static Typeface() => GlobalFontSettings.FontResolver = new Typeface();

    /// <param name="size">In millimetres.</param>
    public static XFont Font(double size, bool bold) => new(
        Family, size * PointsPerMm, bold ? XFontStyleEx.Bold : XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);

    /// <summary>In millimetres.</summary>
    public static double Width(string text, double size, bool bold = false)
    {
        XFont font = Font(size, bold);
        using var measure = XGraphics.CreateMeasureContext(new XSize(1, 1), XGraphicsUnit.Point, default);
        return measure.MeasureString(text, font).Width / PointsPerMm;
    }

    /// <summary>Breaks text into lines at spaces, and inside a word that is too long for one.</summary>
    public static List<string> Wrap(string text, double width, double size, bool bold = false)
    {
        List<string> lines = [];
        foreach (string paragraph in text.TrimEnd().ReplaceLineEndings("\n").Split('\n'))
        {
            string rest = string.Concat(paragraph.Select(letter => char.IsControl(letter) ? ' ' : letter));
            do
            {
                // No letter is narrower than a fifth of the size.
                int count = Math.Min(rest.Length, (int)(5 * width / size));
                while (count > 1 && Width(rest[..count], size, bold) is var wide && wide > width)
                {
                    count = Math.Clamp((int)(count * width / wide) + 1, 1, count - 1);
                }

                count = count < rest.Length && rest.LastIndexOf(' ', count) is > 0 and int space ? space : count;
                lines.Add(rest[..count]);
                rest = rest[count..].TrimStart();
            }
            while (rest.Length > 0);
        }

        return lines;
    }

    /// <summary>As much as fits on one line.</summary>
    public static string Fit(string text, double width, double size, bool bold = false) =>
        Wrap(text, width - size, size, bold) is [var first, _, ..] ? $"{first}…" : Wrap(text, width, size, bold)[0];

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
        new(bold ? "Inter-SemiBold" : "Inter-Regular");

    public byte[] GetFont(string faceName)
    {
        var asset = new Uri($"avares://Avalonia.Fonts.Inter/Assets/{faceName}.ttf");
        using Stream font = new StandardAssetLoader().Open(asset);
        using var bytes = new MemoryStream();
        font.CopyTo(bytes);
        return bytes.ToArray();
    }
}
