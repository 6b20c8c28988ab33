using System.Globalization;
using System.Text.RegularExpressions;

namespace Holter.Signals;

/// <summary>A signal line of a WFDB header. A sample stands for (code - Baseline) / Gain, in Units.</summary>
internal sealed partial record WfdbSignal(
    string FileName,
    int Format,
    int SamplesPerFrame,
    int SkewSamples,
    long ByteOffset,
    double Gain,
    int Baseline,
    string Units,
    int FirstCode,
    int? Checksum,
    string? Description)
{
    // WFDB's value for a signal whose gain is 0 or not stated.
    private const double DefaultGain = 200;

    /// <summary>It is listed, and has no samples.</summary>
    public bool IsNull => Format == 0 || FileName == "~";

    /// <summary>Its samples are stored this many frames late. WFDB rounds the skew to whole frames.</summary>
    public int SkewFrames => (int)(((double)SkewSamples / SamplesPerFrame) + 0.5);

    /// <summary>Reads "file format [gain [bits [zero [first [checksum [blockSize [description]]]]]]]".</summary>
    /// <returns>Null if the line is not of that form.</returns>
    public static WfdbSignal? Parse(string line)
    {
        Match match = LinePattern().Match(line);
        if (!match.Success)
        {
            return null;
        }

        string? Text(string name) => match.Groups[name] is { Success: true } group ? group.Value : null;
        T? Number<T>(string name) where T : struct, IParsable<T> =>
            Text(name) is { } text ? T.Parse(text, CultureInfo.InvariantCulture) : null;

        int? Code(string name) => Text(name) is null ? null : (int?)Number<long>(name);

        double gain = Number<double>("gain") ?? 0;
        return new WfdbSignal(
            FileName: match.Groups["file"].Value,
            Format: Number<int>("format") ?? 0,
            SamplesPerFrame: Math.Max(1, Number<int>("perFrame") ?? 1),
            SkewSamples: Number<int>("skew") ?? 0,
            ByteOffset: Number<long>("offset") ?? 0,
            Gain: gain == 0 ? DefaultGain : gain,
            Baseline: Code("baseline") ?? Code("zero") ?? 0,
            Units: Text("units") is { Length: > 0 } units ? units : "mV",
            FirstCode: Code("first") ?? Code("zero") ?? 0,
            Checksum: Code("checksum"),
            Description: Text("description"));
    }

    // The digit counts keep every number inside its type.
    [GeneratedRegex(
        """
        ^(?<file>\S+)
        \s+(?<format>[0-9]{1,3}) (x(?<perFrame>[0-9]{1,9}))? (:(?<skew>[0-9]{1,9}))? (\+(?<offset>[0-9]{1,18}))?
        (\s+(?<gain>[-+]?([0-9]{1,18}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?)
            (\((?<baseline>[-+]?[0-9]{1,10})\))? (/(?<units>\S*))?
        (\s+(?<bits>[0-9]+)
        (\s+(?<zero>[-+]?[0-9]{1,10})
        (\s+(?<first>[-+]?[0-9]{1,10})
        (\s+(?<checksum>[-+]?[0-9]{1,18})
        (\s+(?<blockSize>[-+]?[0-9]+)
        (\s+(?<description>.+))?)?)?)?)?)?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex LinePattern();
}
