using System.Text.RegularExpressions;

namespace Holter.Signals;

/// <summary>What the lines above a table say, such as an Apple Watch's "Sample Rate,512 hertz" and "Unit,µV".</summary>
internal sealed partial class TitleFacts
{
    private const int LongestLine = 400;

    public double? Rate { get; private set; }

    public string Units { get; private set; } = "";

    /// <summary>The lead of a table with one.</summary>
    public string Lead { get; private set; } = "";

    public StartTime? Start { get; private set; }

    /// <summary>Takes what a line says.</summary>
    /// <returns>Whether it said anything, and so is no row of headings.</returns>
    public bool Take(string line)
    {
        line = line.Length > LongestLine ? "" : line.Replace("\"", "").Trim(' ', '\t', ',', ';', '#', '%');
        bool said = false;
        if (RateLine().Match(line) is { Success: true } rate
            && new NumberReader().TryRead(rate.Groups["number"].Value, out double number))
        {
            // "1,000 Hz" is a thousand, and "511,562 Hertz" is not.
            bool isThousands = rate.Groups["kilo"].Success || rate.Groups["number"].Value is [_, '.' or ',', _, _, _];
            (Rate, said) = (isThousands ? Math.Round(1000 * number, 6) : number, true);
        }

        Match pair = Pair().Match(line);
        (string key, string value) = (pair.Groups["key"].Value, pair.Groups["value"].Value);
        var clock = new ClockReader();
        if (UnitsLine().Match(line) is { Success: true } units
            && Voltage.Microvolts(units.Groups["units"].Value) is not null)
        {
            (Units, said) = (units.Groups["units"].Value, true);
        }
        else if (value is "µV" or "μV" && !Heading.Parse(key).IsTelling && !Heading.IsUnit(key))
        {
            // An Apple Watch has the word for "unit" in its owner's language.
            (Units, said) = (value, true);
        }
        else if (LeadKey().IsMatch(key) && ChannelLabels.NamesALead(value) && !value.AsSpan().ContainsAny(",;\t("))
        {
            (Lead, said) = (value, true);
        }
        else if (StartKey().IsMatch(key) && clock.TryRead(value, "", out _))
        {
            (Start, said) = (clock.Start, true);
        }

        return said;
    }

    // A bare "rate" or "frequency" counts only at the start and in hertz: it could be the heart's or a filter's.
    [GeneratedRegex(
        """
        ( (sampl\w*[ _-]*(rate|freq)|messrate|abtast|échantillon|muestreo|campionamento|amostragem|\bfs\b|\bsrate\b)
            [^0-9]{0,30} (?<number>[0-9]+([.,][0-9]+)?) (?![0-9.,]*\s*ms) \s* (?<kilo>khz)?
        | (^(rate|frequency)\W{1,4}|sampl[^0-9]{0,30}) (?<number>[0-9]+([.,][0-9]+)?) \s* (hz|(?<kilo>khz))
        | ^[^0-9]{1,40}[,;\t] (?<number>[1-9][0-9]{2}([.,][0-9]+)?) \s* (hertz|ヘルツ|赫|герц|헤르츠) )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex RateLine();

    [GeneratedRegex(
        @"\b(units?|einheit|unité|unidade?|unità|eenheid|enhet|(values?|amplitudes?) (are )?in)\W{1,4}(?<units>\w+)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex UnitsLine();

    [GeneratedRegex(@"^(?<key>[^,;:=\t]+?)\s*[,;:=\t]\s*(?<value>.+)$")]
    private static partial Regex Pair();

    [GeneratedRegex("^(lead|ableitung|d[eé]riva\\w+|afleiding)$", RegexOptions.IgnoreCase)]
    private static partial Regex LeadKey();

    [GeneratedRegex("^date$|start|record|aufzeichnung|enregistrement|registr", RegexOptions.IgnoreCase)]
    private static partial Regex StartKey();
}
