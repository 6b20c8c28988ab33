namespace Holter.Reports.Drawing;

/// <summary>A pair of labelled axes on a picture. What lies beyond them is drawn at their edge.</summary>
internal sealed class Chart
{
    private const double SmallText = 2.5;
    private const double Thinnest = 0.25;

    private readonly Picture _picture;

    /// <param name="area">With room for the title and the axes' labels.</param>
    /// <param name="isSquare">Both axes are drawn equally long.</param>
    public Chart(Picture picture, Area area, string title, Axis x, Axis y, bool isSquare = false)
    {
        (_picture, X, Y) = (picture, x, y);
        Plot = area.Inset(15, title.Length > 0 ? 6 : 1, 4, x.Title.Length > 0 ? 10 : 6);
        double side = Math.Min(Plot.Width, Plot.Height);
        Plot = isSquare ? Plot with { Width = side, Height = side } : Plot;
        picture.Text(title, Plot.Left, Plot.Top - 1.8, bold: true);
        foreach ((double value, string text) in x.TicksFor((int)(Plot.Width / 9.5)))
        {
            picture.Line(Ink.Faint, 0.15, At(value, y.Low), At(value, y.High));
            picture.Text(text, At(value, 0).X, Plot.Bottom + 3.5, SmallText, Ink.Grey, Anchor.Middle);
        }

        foreach ((double value, string text) in y.TicksFor((int)(Plot.Height / 3.7)))
        {
            picture.Line(Ink.Faint, 0.15, At(x.Low, value), At(x.High, value));
            picture.Text(text, Plot.Left - 1, At(0, value).Y + 0.9, SmallText, Ink.Grey, Anchor.End);
        }

        picture.Line(Ink.Grey, 0.2, At(x.Low, y.High), At(x.Low, y.Low), At(x.High, y.Low));
        picture.Text(x.Title, Plot.Left + (Plot.Width / 2), Plot.Bottom + 7.5, SmallText, anchor: Anchor.Middle);
        var beside = new Spot(area.Left + 4, Plot.Top + (Plot.Height / 2));
        picture.Add(new Label(Ink.Black, y.Title, beside, SmallText) { Anchor = Anchor.Middle, IsTurned = true });
    }

    public Area Plot { get; }

    public Axis X { get; }

    public Axis Y { get; }

    /// <summary>Splits a row of spots where one is NaN.</summary>
    public static List<Spot[]> Runs(IEnumerable<Spot> spots)
    {
        List<Spot[]> runs = [];
        List<Spot> run = [];
        foreach (Spot spot in spots.Append(new Spot(0, double.NaN)))
        {
            if (!double.IsNaN(spot.X + spot.Y))
            {
                run.Add(spot);
            }
            else if (run.Count > 0)
            {
                runs.Add([.. run]);
                run.Clear();
            }
        }

        return runs;
    }

    public Spot At(double x, double y) =>
        new(Plot.Left + (X.Share(x) * Plot.Width), Plot.Bottom - (Y.Share(y) * Plot.Height));

    public Area Between(double left, double low, double right, double high)
    {
        (Spot from, Spot to) = (At(left, high), At(right, low));
        return new Area(from.X, from.Y, to.X - from.X, to.Y - from.Y);
    }

    /// <summary>The whole height between two values of X, and never too narrow to see.</summary>
    public Area Across(double left, double right) =>
        Between(left, Y.Low, right, Y.High) is { Width: < Thinnest } thin
            ? thin with { Width = Thinnest }
            : Between(left, Y.Low, right, Y.High);

    /// <summary>The values at a spot, or null if it is off the chart.</summary>
    public (double X, double Y)? ValuesAt(Spot spot) => Plot.Inset(-1, -1, -1, -1).Contains(spot)
        ? (X.ValueAt((spot.X - Plot.Left) / Plot.Width), Y.ValueAt((Plot.Bottom - spot.Y) / Plot.Height))
        : null;

    /// <summary>A line that breaks at each NaN. A value between two breaks is a dot.</summary>
    public void Line(Ink ink, IEnumerable<(double X, double Y)> values, double width = 0.3, bool dashed = false)
    {
        List<Spot[]> runs = Runs(values.Select(value => At(value.X, value.Y)));
        _picture.Add(new Lines(ink, width, runs, dashed));
        _picture.Add(new Dots(ink, 1.3 * width, [.. runs.Where(run => run.Length == 1).Select(run => run[0])]));
    }

    public void Dots(Ink ink, IEnumerable<(double X, double Y)> values, double radius = 0.6, bool rings = false)
    {
        Spot[] spots = [.. values.Where(value => !double.IsNaN(value.Y)).Select(value => At(value.X, value.Y))];
        _picture.Add(new Dots(ink, radius, spots, rings));
    }

    /// <summary>A remark at the end of the title's line.</summary>
    public void Note(string text) => _picture.Text(text, Plot.Right, Plot.Top - 1.8, SmallText, Ink.Grey, Anchor.End);

    /// <summary>The series' names in their inks, at the end of the title's line.</summary>
    public void Legend(params IEnumerable<(Ink Ink, string Name)> series)
    {
        double right = Plot.Right;
        foreach ((Ink ink, string name) in series.Reverse())
        {
            right -= (0.56 * SmallText * name.Length) + 1;
            _picture.Text(name, right, Plot.Top - 1.8, SmallText, ink);
            _picture.Fill(ink, new Area(right - 2.6, Plot.Top - 3.6, 1.8, 1.8));
            right -= 4.5;
        }
    }
}
