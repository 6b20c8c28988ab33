using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Holter.Cli;

/// <summary>An option that takes [[hours:]minutes:]seconds, and gives seconds.</summary>
internal sealed class TimeOption : Option<double?>
{
    public TimeOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "TIME";
        CustomParser = Parse;
    }

    public double Least { get; init; }

    public double Most { get; init; } = double.PositiveInfinity;

    private double? Parse(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        double seconds = 0;
        foreach (string field in text.Split(':', 3))
        {
            if (!double.TryParse(field, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
                || !double.IsFinite(value))
            {
                result.AddError($"{Name}: '{text}' is not a time. Write it as 0, 90, 5:00 or 1:30:00.");
                return null;
            }

            seconds = (seconds * 60) + value;
        }

        if (seconds < Least || seconds > Most)
        {
            result.AddError($"{Name} takes {Least} to {Most} seconds.");
        }

        return seconds;
    }
}
