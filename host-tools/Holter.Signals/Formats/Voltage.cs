using System.Globalization;

namespace Holter.Signals;

internal static class Voltage
{
    /// <summary>The microvolts in a unit such as "mV" or "4.88 uV". Null if it is no voltage.</summary>
    public static double? Microvolts(string units)
    {
        int end = units.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        double factor = 1;
        if (end > 0 && !(double.TryParse(
            units[..end].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out factor)
            && factor is >= 1e-9 and <= 1e9))
        {
            return null;
        }

        string unit = units[end..].Trim().Replace(" ", "").ToLowerInvariant();
        return factor * unit.Replace("volts", "v").Replace("volt", "v") switch
        {
            "v" or "в" => 1e6,
            "mv" or "milliv" or "мв" => 1e3,
            "uv" or "\u00b5v" or "\u03bcv" or "microv" or "mikrov" or "mcv" or "мкв" => 1,

            // The micro sign of UTF-8, DOS, Shift JIS and GBK, as it looks in the Western code page.
            "â\u00b5v" or "î¼v" or "æv" or "ƒêv" or "¦ìv" => 1,
            "nv" or "nanov" => 1e-3,
            _ => null,
        };
    }
}
