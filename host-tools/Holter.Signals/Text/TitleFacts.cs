using System.Text.RegularExpressions;

namespace Holter.Signals;

/// <summary>What the lines above a table say, such as an Apple Watch's "Sample Rate,512 hertz" and "Unit,µV".</summary>
internal sealed partial class TitleFacts
{
    private const int LongestLine = 400;

    /// <summary>Each rate that is stated, and whether its line speaks of ECG.</summary>
    private readonly List<(double Rate, bool IsEcgs)> _rates = [];

    /// <summary>Null unless there is one, or one for the ECG among other sensors'.</summary>
    public double? Rate => _rates.Where(one => one.IsEcgs || !_rates.Exists(other => other.IsEcgs))
        .Select(one => one.Rate).Distinct().ToArray() is [var only] ? only : null;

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
        foreach (Match rate in RateLine().Matches(line))
        {
            // "1,000 Hz" is a thousand, and "511,562 Hertz" is not.
            string digits = rate.Groups["number"].Value;
            bool isThousands = rate.Groups["kilo"].Success || digits is [_, '.' or ',', _, _, _];
            said = new NumberReader().TryRead(digits, out double number);
            _rates.Add((
                isThousands ? Math.Round(1000 * number, 6) : number,
                ChannelLabels.Words(line).Exists(word => word is "ecg" or "ekg")));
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
        else if (IsLeadKey(key, value) && ChannelLabels.NamesALead(value) && !value.AsSpan().ContainsAny(",;\t("))
        {
            (Lead, said) = (value, true);
        }
        else if (StartKey().IsMatch(key) && clock.TryRead(value, "", out _))
        {
            (Start, said) = (clock.Start, true);
        }

        return said;
    }

    /// <summary>An Apple Watch repeats the word for "lead", in its owner's language: "Elettrodo,Elettrodo I".</summary>
    private static bool IsLeadKey(string key, string value) => LeadKey().IsMatch(key)
        || (key.Length > 3 && !ChannelLabels.NamesALead(key) && !Heading.Parse(key).IsTime
            && value.StartsWith(key[..4], StringComparison.OrdinalIgnoreCase));

    // A bare "rate" or "frequency" counts only at the start and in hertz: it could be the heart's or a filter's.
    [GeneratedRegex(
        """
        ( (sampl\w*[ _-]*(rate|freq)|messrate|abtast|échantillon|muestreo|campionamento|amostragem
            |^fs\b|\bfs(?=\s*[=:(])|\bsrate\b)
            [^0-9]{0,30} (?<![a-z]) (?<number>[0-9]{1,2}\s[0-9]{3}\b|[0-9]+([.,][0-9]+)?(e\+?[0-9]+)?)
            (?![0-9.,]*\s*ms) \s* (?<kilo>khz|ks/s|ksps)?
        | (^(rate|frequency)\W{1,4}|sampl[^0-9]{0,30}) (?<number>[0-9]+([.,][0-9]+)?) \s* (hz|(?<kilo>khz))
        | ^[^0-9]{1,40}[,;\t] (?<number>[1-9][0-9]{2}([.,][0-9]+)?) \s* (hertz|ヘルツ|赫|герц|헤르츠)
        | ^[^0-9]{1,40}[,;\t] (?<number>51[0-3]([.,][0-9]+)?) \s* (hz|her[ct]) )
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
