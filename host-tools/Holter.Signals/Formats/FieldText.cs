using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Holter.Signals;

/// <summary>Text in a file that does not name its encoding.</summary>
internal static class FieldText
{
    /// <summary>Digits, separators and the micro sign are the same in the other European code pages.</summary>
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western).GetString(bytes);

    /// <summary>A field of fixed width, which is padded with spaces or ended by a zero.</summary>
    public static string Of(ReadOnlySpan<byte> field) =>
        OneLine(Decode(field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field));

    /// <summary>With spaces for control characters, which would start a line in a header or steer a terminal.</summary>
    public static string OneLine(string text)
    {
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = char.IsControl(letters[i]) || letters[i] is '\u2028' or '\u2029' ? ' ' : letters[i];
        }

        return new string(letters).Trim();
    }

    /// <summary>With the accents taken off Latin letters.</summary>
    public static string Unaccented(string text)
    {
        string[] families =
        [
            "aàáâãäåāăą", "cçćč", "dďđ", "eèéêëēėęě", "gğ", "iìíîïīı", "lł", "nñńň", "oòóôõöøōő", "rř", "sśşšș",
            "tťț", "uùúûüūůű", "yýÿ", "zźżž",
        ];
        char Base(char letter) => Array.Find(families, family => family.Contains(char.ToLowerInvariant(letter))) switch
        {
            [var plain, ..] => char.IsUpper(letter) ? char.ToUpperInvariant(plain) : plain,
            _ => letter,
        };
        return string.Concat(
            text.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark).Select(Base));
    }

    /// <summary>As much of some text as fits in so many bytes of UTF-8, in whole characters.</summary>
    public static string Fit(string text, int bytes)
    {
        Utf8.FromUtf16(text, new byte[bytes], out int read, out _);
        return text[..read];
    }
}
