using System.Text.RegularExpressions;

namespace Holter.Signals;

/// <summary>A column's heading, such as "ECG (mV)", "time_ms" or "II / µV". Either part may be empty.</summary>
internal sealed partial record Heading(string Name, string Unit = "")
{
    private const string TimeWords = " time times t timestamp timestamps datetime elapsed zeit zeitstempel temps "
        + "tiempo tempo tijd tid czas время 时间 時間 ";

    private const string CountWords =
        " sample samples index idx n no nr number seq nseq frame row count counter unnamed ";

    public bool IsTime => ChannelLabels.Words(Name) is var words
        && (words.Exists(
            word => ChannelLabels.Has(TimeWords, word) || word.StartsWith("time", StringComparison.Ordinal))
            || (words.Count == 0 && TimeUnits.Seconds(Unit) is not null));

    public bool IsCount => Name is "#" || ChannelLabels.Words(Name).Exists(word => ChannelLabels.Has(CountWords, word));

    public bool IsSignal => Voltage.Microvolts(Unit) is not null || ChannelLabels.KindOf(Name) == ChannelKind.Ecg;

    /// <summary>It is surely a heading, and no title or stray word.</summary>
    public bool IsTelling => Name.Length < 40 && (IsTime || IsCount || IsSignal
        || (Name.Any(char.IsLetter) && ChannelLabels.KindOf(Name) != ChannelKind.Unknown));

    /// <summary>Whether a cell could stand in a row of units.</summary>
    public static bool IsUnit(string cell) => cell is ['(' or '[', .., ')' or ']'] || IsKnownUnit(cell)
        || cell.Contains("mm:ss", StringComparison.OrdinalIgnoreCase);

    public static Heading Parse(string cell)
    {
        cell = FieldText.OneLine(cell);
        cell = cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
        if (Bracketed().Match(cell) is { Success: true } bracketed)
        {
            (string name, string inside) = (bracketed.Groups[1].Value.Trim(), bracketed.Groups[2].Value.Trim());
            inside = inside.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? inside[3..] : inside;
            return !IsKnownUnit(inside) && ChannelLabels.KindOf(inside) == ChannelKind.Ecg
                ? new(cell)
                : new(name, inside);
        }

        // "V" is a lead too, so it is volts only where something else names the lead.
        Match suffixed = Suffixed().Match(cell);
        (string stem, string joint, string unit) =
            (suffixed.Groups[1].Value, suffixed.Groups[2].Value, suffixed.Groups[3].Value);
        bool mayBeLead = unit is "V" or "v" && joint.Trim(' ', '_', '-', '.') is "" && !ChannelLabels.NamesALead(stem)
            && (stem is "" || ChannelLabels.KindOf(stem) != ChannelKind.Nameless);
        return IsKnownUnit(unit) && !mayBeLead ? new Heading(stem, unit) : new Heading(cell);
    }

    private static bool IsKnownUnit(string text) =>
        Voltage.Microvolts(text) is not null || TimeUnits.Seconds(text) is not null;

    [GeneratedRegex(@"^(.{0,200})[(\[{<]([^()\[\]]*)[)\]}>]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"^(?:(.{1,80}?)([ _]in[ _]|[ _/,.:-]{1,4}|(?<=[a-z])(?=Ms$|Mv$|Uv$)))??([^ _/,.:0-9-]{1,12})$")]
    private static partial Regex Suffixed();
}
