namespace Holter.Signals;

/// <summary>The two readings of a date. They differ only for one such as 01/02/2024.</summary>
internal readonly record struct WrittenDate(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    /// <summary>How each month's name starts, in the languages of western Europe.</summary>
    private static readonly string[] Months =
    [
        "jan ene gen", "feb fev", "mar mrt mrz", "apr avr abr", "may mai mag mei", "jun juin giu", "jul juil lug",
        "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic",
    ];

    /// <summary>Null if it is no date, or could be two.</summary>
    public DateOnly? Certain => DayFirst == MonthFirst ? DayFirst : null;

    /// <summary>Reads such as 2024-02-01, 1.2.2024, 01/02/24, 01-FEB-2024 and Thu Feb 1, 2024.</summary>
    public static WrittenDate Parse(string text)
    {
        string[] parts = text.Split(['-', '/', '.', ' ', ',', '年', '月', '日'], StringSplitOptions.RemoveEmptyEntries);
        parts = parts is [var weekday, _, _, _] && weekday.All(char.IsLetter) ? parts[1..] : parts;
        parts = parts is [var month, var day, var last] && MonthOf(month) > 0 ? [day, month, last] : parts;
        if (parts is not [var first, var second, var third]
            || !int.TryParse(first, out int a) || !int.TryParse(third, out int c))
        {
            return default;
        }

        // Three numbers between blanks or commas are three cells.
        int named = MonthOf(second);
        int b =
            named == 0 && !text.Trim().AsSpan().ContainsAny(' ', ',') && int.TryParse(second, out int n) ? n : named;

        // EDF's rule for a year of two digits.
        int year = third.Length == 2 ? c + (c < 85 ? 2000 : 1900) : c;
        DateOnly? dayFirst = first.Length == 4 ? StartTime.DateOf(a, b, c) : StartTime.DateOf(year, b, a);
        DateOnly? monthFirst =
            first.Length == 4 || named > 0 || text.Contains('.') ? null : StartTime.DateOf(year, a, b);
        return new WrittenDate(dayFirst ?? monthFirst, monthFirst ?? dayFirst);
    }

    private static int MonthOf(string word) => !char.IsLetter(word[0]) ? 0 : 1 + Array.FindIndex(
        Months,
        starts => starts.Split(' ')
            .Any(start => FieldText.Unaccented(word).StartsWith(start, StringComparison.OrdinalIgnoreCase)));
}
