using System.Globalization;

namespace Holter.Signals;

/// <summary>Reads one column's numbers as people write them, with either decimal mark.</summary>
/// <remarks>
/// "1,234" may be either of two numbers. The decimal mark of other cells decides. If they show none, it is
/// whichever is nearer in size to them.
/// </remarks>
internal sealed class NumberReader
{
    private const int Longest = 64;
    private const string Minuses = "-\u2212\u2013\u2014\u2010\u2011\uFF0D";
    private const string Spaces = " \u00A0\u202F\u2009'\u2019";
    private const string Absences =
        " nan -nan na n/a n.a. #n/a #nv null none nil missing inf -inf +inf ∞ -∞ - -- – — ? ! . ";

    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private double _largest;

    /// <summary>The decimal mark, once a cell has shown it.</summary>
    public char Mark { get; set; }

    /// <summary>What followed the last number, as in "0.5 mV".</summary>
    public string Unit { get; private set; } = "";

    /// <summary>Whether a cell is empty, or says that it has no value.</summary>
    public static bool IsAbsent(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length < 8 && ChannelLabels.Has(Absences, cell.ToString().ToLowerInvariant()));

    /// <summary>The decimal mark of the first cell that leaves no doubt of one, or else zero.</summary>
    public static char MarkOf(IEnumerable<string> cells)
    {
        var reader = new NumberReader();
        return cells.Any(cell => reader.TryRead(cell, out _) && reader.Mark != default) ? reader.Mark : default;
    }

    public bool TryRead(ReadOnlySpan<char> cell, out double value)
    {
        Unit = "";
        bool isNumber = ((Mark == '.' || !cell.Contains('.'))
            && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out value))
            || TryReadDressed(cell, out value);
        isNumber &= double.IsFinite(value);
        _largest = isNumber ? Math.Max(_largest, Math.Abs(value)) : _largest;
        return isNumber;
    }

    /// <summary>Whether some digits are in threes between a mark, as a whole number's may be.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> digits, char mark)
    {
        int first = digits.IndexOf(mark);
        bool isGrouped = first is >= 1 and <= 3 && digits[0] != '0' && (digits.Length - first) % 4 == 0;
        for (int i = 0; i < digits.Length && isGrouped; i++)
        {
            isGrouped = i >= first && (i - first) % 4 == 0 ? digits[i] == mark : char.IsAsciiDigit(digits[i]);
        }

        return isGrouped;
    }

    /// <summary>Takes off a sign in any of its forms, and what keeps a spreadsheet from reading a number.</summary>
    private static ReadOnlySpan<char> Unsigned(ReadOnlySpan<char> cell, out int sign)
    {
        cell = cell is ['=', '"', .. var quoted, '"'] ? quoted : cell is ['\'', .. var text] ? text : cell;
        ReadOnlySpan<char> digits = cell switch
        {
            ['(', .. var inside, ')'] => inside,
            [var first, .. var rest] when Minuses.Contains(first) => rest,
            [.. var rest, '-'] => rest,
            _ => cell,
        };
        sign = digits.Length < cell.Length ? -1 : 1;
        return (sign > 0 && digits is ['+', .. var plain] ? plain : digits).Trim();
    }

    private bool TryReadDressed(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        int end = cell.LastIndexOfAnyInRange('0', '9') + 1;
        if (end == 0 || cell.Length > Longest)
        {
            return false;
        }

        string unit = cell[end..].TrimStart(")-\"").Trim() is { IsEmpty: false } tail ? tail.ToString() : "";
        if (unit is not ("" or "." or ",") && Voltage.Microvolts(unit) is null && TimeUnits.Seconds(unit) is null)
        {
            return false;
        }

        Unit = unit is "." or "," ? "" : unit;
        cell = Unsigned(cell.TrimEnd()[..^unit.Length].TrimEnd(), out int sign);
        int exponent = cell.IndexOfAny('e', 'E') is >= 0 and var e ? e : cell.Length;
        ReadOnlySpan<char> digits = cell[..exponent];
        int point = digits.LastIndexOfAny('.', ',');
        char mark = point < 0 ? default : digits[point];
        bool mayBeWhole = point >= 0 && exponent == cell.Length && IsGrouped(digits, mark);
        point = mayBeWhole && digits.Count(mark) > 1 ? -1 : point;
        ReadOnlySpan<char> whole = point < 0 ? digits : digits[..point];
        int between = whole.IndexOfAnyExceptInRange('0', '9');
        if (between >= 0 && !((Spaces.Contains(whole[between]) || whole[between] is '.' or ',')
            && IsGrouped(whole, whole[between]) && (point < 0 || whole[between] != mark)))
        {
            return false;
        }

        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            if (i >= whole.Length || char.IsAsciiDigit(cell[i]))
            {
                plain[length++] = i == point ? '.' : Minuses.Contains(cell[i]) ? '-' : cell[i];
            }
        }

        if (!double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        Mark = point >= 0 && !mayBeWhole ? mark : Mark;
        bool isThousands = point >= 0 && mayBeWhole && mark != Mark
            && (Mark != default || _largest > value * Math.Sqrt(1000));
        value = sign * (isThousands ? Math.Round(1000 * value) : value);
        return true;
    }
}
