using System.Globalization;

namespace Holter.Signals;

/// <summary>Reads one column's times, such as "1:02.5", "10:30:00,004 PM" or "2024-06-15T10:30:00.004+02:00".</summary>
internal sealed class ClockReader
{
    private const double DaySeconds = 24 * 3600;

    private string _dateText = "";
    private WrittenDate _date;
    private double _days;
    private double _last = double.NaN;

    /// <summary>The first time that was read, unless it only counts from the start.</summary>
    public StartTime? Start { get; private set; }

    /// <summary>Gives seconds from an origin of its own, across midnight and changes of zone.</summary>
    /// <param name="date">The cell of a column of dates, if there is one.</param>
    public bool TryRead(ReadOnlySpan<char> cell, ReadOnlySpan<char> date, out double seconds)
    {
        cell = cell.Trim("[]'");
        int colon = cell.IndexOf(':');
        int first = colon < 0 ? 0 : cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        ReadOnlySpan<char> rest = cell[first..];
        seconds = 0;
        if (colon <= first || !TryTime(ref rest, out seconds, out bool hasTwoFields))
        {
            return false;
        }

        rest = rest.TrimStart();
        bool isTwelveHour = rest is ['a' or 'A' or 'p' or 'P', 'm' or 'M', ..];
        bool isAfternoon = isTwelveHour && rest[0] is 'p' or 'P';
        rest = rest[(isTwelveHour ? 2 : 0)..].TrimStart();
        TimeSpan? zone = ZoneOf(rest);
        date = first > 0 ? cell[..first].TrimEnd("T ,_") : zone is null && !rest.IsEmpty ? rest : date;
        if (!date.IsEmpty && !TryTurnDay(date))
        {
            return false;
        }

        // Spreadsheets show a time with a fraction as minutes and seconds, and one beside a date as hours and minutes.
        bool isMinutes = hasTwoFields && first == 0 && !isTwelveHour;
        seconds *= hasTwoFields && !isMinutes ? 60 : 1;
        seconds = isTwelveHour ? (seconds % (DaySeconds / 2)) + (isAfternoon ? DaySeconds / 2 : 0) : seconds;
        if (double.IsNaN(_last) && !isMinutes && (seconds >= 1 || !date.IsEmpty))
        {
            Start = StartTime.Of(seconds, _date.Certain) is { } start ? start with { Zone = zone } : null;
        }

        double turn = isMinutes ? 3600 : DaySeconds;
        _days += (date.IsEmpty || isMinutes) && _last - seconds > turn / 2 ? turn / DaySeconds : 0;
        _last = seconds;
        seconds += Math.Round(_days * DaySeconds) - (zone?.TotalSeconds ?? 0);
        return true;
    }

    private static bool TryTime(ref ReadOnlySpan<char> text, out double seconds, out bool hasTwoFields)
    {
        (seconds, hasTwoFields) = (0, false);
        for (int field = 0; ; field++)
        {
            int length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
            if (!double.TryParse(text[..length], NumberStyles.None, CultureInfo.InvariantCulture, out double value)
                || length > 12)
            {
                return false;
            }

            text = text[length..];
            if (field == 3)
            {
                seconds += value / Math.Pow(10, length);
                return true;
            }

            (seconds, hasTwoFields) = ((60 * seconds) + value, field == 1);
            if (field > 0 && (value > 60 || text is not [':' or '.' or ',', ..]))
            {
                return value <= 60;
            }

            // A fraction may follow the second field or the third.
            field = text[0] == ':' ? field : 2;
            text = text[1..];
        }
    }

    private static TimeSpan? ZoneOf(ReadOnlySpan<char> text) => text switch
    {
        "Z" or "UTC" or "GMT" => TimeSpan.Zero,
        ['+' or '-', _, _, ..] when text.Length <= 6 && byte.TryParse(text[1..3], out byte hours) && hours < 14
            && (byte.TryParse(text[3..].TrimStart(':'), out byte minutes) || text.Length == 3) && minutes < 60
            => new TimeSpan(hours, minutes, 0) * (text[0] == '-' ? -1 : 1),
        _ => null,
    };

    /// <summary>Where day and month could be either way round, the nearer of the later days is the one.</summary>
    private bool TryTurnDay(ReadOnlySpan<char> text)
    {
        if (text.SequenceEqual(_dateText))
        {
            return true;
        }

        // pandas writes a length of time as "0 days 00:00:01.5".
        if (text.IndexOf(" day") is > 0 and var end && ushort.TryParse(text[..end], out ushort days))
        {
            (_dateText, _days) = (text.ToString(), days);
            return true;
        }

        WrittenDate next = WrittenDate.Parse(text.ToString());
        if (next.DayFirst is null)
        {
            return false;
        }

        int?[] steps =
            [next.DayFirst?.DayNumber - _date.DayFirst?.DayNumber,
                next.MonthFirst?.DayNumber - _date.MonthFirst?.DayNumber];
        _days += steps.Where(step => step >= 0).Min() ?? steps.Max() ?? 0;
        (_dateText, _date) = (text.ToString(), next);
        return true;
    }
}
