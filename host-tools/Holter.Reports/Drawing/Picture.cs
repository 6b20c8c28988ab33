namespace Holter.Reports.Drawing;

/// <summary>In millimetres, rightward and downward.</summary>
internal readonly record struct Spot(double X, double Y);

internal readonly record struct Area(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public bool Contains(Spot spot) => spot.X >= Left && spot.X <= Right && spot.Y >= Top && spot.Y <= Bottom;

    public Area Inset(double left, double top, double right, double bottom) =>
        new(Left + left, Top + top, Width - left - right, Height - top - bottom);

    /// <summary>One cell of an even grid.</summary>
    public Area Cell(int column, int columns, int row, int rows) =>
        new(Left + (column * Width / columns), Top + (row * Height / rows), Width / columns, Height / rows);
}

/// <param name="Rgb">As in 0xRRGGBB.</param>
internal readonly record struct Ink(int Rgb, double Opacity = 1)
{
    public static readonly Ink Black = new(0x16191D);
    public static readonly Ink Grey = new(0x667080);
    public static readonly Ink Faint = new(0xE2E6EB);
    public static readonly Ink White = new(0xFFFFFF);

    // These stay apart for the common kinds of colour blindness.
    public static readonly Ink Blue = new(0x0B67B2);
    public static readonly Ink Red = new(0xC8321E);
    public static readonly Ink Green = new(0x00876A);
    public static readonly Ink Amber = new(0xC77C00);
    public static readonly Ink Purple = new(0x8E4BA8);

    public Ink Faded(double opacity) => new(Rgb, opacity);
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal abstract record Shape(Ink Ink);

/// <summary>Lines of one pen. Each run is a row of joined spots.</summary>
internal sealed record Lines(Ink Ink, double Width, IReadOnlyList<Spot[]> Runs, bool IsDashed = false) : Shape(Ink);

internal sealed record Boxes(Ink Ink, IReadOnlyList<Area> Areas) : Shape(Ink);

internal sealed record Dots(Ink Ink, double Radius, IReadOnlyList<Spot> Centres, bool IsRing = false) : Shape(Ink);

/// <param name="At">On the baseline.</param>
/// <param name="Size">The font's size, in millimetres.</param>
internal sealed record Label(Ink Ink, string Text, Spot At, double Size) : Shape(Ink)
{
    public Anchor Anchor { get; init; }

    public bool IsBold { get; init; }

    /// <summary>It reads upward.</summary>
    public bool IsTurned { get; init; }
}

/// <summary>A drawing at true size, as a list of shapes that any medium can show.</summary>
internal sealed class Picture(double width, double height)
{
    public const double TextSize = 3;

    public Area Whole { get; } = new(0, 0, width, height);

    public List<Shape> Shapes { get; } = [];

    public void Add(Shape shape) => Shapes.Add(shape);

    public void Line(Ink ink, double width, params Spot[] spots) => Add(new Lines(ink, width, [spots]));

    public void Fill(Ink ink, Area area) => Add(new Boxes(ink, [area]));

    public void Text(
        string text, double x, double y, double size = TextSize, Ink? ink = null, Anchor anchor = Anchor.Start,
        bool bold = false) =>
        Add(new Label(ink ?? Ink.Black, text, new Spot(x, y), size) { Anchor = anchor, IsBold = bold });
}
