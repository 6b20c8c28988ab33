using System.Globalization;
using System.Text;

namespace Holter.Signals;

/// <summary>Reads and writes annotation files in the MIT format.</summary>
/// <remarks>
/// A file is little-endian 16-bit words of a 6-bit code over 10 bits of data. An annotation's data is the samples since
/// the one before. Words with the five highest codes add to it, and a zero word ends the file.
/// </remarks>
internal static class AnnotationFile
{
    private const int DataBits = 10;
    private const int MaxData = (1 << DataBits) - 1;
    private const int MaxAnnotationCode = 49;
    private const ushort EndWord = 0;

    // Skip precedes its annotation; the others follow it. Number and channel hold until they are changed.
    private const int SkipCode = 59;
    private const int NumberCode = 60;
    private const int SubTypeCode = 61;
    private const int ChannelCode = 62;
    private const int TextCode = 63;

    private const string RateNotePrefix = "## time resolution: ";

    /// <summary>Reads a whole file.</summary>
    /// <param name="sampleRate">The record's rate. If the file states a rate of its own, times are converted.</param>
    /// <param name="unstatedRate">The file's rate if it states none, where that is not the record's.</param>
    /// <exception cref="InputException">The file is missing, cut short, or not in the MIT format.</exception>
    public static List<Annotation> Read(string path, double? sampleRate = null, double? unstatedRate = null)
    {
        using var reader = new BinaryReader(InputFile.Open(path, "Check the record's name and the annotator."));
        List<Annotation> annotations = [];
        try
        {
            Decode(path, reader, annotations);
        }
        catch (EndOfStreamException error)
        {
            string problem = $"the file ends after {annotations.Count} annotations with no end mark, so it is cut "
                + "short or is not an MIT annotation file. Copy it or make it again.";
            throw new InputException(path, problem, error);
        }
        catch (InvalidDataException error)
        {
            string problem = $"the file is damaged or is not an MIT annotation file: {error.Message} before byte "
                + $"{reader.BaseStream.Position}. Copy it or make it again.";
            throw new InputException(path, problem, error);
        }

        // Code 0 is filler, which writers put after their opening notes.
        annotations.RemoveAll(annotation => annotation.Code == AnnotationCode.None);
        if (sampleRate is { } rate && (StatedRate(annotations) ?? unstatedRate) is { } statedRate)
        {
            double scale = rate / statedRate;
            return annotations.ConvertAll(annotation => annotation with
            {
                Sample = (long)Math.Round(annotation.Sample * scale, MidpointRounding.AwayFromZero),
            });
        }

        return annotations;
    }

    /// <summary>Writes annotations as they come. Other programs expect them in time order.</summary>
    public static void Write(string path, IEnumerable<Annotation> annotations)
    {
        using var writer = new BinaryWriter(File.Create(path));
        Annotation previous = default;
        foreach (Annotation annotation in annotations)
        {
            Encode(writer, annotation, previous);
            previous = annotation;
        }

        writer.Write(EndWord);
    }

    /// <summary>A first annotation that states the file's rate, for a file that has no header beside it.</summary>
    public static Annotation RateNote(double sampleRate) =>
        new(0, AnnotationCode.Note, Text: RateNotePrefix + sampleRate.ToString(CultureInfo.InvariantCulture));

    public static bool IsRateNote(Annotation annotation) => annotation is { Sample: 0, Code: AnnotationCode.Note }
        && annotation.Text?.StartsWith(RateNotePrefix, StringComparison.Ordinal) == true;

    private static void Decode(string path, BinaryReader reader, List<Annotation> annotations)
    {
        long sample = 0;
        for (ushort word = reader.ReadUInt16(); word != EndWord; word = reader.ReadUInt16())
        {
            int code = word >> DataBits;
            int data = word & MaxData;
            Annotation last = annotations.Count > 0 ? annotations[^1] : default;
            if (code <= MaxAnnotationCode)
            {
                sample += data;
                InputLimits.CheckAnnotations(path, annotations.Count);
                annotations.Add(new Annotation(sample, (AnnotationCode)code, 0, last.Channel, last.Number));
            }
            else if (code == SkipCode)
            {
                // The high half comes first.
                sample += (reader.ReadInt16() << 16) | reader.ReadUInt16();
            }
            else if (code > SkipCode && annotations.Count > 0)
            {
                annotations[^1] = code switch
                {
                    NumberCode => last with { Number = (sbyte)data },
                    SubTypeCode => last with { SubType = (sbyte)data },
                    ChannelCode => last with { Channel = (byte)data },
                    _ => last with { Text = ReadText(reader, (byte)data) },
                };
            }
            else
            {
                throw new InvalidDataException($"unexpected code {code}");
            }
        }
    }

    private static string ReadText(BinaryReader reader, int length)
    {
        Span<byte> padded = stackalloc byte[length + (length % 2)];
        reader.ReadExactly(padded);

        // PhysioNet's older files count the C string's terminator in the length.
        return Encoding.UTF8.GetString(padded[..length].TrimEnd((byte)0));
    }

    private static double? StatedRate(List<Annotation> annotations)
    {
        string? note = annotations
            .TakeWhile(annotation => annotation is { Sample: 0, Code: AnnotationCode.Note })
            .LastOrDefault(IsRateNote).Text;
        bool isNumber = double.TryParse(note?[RateNotePrefix.Length..], CultureInfo.InvariantCulture, out double rate);
        return isNumber && double.IsFinite(rate) && rate > 0 ? rate : null;
    }

    private static void Encode(BinaryWriter writer, Annotation annotation, Annotation previous)
    {
        byte[] text = Encoding.UTF8.GetBytes(annotation.Text ?? "");
        if (annotation.Sample < 0
            || (int)annotation.Code is < 1 or > MaxAnnotationCode
            || annotation.SubType is < sbyte.MinValue or > sbyte.MaxValue
            || annotation.Number is < sbyte.MinValue or > sbyte.MaxValue
            || annotation.Channel is < 0 or > byte.MaxValue
            || text.Length > byte.MaxValue)
        {
            throw new ArgumentException($"The MIT format cannot hold {annotation}.", nameof(annotation));
        }

        long interval = annotation.Sample - previous.Sample;
        bool mustSkip = previous == default && LooksLikeAha(annotation);
        while (mustSkip || interval is < 0 or > MaxData)
        {
            mustSkip = false;
            int skip = (int)Math.Clamp(interval, int.MinValue, int.MaxValue);
            WriteWord(writer, SkipCode, 0);
            writer.Write((short)(skip >> 16));
            writer.Write((ushort)skip);
            interval -= skip;
        }

        WriteWord(writer, (int)annotation.Code, (int)interval);
        if (annotation.SubType != 0)
        {
            WriteWord(writer, SubTypeCode, annotation.SubType);
        }

        if (annotation.Channel != previous.Channel)
        {
            WriteWord(writer, ChannelCode, annotation.Channel);
        }

        if (annotation.Number != previous.Number)
        {
            WriteWord(writer, NumberCode, annotation.Number);
        }

        if (text.Length > 0)
        {
            WriteWord(writer, TextCode, text.Length);
            writer.Write(text);
            if (text.Length % 2 == 1)
            {
                writer.Write((byte)0);
            }
        }
    }

    // WFDB takes a file that opens with a zero byte and a capital letter for the AHA format, so a skip must lead.
    private static bool LooksLikeAha(Annotation first)
    {
        long word = ((long)first.Code << DataBits) + first.Sample;
        return (byte)word == 0 && (word >> 8) is >= 'A' and <= 'Z';
    }

    private static void WriteWord(BinaryWriter writer, int code, int data) =>
        writer.Write((ushort)((code << DataBits) | (data & MaxData)));
}
