namespace Holter.Signals;

/// <summary>A lead in the frontal plane, as a sum of I and II.</summary>
internal sealed record LimbLead(string Name, float OfI, float OfII);

internal static class StandardLeads
{
    public static IReadOnlyList<LimbLead> Limb { get; } =
    [
        new("I", 1, 0), new("II", 0, 1), new("III", -1, 1),
        new("aVR", -0.5f, -0.5f), new("aVL", 1, -0.5f), new("aVF", -0.5f, 1),
    ];

    public static IReadOnlyList<string> Names { get; } =
        [.. Limb.Select(lead => lead.Name), "V1", "V2", "V3", "V4", "V5", "V6"];

    /// <summary>The standard spelling of a label such as "avr" or "ECG II". Any other label is kept.</summary>
    public static string Spelling(string label)
    {
        string[] words = [.. label.Split([' ', '_', '-'], StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word.ToUpperInvariant() is not ("ECG" or "EKG" or "LEAD"))];
        return words is [var word]
            ? Names.FirstOrDefault(name => name.Equals(word, StringComparison.OrdinalIgnoreCase)) ?? label
            : label;
    }

    /// <summary>The index of a standard lead among some labels, or −1.</summary>
    public static int IndexIn(IReadOnlyList<string> labels, string name) =>
        labels.Select(Spelling).ToList().IndexOf(name);
}
