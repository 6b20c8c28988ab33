namespace Holter.Signals;

internal static class TimeUnits
{
    /// <summary>The seconds in a unit such as "ms". Null if it is no time.</summary>
    public static double? Seconds(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "sekunden" or "с" => 1,
        "ms" or "msec" or "millis" or "millisecond" or "milliseconds" or "мс" => 1e-3,
        "us" or "\u00b5s" or "\u03bcs" or "usec" or "micros" or "microseconds" => 1e-6,
        "ns" or "nanos" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        "h" or "hours" => 3600,
        _ => null,
    };
}
