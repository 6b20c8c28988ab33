using System.Text;
using System.Text.RegularExpressions;

namespace Holter.Signals;

/// <summary>Writes a table with commas and decimal points, in UTF-8.</summary>
internal sealed partial class CsvWriter : IDisposable
{
    private readonly StreamWriter _text;
    private readonly char[] _digits = new char[64];
    private bool _isInRow;

    public CsvWriter(string path, IReadOnlyList<string> headings)
    {
        // Excel needs the byte order mark for letters beyond ASCII, and other programs are better off without it.
        _text = new StreamWriter(path, append: false, new UTF8Encoding(!headings.All(name => Ascii.IsValid(name))));
        foreach (string heading in headings)
        {
            Text(heading);
        }

        EndRow();
    }

    /// <summary>A row for each sample, with its time. A missing sample is an empty cell.</summary>
    public static void WriteSignal(string path, Recording recording, IReadOnlyList<string> labels)
    {
        using var csv = new CsvWriter(path, ["Time (s)", .. labels.Select(label => $"{label} (uV)")]);
        foreach ((long start, int count, float[][] block) in recording.Blocks())
        {
            for (int i = 0; i < count; i++)
            {
                csv.Number((start + i) / recording.SampleRate, "F6");
                foreach (float[] lead in block)
                {
                    csv.Number(lead[i]);
                }

                csv.EndRow();
            }
        }
    }

    /// <summary>What a spreadsheet would take for a formula gets an apostrophe in front.</summary>
    public void Text(string text)
    {
        text = FormulaStart().Replace(FieldText.OneLine(text), "'$0");
        Cell(text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    /// <summary>With no format, it has the fewest digits that read back the same. NaN is an empty cell.</summary>
    public void Number<T>(T value, string? format = null)
        where T : System.Numerics.INumber<T>
    {
        value.TryFormat(_digits, out int length, format, null);
        Cell(_digits.AsSpan(0, T.IsNaN(value) ? 0 : length));
    }

    public void EndRow()
    {
        _text.Write("\r\n");
        _isInRow = false;
    }

    public void Dispose() => _text.Dispose();

    private void Cell(ReadOnlySpan<char> text)
    {
        _text.Write(_isInRow ? "," : "");
        _text.Write(text);
        _isInRow = true;
    }

    // Where semicolons part cells, a spreadsheet starts one there too, quotes or not.
    [GeneratedRegex("(?<=(^|;)[\\s\"]*)[-=+@＝＋－＠]")]
    private static partial Regex FormulaStart();
}
