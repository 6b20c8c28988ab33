using Holter.Signals;

namespace Holter.Reports.Drawing;

/// <summary>A tick through the trace at each bound of a wave, and a dot on its peak.</summary>
internal static class WaveMarks
{
    public static Ink InkOf(AnnotationCode wave) => wave switch
    {
        AnnotationCode.PWave => Ink.Green,
        AnnotationCode.TWave => Ink.Blue,
        _ => Ink.Red,
    };

    public static void Draw(Picture picture, AnnotationCode wave, Spot[] bounds, Spot[] peaks)
    {
        Spot[] Tick(Spot at) => [at with { Y = at.Y - 1.8 }, at with { Y = at.Y + 1.8 }];
        picture.Add(new Lines(InkOf(wave), 0.25, Array.ConvertAll(bounds, Tick)));
        picture.Add(new Dots(InkOf(wave), 0.35, peaks));
    }
}
