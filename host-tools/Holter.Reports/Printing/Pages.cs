using Holter.Reports.Drawing;

namespace Holter.Reports.Printing;

internal enum PaperSize
{
    A4,
    Letter,
}

/// <summary>Lays things one under another, and turns the page when the next does not fit.</summary>
internal sealed class Pages(PaperSize size)
{
    /// <summary>Both sizes of paper have room for this.</summary>
    public const double Width = 180;
    public const double LineHeight = 4.3;

    private const double TopMargin = 14;
    private const double BottomMargin = 18;
    private const double HeadingHeight = 9;

    private double _top = double.PositiveInfinity;

    public List<Picture> All { get; } = [];

    public Picture Page => All[^1];

    public double Left => (Page.Whole.Width - Width) / 2;

    /// <summary>What is left of this page.</summary>
    public double Room => All.Count == 0 ? 0 : Page.Whole.Height - BottomMargin - _top;

    public void Turn()
    {
        All.Add(size == PaperSize.A4 ? new Picture(210, 297) : new Picture(215.9, 279.4));
        _top = TopMargin;
    }

    public Area Take(double height)
    {
        if (height > Room + 1e-6)
        {
            Turn();
        }

        _top += height;
        return new Area(Left, _top - height, Width, height);
    }

    /// <param name="keepWith">The height of what must follow on the same page.</param>
    public void Heading(string words, double keepWith, string aside = "")
    {
        if (HeadingHeight + keepWith > Room)
        {
            Turn();
        }

        Area area = Take(HeadingHeight);
        Page.Text(words, area.Left, area.Bottom - 3, 3.7, bold: true);
        Page.Text(aside, area.Right, area.Bottom - 3, 2.7, Ink.Grey, Anchor.End);
        Page.Line(Ink.Grey, 0.2, new(area.Left, area.Bottom - 1.6), new(area.Right, area.Bottom - 1.6));
    }

    public void Paragraph(string text, Ink? ink = null, double indent = 0)
    {
        foreach (string line in Typeface.Wrap(text, Width - indent, Picture.TextSize))
        {
            Area area = Take(LineHeight);
            Page.Text(line, area.Left + indent, area.Bottom - 1, ink: ink);
        }
    }

    /// <summary>Names over their values, side by side.</summary>
    public void Figures(params (string Name, string Value)[] figures)
    {
        Area area = Take(11);
        foreach ((int i, (string name, string value)) in figures.Index())
        {
            Area cell = area.Cell(i, figures.Length, 0, 1);
            Page.Text(name, cell.Left, cell.Top + 3.4, 2.5, Ink.Grey);
            Page.Text(Typeface.Fit(value, cell.Width, 3.4), cell.Left, cell.Top + 8, 3.4);
        }
    }

    /// <summary>The first column is flush left, and the others flush right. Each page repeats the headings.</summary>
    public void Table(double firstWidth, string[] headings, IEnumerable<string[]> rows, bool endsInTotal = false)
    {
        const double Height = 4.6;
        void Row(string[] cells, Ink ink, bool bold, bool shaded)
        {
            Area area = Take(Height);
            Page.Add(new Boxes(new Ink(0xF3F5F8), shaded ? [area] : []));
            Page.Text(cells[0], area.Left + 1, area.Bottom - 1.3, 2.7, ink, bold: bold);
            for (int i = 1; i < cells.Length; i++)
            {
                double right = area.Inset(firstWidth, 0, 1, 0).Cell(i - 1, cells.Length - 1, 0, 1).Right;
                Page.Text(cells[i], right, area.Bottom - 1.3, 2.7, ink, Anchor.End, bold);
            }
        }

        string[][] all = [.. rows];
        for (int i = 0; i < all.Length; i++)
        {
            if (i == 0 || Room < Height)
            {
                Row(headings, Ink.Grey, false, false);
            }

            Row(all[i], Ink.Black, endsInTotal && i == all.Length - 1, i % 2 == 0);
        }
    }
}
