using System.Globalization;
using System.Text;

namespace Holter.Signals;

/// <summary>An EDF+ annotation. The first in each record has no text, and tells when the record starts.</summary>
/// <param name="Onset">Seconds after the header's time.</param>
internal sealed record EdfEvent(double Onset, double Seconds, string Text)
{
    /// <summary>By custom, this tells how much of the last record is padding.</summary>
    public const string End = "Recording ends";

    /// <summary>We write this for other programs, which do not know our code for a missing sample.</summary>
    public const string NoSignal = "No signal";

    private const char FieldEnd = '\x14';
    private const char BeforeDuration = '\x15';

    /// <summary>Reads one record's bytes of an annotation signal. A list with no time is passed over.</summary>
    public static List<EdfEvent> Parse(ReadOnlySpan<byte> bytes)
    {
        List<EdfEvent> events = [];
        foreach (string list in FieldText.Decode(bytes.TrimEnd((byte)0)).Split('\0'))
        {
            string[] fields = list.Split(FieldEnd);
            string[] times = fields[0].Split(BeforeDuration);
            if (fields.Length > 1 && TimeOf(times[0]) is { } onset)
            {
                double seconds = times.Length > 1 ? Math.Max(0, TimeOf(times[1]) ?? 0) : 0;
                events.AddRange(fields[1..Math.Max(2, fields.Length - 1)]
                    .Select(text => new EdfEvent(onset, seconds, FieldText.OneLine(text))));
            }
        }

        return events;
    }

    public byte[] ToBytes()
    {
        string duration = Seconds > 0 ? $"{BeforeDuration}{Seconds:0.######}" : "";
        return Encoding.UTF8.GetBytes($"+{Onset:0.######}{duration}{FieldEnd}{FieldText.OneLine(Text)}{FieldEnd}\0");
    }

    private static double? TimeOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && Math.Abs(seconds) < 1e12 ? seconds : null;
}
