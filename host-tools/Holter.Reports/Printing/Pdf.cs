using Holter.Reports.Drawing;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Holter.Reports.Printing;

/// <summary>Writes pictures as the pages of a PDF, with real text and lines, at their true size.</summary>
internal static class Pdf
{
    private const double Points = Typeface.PointsPerMm;

    public static void Write(IEnumerable<Picture> pages, string title, string path)
    {
        using var document = new PdfDocument();
        document.Info.Title = title;
        document.Info.Creator = "Holter";
        document.Options.CompressContentStreams = true;
        foreach (Picture picture in pages)
        {
            PdfPage page = document.AddPage();
            page.Width = XUnit.FromMillimeter(picture.Whole.Width);
            page.Height = XUnit.FromMillimeter(picture.Whole.Height);
            using var canvas = XGraphics.FromPdfPage(page);
            picture.Shapes.ForEach(shape => Draw(canvas, shape));
        }

        using FileStream file = File.Create(path);
        document.Save(file);
    }

    private static XPoint PointOf(Spot spot) => new(Math.Round(spot.X * Points, 2), Math.Round(spot.Y * Points, 2));

    private static void Draw(XGraphics canvas, Shape shape)
    {
        var colour = XColor.FromArgb(((int)(255 * shape.Ink.Opacity) << 24) | shape.Ink.Rgb);
        var brush = new XSolidBrush(colour);
        switch (shape)
        {
            case Lines lines:
                var pen = new XPen(colour, lines.Width * Points)
                {
                    LineJoin = XLineJoin.Round,
                    DashStyle = lines.IsDashed ? XDashStyle.Dash : XDashStyle.Solid,
                };
                foreach (Spot[] run in lines.Runs.Where(run => run.Length > 1))
                {
                    canvas.DrawLines(pen, Array.ConvertAll(run, PointOf));
                }

                break;
            case Boxes boxes:
                foreach (Area box in boxes.Areas)
                {
                    canvas.DrawRectangle(
                        brush, box.Left * Points, box.Top * Points, box.Width * Points, box.Height * Points);
                }

                break;
            case Dots dots:
                foreach (XPoint centre in dots.Centres.Select(PointOf))
                {
                    double radius = dots.Radius * Points;
                    var box = new XRect(centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius);
                    canvas.DrawEllipse(dots.IsRing ? new XPen(colour, 0.5) : null, dots.IsRing ? null : brush, box);
                }

                break;
            case Label { Text.Length: > 0 } label:
                Write(canvas, label, brush);
                break;
        }
    }

    private static void Write(XGraphics canvas, Label label, XBrush brush)
    {
        XFont font = Typeface.Font(label.Size, label.IsBold);
        XPoint at = PointOf(label.At);
        XGraphicsState? upright = label.IsTurned ? canvas.Save() : null;
        if (upright is not null)
        {
            canvas.RotateAtTransform(-90, at);
        }

        double before = canvas.MeasureString(label.Text, font).Width * (int)label.Anchor / 2;
        canvas.DrawString(label.Text, font, brush, at.X - before, at.Y);
        if (upright is not null)
        {
            canvas.Restore(upright);
        }
    }
}
