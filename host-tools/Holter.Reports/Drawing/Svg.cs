using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Holter.Reports.Drawing;

/// <summary>Writes a picture as SVG, which prints at its true size.</summary>
internal static class Svg
{
    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    public static void Write(Picture picture, string path)
    {
        (double width, double height) = (picture.Whole.Width, picture.Whole.Height);
        Element(
            "svg",
            [
                ("width", $"{width}mm"), ("height", $"{height}mm"), ("viewBox", $"0 0 {width} {height}"),
                ("font-family", "Inter, 'Segoe UI', Helvetica, Arial, sans-serif"), ("stroke-linejoin", "round"),
            ],
            picture.Shapes.Prepend(new Boxes(Ink.White, [picture.Whole])).Select(Of)).Save(path);
    }

    private static XElement Of(Shape shape) => shape switch
    {
        Lines lines => Element("path",
        [
            ("d", Path(lines.Runs)),
            .. Pen(lines.Ink, lines.Width),
            ("stroke-dasharray", lines.IsDashed ? "1 1" : null),
        ]),
        Boxes boxes => Element("path", [("d", string.Concat(boxes.Areas.Select(Outline))), .. Brush(boxes.Ink)]),
        Dots dots => Element(
            "g",
            dots.IsRing ? Pen(dots.Ink, 0.2) : Brush(dots.Ink),
            dots.Centres.Select(at => Element("circle", [("cx", N(at.X)), ("cy", N(at.Y)), ("r", N(dots.Radius))]))),
        Label label => Element(
            "text",
            [
                ("transform", $"translate({N(label.At.X)} {N(label.At.Y)}){(label.IsTurned ? " rotate(-90)" : "")}"),
                ("font-size", N(label.Size)),
                ("font-weight", label.IsBold ? "bold" : null),
                ("text-anchor", label.Anchor switch { Anchor.Middle => "middle", Anchor.End => "end", _ => null }),
                .. Brush(label.Ink),
            ],
            string.Concat(label.Text.EnumerateRunes().Where(c => !c.IsBmp || XmlConvert.IsXmlChar((char)c.Value)))),
        _ => throw new ArgumentOutOfRangeException(nameof(shape)),
    };

    private static XElement Element(string name, (string Name, string? Value)[] attributes, object? content = null) =>
        new(Space + name, attributes.Select(a => a.Value is null ? null : new XAttribute(a.Name, a.Value)), content);

    private static (string, string?)[] Brush(Ink ink) =>
        [("fill", $"#{ink.Rgb:X6}"), ("opacity", ink.Opacity < 1 ? N(ink.Opacity) : null)];

    private static (string, string?)[] Pen(Ink ink, double width) =>
        [("fill", "none"), ("stroke", $"#{ink.Rgb:X6}"), ("stroke-width", N(width)), Brush(ink)[1]];

    private static string Outline(Area box) =>
        $"M{N(box.Left)} {N(box.Top)}H{N(box.Right)}V{N(box.Bottom)}H{N(box.Left)}z";

    private static string Path(IEnumerable<Spot[]> runs)
    {
        var path = new StringBuilder();
        foreach (Spot[] run in runs.Where(run => run.Length > 1))
        {
            path.Append('M').AppendJoin(' ', run.Select(spot => $"{N(spot.X)} {N(spot.Y)}"));
        }

        return path.ToString();
    }

    private static string N(double millimetres) => FormattableString.Invariant($"{millimetres:0.##}");
}
