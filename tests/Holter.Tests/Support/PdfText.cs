using UglyToad.PdfPig;

namespace Holter.Tests.Support;

internal static class PdfText
{
    /// <summary>Each page's words, line by line, as another program reads them.</summary>
    public static string[] Pages(string path)
    {
        using var document = PdfDocument.Open(path);
        return [.. document.GetPages().Select(page => string.Join('\n', page.GetWords()
            .GroupBy(word => Math.Round(word.Letters[0].StartBaseLine.Y))
            .OrderByDescending(line => line.Key)
            .Select(line => string.Join(' ', line.OrderBy(word => word.BoundingBox.Left).Select(word => word.Text)))))];
    }
}
