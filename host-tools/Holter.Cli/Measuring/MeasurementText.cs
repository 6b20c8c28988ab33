using Holter.Analysis.Measuring;
using Holter.Analysis.Waves;
using Holter.Reports;

namespace Holter.Cli.Measuring;

/// <summary>A measurement as a terminal shows it.</summary>
internal static class MeasurementText
{
    /// <summary>Each wave's heading, and its field in JSON.</summary>
    public static readonly (string Name, string Key, Func<LeadMeasurement, WaveSize?> Of)[] Waves =
    [
        ("P", "p", lead => lead.P), ("P'", "pPrime", lead => lead.SecondP), ("Q", "q", lead => lead.Q),
        ("R", "r", lead => lead.R), ("S", "s", lead => lead.S), ("R'", "rPrime", lead => lead.SecondR),
        ("T", "t", lead => lead.T), ("T'", "tPrime", lead => lead.SecondT),
    ];

    public static string? NameOf(QrsPattern? pattern) =>
        pattern == QrsPattern.Rsr ? "RSR'" : pattern?.ToString().ToUpperInvariant();

    public static string Of(EcgMeasurement measured, string name, string leads)
    {
        using var text = new StringWriter();
        string period = $"{Wording.Elapsed(measured.Period.Start)} to {Wording.Elapsed(measured.Period.End)}";
        string basis = measured.Typical switch
        {
            null when measured.Beats.Count == 0 => "so nothing is measured",
            null => "but no three in a row are steady enough to measure",
            { Beats: 1 } => "of which one is measured",
            var typical => $"of which the median of {typical.Beats} is measured",
        };
        text.WriteLine($"{name}, {period}: {measured.Beats.Count} beats{(measured.IsAf ? " in AF" : "")}, {basis}.");
        text.WriteLine($"  Leads {leads}");
        foreach (var line in Wording.Figures(measured).Chunk(5))
        {
            text.WriteLine($"  {string.Join(", ", line.Select(figure => $"{figure.Name} {figure.Value}"))}");
        }

        if (measured.Typical is not null)
        {
            TextTable.Write(text,
            [
                ["  µV/ms", "", .. Waves.Select(wave => wave.Name), "ST J", "middle", "end"],
                .. measured.Leads.Select((lead, i) => Row(measured.Stretch.Leads[i], lead)),
            ]);
        }

        return text.ToString();
    }

    private static string[] Row(string name, LeadMeasurement? lead) =>
    [
        $"  {name}",
        NameOf(lead?.Pattern) ?? Wording.Absent,
        .. Waves.Select(wave =>
            lead is not null && wave.Of(lead) is var (microvolts, ms) ? $"{microvolts:F0}/{ms:F0}" : Wording.Absent),
        Wording.Number(lead?.StMicrovolts.J),
        Wording.Number(lead?.StMicrovolts.Middle),
        Wording.Number(lead?.StMicrovolts.End),
    ];
}
